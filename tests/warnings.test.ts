// Settings that can have no effect: each is named, is really idle, and has a remedy that works and can be undone.
import { describe, expect, test } from "vitest";
import { defineBehavior, presetNames } from "../src/index.ts";
import { presetScene } from "../src/scenes/presets.ts";
import { History } from "../src/simulation/history/history.ts";
import { findWarnings } from "../src/simulation/warnings/index.ts";
import { box, distance, fixture, start, wallsAround } from "./helpers.ts";

const fault = (name) => JSON.parse(fixture(`faults/${name}.json`));
const targets = [{ x: 300, y: 200 }];
const obstacles = [{ x: 160, y: 160, radius: 20 }];
const points = [
  [0, 0],
  [500, 0],
];

/** Two agents of species a, each with `own`, and one of species b. */
const scene = (a, { b = {}, own = {}, ...rest } = {}) => ({
  species: { a, b },
  agents: [
    { species: "a", x: 100, y: 100, vx: 20, ...own },
    { species: "a", x: 110, y: 104, vy: 20, ...own },
    { species: "b", x: 104, y: 110 },
  ],
  ...rest,
});
const using = (name, tuning = {}, traits = {}) => ({ behaviors: { [name]: tuning }, ...traits });
const alone = (a) => ({ species: { a }, spawn: [{ count: 2 }] });

/** With these, the agents move just as they would with no behaviors. */
const IDLE = [
  [/maxForce is 0/, scene(using("wander", {}, { maxForce: 0 }))],
  [/maxForce is 0/, scene(using("wander", {}, { maxForce: null }), { own: { maxForce: 0 } })],
  [/maxSpeed is 0/, scene(using("wander", {}, { maxSpeed: 0 }))],
  [/perception.radius is 0, so cohesion/, scene(using("cohesion", {}, { perception: { radius: 0 } }))],
  [/perception.fov is 0/, scene(using("cohesion"), { own: { perception: { fov: 0 } } })],
  [/cohesion.weight is 0/, scene(using("cohesion", { weight: 0 }))],
  [/separation.radius is 0/, scene(using("separation", { radius: 0 }))],
  [/flee.radius is 0/, scene(using("flee", { radius: 0 }), { targets })],
  [/followWall.range is 0/, scene(using("followWall", { range: 0 }), { obstacles })],
  [/contain.margin is 0/, scene(using("contain", { margin: 0 }))],
  ...["seek", "flee", "arrive", "navigate"].map((name) => [/has no target/, scene(using(name))]),
  [/seek has no target/, scene({}, { own: { behaviors: ["seek"] } })],
  [/followWall has no obstacle/, scene(using("followWall"))],
  [/followFlow has no flow/, scene(using("followFlow"))],
  [/followPath has no path/, scene(using("followPath"))],
  [/leaves it out/, scene(using("followPath"), { paths: [{ points, species: ["b"] }] })],
  ...["chase", "pursue"].map((name) => [/hunts is empty/, scene(using(name))]),
  [/catch and chase have no prey/, alone(using("chase", {}, { catch: {} }))],
  ...["escape", "evade", "hide", "interpose"].map((name) => [/no predator/, scene(using(name))]),
  [/no predator/, scene({}, { own: { behaviors: ["escape"] } })],
  [
    /no leader/,
    { ...scene(using("followLeader", {}, { follows: "b" })), agents: [{ species: "a", x: 1, y: 1 }] },
  ],
];

const OTHERS = [
  [
    /navigate has no target within the world/,
    scene(using("navigate"), { world: { plan: { x: 0, y: 0 } }, targets: [{ x: -5, y: 5 }] }),
  ],
  [/separation.radius .* perception.radius/, fault("sep-beyond-sight")],
  [
    /separation.radius .* perception.radius/,
    scene(using("separation"), { own: { perception: { radius: 5 } } }),
  ],
  [/couzin.orientation .* perception.radius/, scene(using("couzin", { orientation: 60 }))],
  [/hunts/, fault("no-hunts")],
  [/combine .* arrive/, fault("arrive-direction")],
  [/minSpeed .* arrive/, scene(using("arrive", {}, { minSpeed: 10 }), { targets })],
  [/combine .* navigate/, scene(using("navigate", {}, { combine: "direction" }), { targets })],
  [/hunts does nothing/, scene({ hunts: ["b"] })],
  [/catch.radius is 0/, scene({ hunts: ["b"], catch: { radius: 0 } })],
  [/catch.region/, scene({ hunts: ["b"], catch: { region: { x: 0, y: 0, width: 9, height: 9 } } })],
  [/follows does nothing/, scene({ follows: "b" })],
  [/heeds targets/, scene(using("seek"), { own: { behaviors: [] }, targets })],
  [/follows flows/, scene({}, { flows: [{ kind: "uniform" }] })],
  [/follows paths/, scene({}, { paths: [{ points, species: ["b"] }] })],
];

test.each([...IDLE, ...OTHERS])(
  "%s is said, mended by its remedy, and back after one undo",
  async (words, given) => {
    const simulation = await start(given);
    const history = new History(simulation);
    const said = simulation.warnings();
    const { nextId, ...before } = simulation.snapshot();
    expect(said.length).toBeGreaterThan(0);
    for (const warning of said) expect(warning).toMatch(words);
    history.edit({ label: "mend" }, findWarnings(simulation.world)[0].remedy.apply);
    expect(simulation.warnings()).toEqual([]);
    history.revert("undo");
    expect(simulation.snapshot()).toMatchObject(before);
    expect(simulation.warnings()).toEqual(said);
  },
);

test.each(IDLE)("%s is true: taking the behaviors away changes nothing", async (_, given) => {
  const motion = async (isBare) => {
    const simulation = await start(given);
    const ids = simulation.snapshot().agents.map(({ id }) => id);
    if (isBare) simulation.update("agents", ids, { behaviors: [] });
    await simulation.step(20);
    return simulation.snapshot().agents.map(({ x, y }) => [x, y]);
  };
  expect(await motion(false)).toEqual(await motion(true));
});

describe("no warning", () => {
  test.each(presetNames)("in the preset %s", async (name) => {
    expect((await start(name, { threads: 1 })).warnings()).toEqual([]);
  });

  test("on the workbench, before the target is placed", async () => {
    const simulation = await start("workbench");
    simulation.add({ spawn: [{ count: 5 }] });
    expect(simulation.warnings()).toEqual([]);
  });

  test.each([
    ["a species with no agents", { species: { a: using("seek", {}, { maxForce: 0 }) } }],
    ["a behavior that is off", scene(using("seek", { enabled: false, weight: 0 }))],
    ["a behavior that every mask leaves out", scene(using("pursue"), { own: { behaviors: [] } })],
    [
      "sight of their own",
      scene(using("separation", { radius: 90 }), { own: { perception: { radius: 90 } } }),
    ],
    ["a radius equal to sight", scene(using("separation", { radius: 0.7 }, { perception: { radius: 0.7 } }))],
    ["no sight and no need of it", scene(using("wander", {}, { perception: { radius: 0 } }))],
    ["avoidObstacles as a precaution", scene(using("avoidObstacles"))],
    [
      "arrive with priority",
      scene(using("arrive", { priority: true }, { combine: "direction" }), { targets }),
    ],
    ["a weightless seek that removes", scene(using("seek", { weight: 0, removeWithin: 5 }), { targets })],
    ["a scarecrow", scene({ hunts: ["b"] }, { b: using("escape") })],
    [
      "a predator yet to come",
      { ...scene(using("escape"), { b: { hunts: ["a"] } }), agents: [{ species: "a", x: 1, y: 1 }] },
    ],
    [
      "contain with no margin in the open",
      scene(using("contain", { margin: 0 }), { world: { border: "open" } }),
    ],
  ])("for %s", async (_, given) => {
    expect((await start(given)).warnings()).toEqual([]);
  });

  test("for hunts that a user's behavior may read", async () => {
    defineBehavior({ name: "stalk", steer: (agent, _, force) => force.set(agent.prey().length, 0) });
    expect((await start(scene(using("stalk", {}, { hunts: ["b"] })))).warnings()).toEqual([]);
  });
});

test("a catch that solid bodies put out of reach is warned of", async () => {
  const species = { cat: { solid: true, hunts: ["mouse"], catch: {} }, mouse: { solid: true } };
  const engine = await start({ species, spawn: [{ species: "cat", count: 1 }] });
  expect(engine.warnings()).toEqual([expect.stringContaining("solid bodies keep it 6 from its prey")]);
  engine.set("species.cat.catch.radius", 9);
  expect(engine.warnings()).toEqual([]);
});

test("a solid body that cannot see the largest one before touching it is told so", async () => {
  const warnings = async (radius) => {
    const small = using("avoidCollisions", {}, { solid: true, radius: 6, perception: { radius } });
    return (await start(scene(small, { b: { solid: true, radius: 18 } }))).warnings();
  };
  expect(await warnings(24)).toEqual([expect.stringMatching(/too short for avoidCollisions to see a b/)]);
  expect(await warnings(25)).toEqual([]);
});

test("a missing target is put on free ground, or in the exit", async () => {
  const block = { x: 800, y: 450, radius: 100 };
  const exit = { name: "out", exit: true, points: box(10, 20, 20, 40) };
  const placed = [];
  for (const zones of [[], [exit]]) {
    const simulation = await start(scene({ behaviors: { navigate: {} } }, { obstacles: [block], zones }));
    new History(simulation).edit({ label: "mend" }, findWarnings(simulation.world)[0].remedy.apply);
    placed.push(...simulation.snapshot().targets);
  }
  expect(distance(placed[0], block)).toBeGreaterThan(block.radius);
  expect(placed[1]).toEqual({ x: 20, y: 40 });
});

describe("among walls, a remedy works", () => {
  const flocking = { separation: {}, alignment: {}, cohesion: {} };
  async function inMaze(behaviors, more = {}) {
    const { world, obstacles, targets, spawn } = presetScene("maze");
    const agents = { spawn: [{ count: 20, region: spawn[0].region }] };
    const simulation = await start({
      world,
      obstacles,
      species: { boid: { behaviors } },
      ...agents,
      ...more(targets),
    });
    new History(simulation).edit({ label: "mend" }, findWarnings(simulation.world)[0].remedy.apply);
    return simulation;
  }

  test("a flock that heeds no target gets through the maze", async () => {
    const simulation = await inMaze(flocking, (targets) => ({ targets }));
    simulation.stepSync(3600);
    const { agents, targets } = simulation.snapshot();
    for (const agent of agents) expect(simulation.route(agent, targets[0]).length).toBeLessThan(150);
  });

  test("a new path crosses no wall", async () => {
    const simulation = await inMaze({ followPath: {} }, () => ({}));
    const points = simulation.snapshot().paths[0].points.map(([x, y]) => ({ x, y }));
    expect(points.length).toBeGreaterThan(4);
    for (const [index, from] of points.entries())
      expect(
        simulation.raycast(from, points[(index + 1) % points.length], { only: "obstacles" }),
      ).toBeUndefined();
  });

  test("a new target is not put in a closed room", async () => {
    const world = { width: 400, height: 400, border: "bounce" };
    const simulation = await start({
      ...scene(using("navigate")),
      world,
      obstacles: wallsAround(box(150, 150, 100, 100), 1),
    });
    new History(simulation).edit({ label: "mend" }, findWarnings(simulation.world)[0].remedy.apply);
    const { agents, targets } = simulation.snapshot();
    expect(simulation.route(agents[1], targets[0])).toBeDefined();
  });
});

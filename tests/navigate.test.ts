// Routes, against the shortest ones found by brute force.
import { describe, expect, test } from "vitest";
import { generator, mazeWalls } from "../bench/maze.js";
import { defineBehavior } from "../src/index.ts";
import { inspect } from "../src/render/inspection.ts";
import { History } from "../src/simulation/history/history.ts";
import { RouteQuery } from "../src/space/routes/route-query.ts";
import { fieldFor } from "../src/space/routes/routes.ts";
import {
  box,
  distance,
  fixture,
  gapTo,
  mean,
  run,
  shortestOffset,
  solo,
  speed,
  start,
  wallsAround,
} from "./helpers.ts";
import { shortestRoutes } from "./shortest-routes.ts";

const walker = (traits = {}, navigate = {}) => ({ behaviors: { navigate }, ...traits });

/** Runs until all are at rest, and gives each agent the distance that it travelled. */
async function travel(scene, mostSteps = 6000) {
  const engine = await start(scene);
  const { dt } = engine.world.settings.world;
  const starts = engine.snapshot().agents;
  const travelled = starts.map(() => 0);
  for (let step = 0, fastest = 1; step < mostSteps && fastest > 0.01; step++) {
    await engine.step();
    const { rows, vx, vy } = engine.agents();
    const speeds = Array.from(rows, (row) => Math.hypot(vx[row], vy[row]));
    for (const [index, each] of speeds.entries()) travelled[index] += each * dt;
    fastest = Math.max(...speeds);
  }
  return engine
    .snapshot()
    .agents.map((agent, index) => ({ ...agent, start: starts[index], travelled: travelled[index] }));
}

function clutter(seed, count, size) {
  const random = generator(seed);
  return Array.from({ length: count }, () => {
    const [x, y] = [size * random(), size * random()].map(Math.round);
    if (random() < 0.5) return { x, y, radius: 5 + Math.round(40 * random()) };
    return {
      x,
      y,
      x2: x + Math.round(300 * random() - 150),
      y2: y + Math.round(300 * random() - 150),
      radius: Math.round(6 * random()),
    };
  });
}

function freePoint(obstacles, seed, size) {
  for (const random = generator(seed + 99); ; ) {
    const point = { x: Math.round(size * random()), y: Math.round(size * random()) };
    if (obstacles.every((obstacle) => gapTo(point, obstacle) > 12)) return point;
  }
}

describe("everyone arrives, within 5% of the shortest route on average and 15% at worst", () => {
  test.each([
    [1, {}, {}],
    [2, { radius: 9 }, {}],
    [3, { radius: 1, maxSpeed: 100, maxForce: 4000 }, {}],
    [4, { mass: 3 }, { dt: 0.05 }],
  ])("maze %d, with %j in %j", async (seed, traits, world) => {
    const obstacles = mazeWalls(6, 80, seed);
    const targets = [{ x: 280, y: 200 }];
    const shortest = shortestRoutes(obstacles, traits.radius ?? 3, targets);
    const scene = {
      seed,
      world: { width: 480, height: 480, border: "bounce", ...world },
      species: { boid: walker(traits) },
    };
    const agents = await travel({ ...scene, obstacles, targets, spawn: [{ count: 40, speed: 0 }] });
    expect(Math.max(...agents.map((agent) => distance(agent, targets[0])))).toBeLessThan(0.5);
    const ratios = agents.map((agent) => agent.travelled / shortest(agent.start));
    expect(mean(ratios)).toBeLessThan(1.05);
    expect(Math.max(...ratios)).toBeLessThan(1.15);
  });
});

test.each(["open", "bounce", "wrap"].flatMap((border) => [1, 2, 3].map((seed) => [border, seed])))(
  "among circles and slanted walls, the planned length is the shortest (%s, seed %d)",
  async (border, seed) => {
    const size = 600;
    const obstacles = clutter(seed, border === "wrap" ? 4 : 20, size);
    const tiles =
      border === "wrap" ? [-size, 0, size].flatMap((dx) => [-size, 0, size].map((dy) => [dx, dy])) : [[0, 0]];
    const tiled = (list) =>
      tiles.flatMap(([dx, dy]) =>
        list.map((each) => ({
          ...each,
          x: each.x + dx,
          y: each.y + dy,
          ...("x2" in each && { x2: each.x2 + dx, y2: each.y2 + dy }),
        })),
      );
    const targets = [1, 2, 3].slice(0, seed).map((index) => freePoint(tiled(obstacles), seed * index, size));
    const isInWorld = ({ x, y }) => border !== "bounce" || (x >= 0 && y >= 0 && x <= size && y <= size);
    const shortest = shortestRoutes(tiled(obstacles), 3, tiled(targets), isInWorld);
    const engine = await start({
      world: { width: size, height: size, border },
      species: { boid: walker() },
      obstacles,
      targets,
      spawn: [{ count: 80 }],
    });
    await engine.step();
    const way = new RouteQuery();
    const { rows, x, y } = engine.agents();
    const errors = Array.from(rows).flatMap((row) => {
      const expected = shortest({ x: x[row], y: y[row] });
      Object.assign(way, { x: x[row], y: y[row] }).find(fieldFor(engine.world, row));
      return expected < Infinity ? [Math.abs(way.cost / expected - 1)] : [];
    });
    expect(errors.length).toBeGreaterThan(10);
    expect(Math.max(...errors)).toBeLessThan(0.02);
  },
);

describe("a body takes the gaps that it fits through", () => {
  const gaps = {
    "two walls' ends": (half) => [
      { x: 500, y: 200, x2: 500, y2: 496 - half },
      { x: 500, y: 504 + half, x2: 500, y2: 800 },
    ],
    "two large circles, at a slant": (half) =>
      [-1, 1].map((side) => ({
        x: 500 + 0.28 * side * (150 + half),
        y: 500 + 0.96 * side * (150 + half),
        radius: 150,
      })),
  };
  test.each(Object.keys(gaps))("between %s", async (name) => {
    const agents = [4.9, 5.1].map((radius) => ({ x: 200, y: 540, radius }));
    const targets = [{ x: 800, y: 460 }];
    const [slim, stout] = await travel(solo(walker(), { obstacles: gaps[name](5), targets, agents }));
    expect([distance(slim, targets[0]), distance(stout, targets[0])]).toEqual([
      expect.closeTo(0, 1),
      expect.closeTo(0, 1),
    ]);
    expect(slim.travelled).toBeLessThan(640);
    expect(stout.travelled).toBeGreaterThan(750);
  });

  test("and with many sizes, every one still arrives", async () => {
    const agents = Array.from({ length: 30 }, (_, index) => ({ x: 40, y: 40, radius: 1 + 0.37 * index }));
    const targets = [{ x: 360, y: 360 }];
    const ended = await travel(solo(walker(), { obstacles: mazeWalls(5, 80, 8), targets, agents }));
    expect(Math.max(...ended.map((agent) => distance(agent, targets[0])))).toBeLessThan(0.5);
  });
});

test("with no target of its own it takes the nearest by route, and else its own", async () => {
  const targets = [
    { x: 530, y: 500 },
    { x: 200, y: 500 },
  ];
  const agents = [
    { x: 470, y: 500 },
    { x: 470, y: 500, target: 0 },
  ];
  const ended = await travel(
    solo(walker(), { obstacles: [{ x: 500, y: 200, x2: 500, y2: 800 }], targets, agents }),
  );
  expect(ended.map(({ x }) => Math.round(x))).toEqual([200, 530]);
});

test("in a wrapping world, it goes the long way round a wall that has no end", async () => {
  const scene = {
    world: { width: 1000, height: 400 },
    species: { boid: walker() },
    agents: [{ x: 450, y: 100 }],
  };
  const [agent] = await travel({
    ...scene,
    obstacles: [{ x: 500, y: 0, x2: 500, y2: 400 }],
    targets: [{ x: 550, y: 350 }],
  });
  expect([agent.x, agent.y, agent.travelled]).toEqual(
    [550, 350, Math.hypot(900, shortestOffset(250, 400))].map((each) => expect.closeTo(each, 0)),
  );
});

describe("a target that cannot be reached: it goes as near as it can, rests, and says so", () => {
  const pen = wallsAround(
    [
      [100, 100],
      [400, 100],
      [400, 400],
      [100, 400],
    ],
    2,
  );
  const ring = Array.from({ length: 12 }, (_, index) => ({
    x: 250 + 150 * Math.cos(((index + 0.5) * Math.PI) / 6),
    y: 250 + 150 * Math.sin(((index + 0.5) * Math.PI) / 6),
    radius: 47,
  }));
  const notch = 250 + 150 * Math.cos(Math.PI / 12) - Math.sqrt(50 ** 2 - (150 * Math.sin(Math.PI / 12)) ** 2);
  test.each([
    ["outside its pen", pen, "open", [150, 350], [600, 200], [395, 200]],
    ["beyond its pen's corner", pen, "open", [150, 350], [600, 20], [395, 105]],
    ["in a pen, nearest the far side", pen, "open", [20, 250], [380, 250], [405, 250]],
    ["inside a rock", [{ x: 250, y: 250, radius: 50 }], "kill", [20, 240], [260, 250], [303, 250]],
    ["outside a ring of circles", ring, "open", [200, 280], [700, 250], [notch, 250]],
    ["beyond a closed world's edge", pen, "bounce", [20, 250], [1200, 250], [1000, 250]],
    ["beyond the edge of an empty world", [], "kill", [20, 250], [1200, -50], [1000, 0]],
  ])("%s", async (_, obstacles, border, [x, y], [targetX, targetY], [endX, endY]) => {
    const scene = {
      world: { width: 1000, height: 1000, border },
      species: { boid: walker() },
      obstacles,
      agents: [{ x, y }],
      targets: [{ x: targetX, y: targetY }],
    };
    const engine = await start(scene);
    await engine.step(900);
    const [agent] = engine.snapshot().agents;
    expect(distance(agent, { x: endX, y: endY })).toBeLessThan(0.1);
    expect(speed(agent)).toBeLessThan(0.01);
    expect(inspect(engine.world, 0).remarks).toEqual([expect.stringContaining("cannot be reached")]);
  });
});

test("it follows a moving target and walls that come and go, exactly across a save and a rewind", async () => {
  const engine = await start(
    solo(walker(), {
      obstacles: mazeWalls(5, 80, 3),
      targets: [{ x: 40, y: 40 }],
      spawn: [{ count: 50, region: { x: 0, y: 0, width: 400, height: 400 } }],
    }),
  );
  const history = new History(engine);
  for (let round = 1; round <= 8; round++) {
    await engine.step(10);
    engine.update("targets", [0], { x: 40 + 40 * round });
    engine.remove({ obstacles: [11 + 2 * round] });
  }
  engine.add({ obstacles: [{ x: 340, y: 60, x2: 380, y2: 60 }] });
  const saved = engine.snapshot();
  await engine.step(100);
  const later = engine.snapshot();
  expect((await run(saved, 100, { kernel: "scalar" })).agents).toEqual(later.agents);
  await history.seek(25);
  await history.seek(180);
  expect(engine.snapshot()).toEqual(later);
  await engine.step(1500);
  expect(
    Math.max(...engine.snapshot().agents.map((agent) => distance(agent, { x: 360, y: 40 }))),
  ).toBeLessThan(0.5);
  expect(inspect(engine.world, 0).remarks).toEqual([expect.stringContaining("Its route is")]);
  engine.set("species.boid.behaviors.navigate.enabled", false);
  await engine.step();
  expect(engine.world.routes).toEqual([]);
});

describe("faults", () => {
  const scene = (name) => JSON.parse(fixture(`faults/${name}.json`));

  test.each([440, 450, 300])("flat-wall, from y = %d: within 3 px of the target inside 12 s", async (y) => {
    const { agents, targets } = await run({ ...scene("flat-wall"), agents: [{ x: 300, y }] }, 720);
    expect(distance(agents[0], targets[0])).toBeLessThan(3);
  });

  test.each([60, 120, 160])("orbit, at a least speed of %d: removed inside 10 s", async (minSpeed) => {
    const orbit = scene("orbit");
    orbit.species.a.minSpeed = minSpeed;
    orbit.agents.push(
      ...[10, 30, 100].flatMap((dy) => [-40, 15].map((dx) => ({ x: 1100 + dx, y: 450 + dy, vx: 160 }))),
    );
    expect((await run(orbit, 600)).agents).toEqual([]);
  });

  test("nobody is removed through a wall", async () => {
    const agents = [{ x: 492, y: 500 }];
    const walled = solo(walker({}, { removeWithin: 30 }), {
      agents,
      obstacles: [{ x: 500, y: 300, x2: 500, y2: 700 }],
      targets: [{ x: 510, y: 500 }],
    });
    expect([(await run(walled, 60)).agents.length, (await run(walled, 600)).agents.length]).toEqual([1, 0]);
  });
});

test("a scene that is too large for routes is refused, and nothing is lost", async () => {
  const lattice = (count) =>
    Array.from({ length: count }, (_, index) => ({
      points: box(5 * (index % 200), 5 * Math.floor(index / 200), 2, 2),
    }));
  const crowded = await start(
    solo(walker(), { obstacles: lattice(50_001), targets: [{ x: 0, y: 900 }], agents: [{ x: 9, y: 903 }] }),
  );
  await expect(crowded.step()).rejects.toThrow(
    /navigate cannot plan routes here: there are more than 200,000 obstacles/,
  );
  const engine = await start(
    solo(walker(), { obstacles: mazeWalls(20, 50, 1), spawn: [{ count: 6000, ownTarget: true }] }),
  );
  const before = engine.snapshot();
  for (const _ of [1, 2])
    await expect(engine.step()).rejects.toThrow(/too many targets for this many obstacles/);
  expect(engine.snapshot()).toEqual(before);
});

test("a name that was free in the first release is still the user's, as is room for 41 behaviors", async () => {
  const steer = (_agent, { push }, force) => force.set(push, 0);
  const parameters = { push: { default: 60, slider: [0, 100], help: "" } };
  const names = [
    "navigate",
    "routes",
    "solid",
    "heading",
    ...Array.from({ length: 37 }, (_, index) => `own${index}`),
  ];
  for (const name of names) defineBehavior({ name, parameters, steer });
  expect(() => defineBehavior({ name: "navigate", steer })).toThrow(/is taken/);
  const behaviors = Object.fromEntries(names.map((name) => [name, {}]));
  const scene = solo(
    { maxForce: null, behaviors },
    { agents: [{ x: 0, y: 0 }], obstacles: [{ x: 99, y: 99 }], targets: [{ x: 0, y: 500 }] },
  );
  expect((await run(scene, 1)).agents).toMatchObject([{ vx: expect.closeTo(41, 3), vy: 0 }]);
});

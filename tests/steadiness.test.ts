// Faults that users of other steering libraries report. Each scene is also run turned, and at other time steps.
import { describe, expect, test } from "vitest";
import { History } from "../src/simulation/history/history.ts";
import { Probe } from "../src/space/obstacles/probe.ts";
import { distance, fixture, KERNELS, run, solo, speed, start } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const apart = (first, second) => Math.abs(((((first - second) % 360) + 540) % 360) - 180);

function turn({ x = 0, y = 0 }, degrees) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return { x: x * cos - y * sin, y: x * sin + y * cos };
}

/** A fault's scene, turned about the origin. */
function fault(name, degrees = 0, dt = 1 / 60) {
  const scene = JSON.parse(fixture(`faults/${name}.json`));
  scene.world.dt = dt;
  for (const agent of scene.agents) {
    const velocity = turn({ x: agent.vx, y: agent.vy }, degrees);
    Object.assign(agent, turn(agent, degrees), { vx: velocity.x, vy: velocity.y });
  }
  for (const target of scene.targets ?? []) Object.assign(target, turn(target, degrees));
  for (const path of scene.paths ?? [])
    path.points = path.points.map(([x, y]) => Object.values(turn({ x, y }, degrees)));
  return scene;
}

/** The agents after each step. */
async function film(scene, seconds, options) {
  const engine = await start(scene, options);
  const frames = [];
  for (let step = 0; step < Math.round(seconds / engine.world.settings.world.dt); step++) {
    await engine.step();
    frames.push(engine.snapshot().agents);
  }
  return frames;
}

const least = (frames, measure) => Math.min(...frames.map(measure));
const travelled = (frames) =>
  frames.slice(1).reduce((sum, [agent], index) => sum + distance(agent, frames[index][0]), 0);

describe.each([
  [0, 1 / 60],
  [45, 1 / 120],
  [90, 1 / 20],
  [217, 1 / 60],
])("turned %d°, with dt %d", (degrees, dt) => {
  test("an agent with a least speed turns to a target straight behind, alike on both kernels", async () => {
    const scene = fault("no-u-turn", degrees, dt);
    const frames = await film(scene, 6);
    expect(least(frames, ([agent]) => distance(agent, scene.targets[0]))).toBeLessThan(20);
    expect((await run(scene, frames.length, { kernel: "scalar" })).agents).toEqual(frames.at(-1));
  });

  test("one with a least speed stays near the end of its path", async () => {
    const frames = await film(fault("path-runaway", degrees, dt), 30);
    for (const [agent] of frames.slice(frames.length / 3))
      expect(distance(agent, turn({ x: 1000, y: 400 }, degrees))).toBeLessThan(150);
  });

  test("wishes that cancel give no force", async () => {
    const scene = fault("cancelled-wishes", degrees, dt);
    const velocities = async (steps) => (await run(scene, steps)).agents.map(({ vx, vy }) => [vx, vy]);
    expect(await velocities(1)).toEqual(await velocities(0));
  });

  test("a parked leader's slot stays behind it", async () => {
    const { agents } = await run(fault("parked-leader", degrees, dt), Math.round(60 / dt));
    expect(distance(agents[1], turn({ x: 340, y: 700 }, degrees))).toBeLessThan(3);
  });

  test("wingmen keep apart when their leader turns about, and form up again", async () => {
    const scene = fault("reverse", degrees, dt);
    const slot = (rank) => ({ x: -22 * (1 + (rank >> 1)), y: 18 * (1 + (rank >> 1)) * (-1) ** rank });
    const place = ({ x, y }, rank, facing) => ({
      x: x + turn(slot(rank), facing).x,
      y: y + turn(slot(rank), facing).y,
    });
    const frames = await film(scene, 10);
    const gaps = (agents) =>
      agents.flatMap((one, index) => agents.slice(0, index).map((other) => distance(one, other)));
    expect(least(frames, (agents) => Math.min(...gaps(agents)))).toBeGreaterThan(6);
    const [last, ...wings] = frames.at(-1);
    for (const [rank, wing] of wings.entries())
      expect(distance(wing, place(last, rank, degrees + 180))).toBeLessThan(1);
  });

  test.each([20, 3])("a path of radius %d that shares a stretch is travelled whole", async (radius) => {
    const scene = fault("shared-stretch", degrees, dt);
    scene.paths[0].radius = radius;
    const frames = await film(scene, 30);
    expect(travelled(frames)).toBeGreaterThan(1800);
    expect(travelled(frames)).toBeLessThan(2100);
    expect(distance(frames.at(-1)[0], turn({ x: 1100, y: 400 }, degrees))).toBeLessThan(1);
  });

  test("smooth separation sets in without a jolt", async () => {
    for (const agent of (await run(fault("jolt", degrees, dt), 1)).agents) {
      const { x, y } = turn({ x: 160 }, degrees);
      expect(Math.hypot(agent.vx - x, agent.vy - y)).toBeLessThan(0.1);
    }
  });

  test.each(["smooth", "steer", "linear", "inverse", "inverse-square"])(
    "a pair that has arrived looks calm with %s separation",
    async (rule) => {
      const scene = fault("crowd-jitter", degrees, dt);
      scene.species.a.behaviors.separation.rule = rule;
      const frames = await film(await run(scene, Math.round(50 / dt)), 10);
      for (const id of [0, 1]) {
        const turns = frames
          .slice(1)
          .map((agents, index) => apart(agents[id].heading, frames[index][id].heading));
        expect(turns.reduce((sum, each) => sum + each)).toBeLessThan(20);
        if (rule === "smooth") expect(Math.max(...frames.map((agents) => speed(agents[id])))).toBeLessThan(1);
      }
    },
  );
});

describe("with a least speed", () => {
  test("one that could flock but is alone turns too, at any angle", async () => {
    for (const degrees of [0, 45, 90, 217]) {
      const scene = fault("no-u-turn", degrees);
      scene.species.a.behaviors.cohesion = {};
      expect(least(await film(scene, 8), ([agent]) => distance(agent, scene.targets[0]))).toBeLessThan(20);
    }
  });

  test("a U-turn is made in time at any angle", async () => {
    const scenes = Array.from({ length: 180 }, (_, index) => fault("no-u-turn", 2.01 * index));
    const targets = scenes.map(({ targets }) => targets[0]);
    const agents = scenes.map(({ agents }, target) => ({ ...agents[0], target }));
    const frames = await film({ ...scenes[0], agents, targets }, 6);
    for (const [id, target] of targets.entries())
      expect(least(frames, (frame) => distance(frame[id], target))).toBeLessThan(20);
  });

  const hawk = { hunts: ["boid"], maxSpeed: 0 };
  test.each([
    ["escape", {}],
    ["escape", { rule: "linear" }],
    ["evade", {}],
    ["followFlow", {}],
    ["contain", { rule: "turn" }],
    ["contain", { rule: "inverse-square" }],
  ])("%s %j turns an agent right round", async (name, tuning) => {
    const boid = { minSpeed: 60, perception: { radius: 500 }, behaviors: { [name]: tuning } };
    const agents = [
      { species: "boid", x: 850, y: 500, vx: 100 },
      { species: "hawk", x: 1200, y: 500 },
    ];
    const scene = {
      ...solo(boid, { agents, flows: [{ kind: "uniform", angle: 180 }] }),
      species: { boid, hawk },
    };
    expect(least(await film(scene, 4), ([agent]) => agent.vx)).toBeLessThan(-40);
  });

  test.each([0, 0.1])(
    "a wind of strength %d from behind, too weak to keep up, does not turn it",
    async (strength) => {
      const rest = { agents: [{ x: 0, y: 0, vx: 60 }], flows: [{ kind: "uniform", angle: 0, strength }] };
      const [agent] = (await run(solo({ minSpeed: 60, behaviors: { followFlow: {} } }, rest), 600)).agents;
      expect(Math.abs(agent.y)).toBeLessThan(1);
    },
  );
});

test("separation and cohesion that cancel give no force either", async () => {
  const species = { combine: "direction", behaviors: { separation: { weight: 2 }, cohesion: { weight: 2 } } };
  const agents = [
    { x: 1.3, y: 2.9, vx: 7, vy: 3 },
    { x: 9.1, y: 8.2, vx: -5, vy: 1 },
  ];
  expect((await run(solo(species, { agents }), 1)).agents).toMatchObject(
    agents.map(({ vx, vy }) => ({ vx, vy })),
  );
});

describe("smooth separation", () => {
  const behaviors = { separation: { rule: "smooth", weight: 60 } };
  test.each(KERNELS)("follows its formula on the %s kernel, up to the lesser radius", async (kernel) => {
    const agents = [
      { x: 0, y: 0 },
      { x: 3, y: 4, perception: { radius: 10 } },
    ];
    const [first, second] = (await run(solo({ behaviors }, { agents }), 1, { kernel })).agents;
    expect([first.vx, first.vy]).toEqual([
      expect.closeTo(-0.6 * 0.75 ** 2, 5),
      expect.closeTo(-0.8 * 0.75 ** 2, 5),
    ]);
    expect([second.vx, second.vy]).toEqual([
      expect.closeTo(0.6 * 0.5 ** 2, 5),
      expect.closeTo(0.8 * 0.5 ** 2, 5),
    ]);
  });

  test("lets a crowd come to rest, with the same bits on both kernels", async () => {
    const scene = fault("crowd-jitter");
    Object.assign(scene, { spawn: [{ count: 60 }] }).agents.push(scene.agents[0]);
    expect(await run(scene, 300, { kernel: "scalar" })).toEqual(await run(scene, 300));
    expect(Math.max(...(await run(scene, 3600)).agents.map(speed))).toBeLessThan(1);
  });
});

describe("progress along a path", () => {
  const follower = (paths, agent = { x: 0, y: 0 }) =>
    solo({ behaviors: { followPath: {} } }, { agents: [agent], paths });
  const line = (count, place) => Array.from({ length: count + 1 }, (_, index) => place(index / count, index));

  test.each([2, 400])("goes out and back over the same line of %d segments", async (count) => {
    const frames = await film(
      follower([{ points: line(count, (share) => [Math.abs(800 * share - 400) - 400, 0]) }]),
      15,
    );
    expect(least(frames, ([agent]) => agent.x)).toBeLessThan(-380);
    expect(distance(frames.at(-1)[0], { x: 0, y: 0 })).toBeLessThan(1);
  });

  test("gets past the kinks and repeated points of a shaky line", async () => {
    const points = line(300, (share, index) => [
      600 * share + 3 * Math.sin(index * index),
      3 * Math.cos(7 * index),
    ]);
    const { agents } = await run(
      follower([{ points: points.flatMap((point) => [point, point]) }], { x: 0, y: 12 }),
      2400,
    );
    expect(distance(agents[0], { x: points[300][0], y: points[300][1] })).toBeLessThan(1);
  });

  test.each(["open", "wrap"])("starts on the nearest of many paths in a world that is %s", async (border) => {
    const spots = line(40, (_, index) => [(index * 377) % 1000, (index * index * 61) % 1000]);
    const scene = follower(spots.map((spot) => ({ points: [spot, spot] })));
    Object.assign(scene, { world: { ...scene.world, border }, spawn: [{ count: 200, maxSpeed: 0 }] });
    const gap = (offset) =>
      border === "wrap" ? Math.min(Math.abs(offset), 1000 - Math.abs(offset)) : offset;
    for (const { x, y, path } of (await run(scene, 1)).agents) {
      const gaps = spots.map((spot) => Math.hypot(gap(spot[0] - x), gap(spot[1] - y)));
      expect(gaps[path]).toBe(Math.min(...gaps));
    }
  });

  test("survives a save and the loss of another path, and goes with the behavior", async () => {
    const scene = fault("shared-stretch");
    scene.paths.unshift({ points: line(1, (share) => [share, -900]) });
    const engine = await start(scene);
    while (engine.snapshot().agents[0].pathSegment !== 4) await engine.step(10);
    engine.remove({ paths: [0] });
    const resumed = await run(throughFile(engine.snapshot()), 400);
    await engine.step(400);
    expect(resumed).toEqual(engine.snapshot());
    expect(resumed.agents[0]).toMatchObject({ x: expect.closeTo(1100, -1), path: 0, pathSegment: 4 });
    engine.update("agents", [0], { behaviors: [] });
    await engine.step();
    expect(engine.world.PathProgress.segment.byteLength).toBe(0);
  });

  test("is rewound, and a file cannot name a path that is not there", async () => {
    const scene = fault("shared-stretch");
    const engine = await start(scene);
    const history = new History(engine);
    await engine.step(700);
    for (const step of [0, 650, 200]) {
      await history.seek(step);
      expect(engine.snapshot()).toEqual(await run(scene, step));
    }
    scene.agents[0].path = 1;
    await expect(start(scene)).rejects.toThrow(/there is no path 1/);
  });

  test("is given up by an agent that is put down on another path", async () => {
    const engine = await start(
      follower([0, 500].map((y) => ({ points: line(1, (share) => [900 * share, y]) }))),
    );
    await engine.step(30);
    engine.update("agents", [0], { y: 500 });
    await engine.step(120);
    expect(Math.abs(engine.snapshot().agents[0].y - 500)).toBeLessThan(20);
  });
});

test("what a probe gathers around itself does not depend on where it last pointed", async () => {
  const obstacles = Array.from({ length: 400 }, (_, index) => ({
    x: 50 * (index % 20),
    y: 2.5 * index,
    radius: 5,
  }));
  const engine = await start(solo({}, { obstacles }));
  await engine.step();
  const lists = [0, 30, 45].map((degrees) => {
    const probe = new Probe();
    probe.aim(...Object.values(turn({ x: 1 }, degrees)));
    Object.assign(probe, { x: 500, y: 500, range: 200 }).gatherAround(engine.world.obstacles);
    return probe.capsules.slice(0, 5 * probe.count);
  });
  expect(lists[0].length).toBeGreaterThan(0);
  expect(lists.slice(1)).toEqual([lists[0], lists[0]]);
});

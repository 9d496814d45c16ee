import { describe, expect, test } from "vitest";
import { degreesOf } from "../src/math/trigonometry.ts";
import { History } from "../src/simulation/history/history.ts";
import { distance, KERNELS, run, solo, speed, start, watch } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const apart = (first, second) => Math.abs(((((first - second) % 360) + 540) % 360) - 180);
const course = ({ vx, vy }) => (Math.atan2(vy, vx) * 180) / Math.PI;
const at = { x: 500, y: 500 };

test("the arctangent is right to a 32-bit float all round", () => {
  for (let degrees = 0; degrees < 360; degrees += 0.37) {
    const radians = (degrees * Math.PI) / 180;
    expect(degreesOf(7 * Math.cos(radians), 7 * Math.sin(radians))).toBe(Math.fround(degrees));
  }
  expect([degreesOf(0, 0), degreesOf(-0, -0), degreesOf(-1, -0), degreesOf(1, -1e-30)]).toEqual([
    0, 0, 180, 0,
  ]);
});

describe("a heading", () => {
  test("comes from the file, or else from the velocity, and lasts at rest", async () => {
    const agents = [at, { ...at, vy: 5 }, { ...at, vx: -100, vy: -100 }, { ...at, heading: 33 }];
    for (const steps of [0, 50])
      expect((await run(solo({}, { agents }), steps)).agents.map(({ heading }) => heading)).toEqual([
        0, 90, 225, 33,
      ]);
  });

  test.each([3, 150])("comes round to a steady velocity of %d", async (vy) => {
    const { agents } = await run(solo({}, { agents: [{ ...at, vy, heading: 270 }] }), 600);
    expect(agents[0].heading).toBe(90);
  });

  test("is kept by one that a wall stops dead", async () => {
    const obstacles = [{ x: 0, y: 600, x2: 1000, y2: 600, radius: 2 }];
    const [agent] = (await run(solo({}, { agents: [{ ...at, vy: 150 }], obstacles }), 90)).agents;
    expect(speed(agent)).toBeLessThan(0.01);
    expect(agent.heading).toBe(90);
  });

  const crowd = solo(
    { behaviors: { arrive: {}, separation: {}, offsetPursuit: { weight: 1 } } },
    { spawn: [{ count: 30 }], agents: [{ ...at, maxTurnRate: 90 }], targets: [at] },
  );

  test("is the same on both kernels, across a save and after a rewind", async () => {
    const whole = await run(crowd, 400, { kernel: "scalar" });
    const engine = await start(crowd);
    const history = new History(engine);
    for (const step of [100, 200, 300]) {
      await engine.step(100);
      expect(await run(throughFile(engine.snapshot()), 400 - step)).toEqual(whole);
    }
    await history.seek(170);
    await engine.step(230);
    expect(engine.snapshot()).toEqual(whole);
  });

  test("is edited and undone", async () => {
    const engine = await start(solo({}, { agents: [{ ...at, vy: 1 }] }));
    const history = new History(engine);
    engine.update("agents", [0], { heading: 10 });
    expect(engine.snapshot().agents[0].heading).toBe(10);
    history.revert("undo");
    expect(engine.snapshot().agents[0].heading).toBe(90);
    expect(() => engine.update("agents", [0], { heading: "up" })).toThrow(/heading/);
  });
});

describe.each(KERNELS)("maxTurnRate on the %s kernel", (kernel) => {
  test.each([
    ["from rest", 0, 0],
    ["at speed", 160, 0],
    ["with a least speed", 160, 60],
  ])("bounds the turn to a target straight behind, %s", async (_, vx, minSpeed) => {
    const target = { x: 100, y: 500 };
    const species = { maxTurnRate: 90, minSpeed, maxForce: null, behaviors: { seek: {} } };
    let last = { vx, vy: 0, heading: 0 };
    let nearest = Infinity;
    const look = ([agent]) => {
      expect(apart(agent.heading, last.heading)).toBeLessThan(1.501);
      if (speed(agent) > 0.1) expect(apart(course(agent), agent.heading)).toBeLessThan(0.01);
      expect(speed(agent)).toBeGreaterThan(minSpeed - 0.001);
      nearest = Math.min(nearest, distance(agent, target));
      last = agent;
    };
    await watch(solo(species, { agents: [{ ...at, vx }], targets: [target] }), 480, look, { kernel });
    expect(nearest).toBeLessThan(10);
  });

  test("lets an agent arrive and then stand still, and null lifts it", async () => {
    const agents = [at, { ...at, maxTurnRate: null }];
    const targets = [{ x: 400, y: 430 }];
    const engine = await start(solo({ maxTurnRate: 120, behaviors: { arrive: {} } }, { agents, targets }), {
      kernel,
    });
    await engine.step(10);
    expect(engine.snapshot().agents.map((agent) => speed(agent) > 0)).toEqual([false, true]);
    await engine.step(900);
    const [parked] = engine.snapshot().agents;
    await engine.step(600);
    expect(distance(parked, targets[0])).toBeLessThan(0.5);
    expect(apart(engine.snapshot().agents[0].heading, parked.heading)).toBeLessThan(0.1);
  });
});

test.each([
  [0, 190, 90],
  [-190, 0, 180],
  [190, 0, 0],
])("one that is stopped from (%d, %d) by an update still faces %d", async (vx, vy, heading) => {
  const simulation = await start({
    species: { player: { maxSpeed: 190 } },
    agents: [{ x: 100, y: 100, vx, vy }],
  });
  for (const _ of [1, 2]) {
    simulation.stepSync(10);
    simulation.update("agents", [0], { vx: 0, vy: 0 });
    expect(simulation.snapshot().agents[0].heading).toBe(heading);
  }
});

// The step's formulas, worked by hand, and the faults that flocking programs are prone to.
import { describe, expect, test } from "vitest";
import { Clock } from "../src/simulation/stepping/clock.ts";
import { distance, isFinite4, KERNELS, mean, run, shortestOffset, solo, speed, start } from "./helpers.ts";

const FLOCKING = { separation: {}, alignment: {}, cohesion: {} };

describe.each(KERNELS)("on the %s kernel", (kernel) => {
  // The agent is at (100, 100) with v = (3, 0) and a top speed of 1000, so steer(u) = 1000 unit(u) - (3, 0).
  const steer = (x, y) => [(1000 * x) / Math.hypot(x, y) - 3, (1000 * y) / Math.hypot(x, y)];
  const forceFrom = async (behaviors, species = {}) => {
    const scene = {
      world: { width: 150, height: 500, border: "open", dt: 0.125 },
      species: {
        me: { mass: 4, maxSpeed: 1000, maxForce: null, hunts: ["prey"], behaviors, ...species },
        prey: {},
        foe: { hunts: ["me"] },
      },
      agents: [
        { species: "me", x: 100, y: 100, vx: 3 },
        { species: "me", x: 103, y: 104, vy: 2 },
        { species: "me", x: 90, y: 100, vx: 6, vy: 8 },
        { species: "me", x: 100, y: 130, vx: -4 },
        { species: "prey", x: 120, y: 100, vy: 1000, maxSpeed: 1000 },
        { species: "prey", x: 100, y: 60 },
        { species: "foe", x: 100, y: 108, vx: 600, maxSpeed: 600 },
        { species: "foe", x: 84, y: 100 },
      ],
      targets: [
        { x: 130, y: 140 },
        { x: 400, y: 100 },
      ],
    };
    const [{ vx, vy }] = (await run(scene, 1, { kernel })).agents;
    return [(vx - 3) * 32, vy * 32];
  };
  const expectClose = (actual, expected) =>
    expect(actual).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  const mates = Math.hypot(0.4, 1.8);

  test.each([
    ["separation", { rule: "steer" }, steer(-3 / 25 + 10 / 100, -4 / 25)],
    ["separation", { rule: "linear" }, [7, -4]],
    ["separation", { rule: "inverse" }, [-0.02, -0.16]],
    ["separation", { rule: "inverse-square" }, [-3 / 125 + 10 / 1000, -4 / 125]],
    ["alignment", { rule: "steer" }, steer(2, 10)],
    ["alignment", { rule: "velocity" }, [2 / 3 - 3, 10 / 3]],
    ["alignment", { rule: "heading" }, [0, 1.8 / mates]],
    ["cohesion", { rule: "steer" }, steer(-7, 34)],
    ["cohesion", { rule: "offset" }, [-7 / 3, 34 / 3]],
    ["cohesion", { rule: "ahead" }, [1.5, 17]],
    ["escape", { rule: "steer" }, steer(1 / 16, -1 / 8)],
    ["escape", { rule: "linear" }, [16, -8]],
    ["chase", { rule: "steer" }, steer(10, -20)],
    ["chase", { rule: "offset" }, [10, -20]],
    ["pursue", {}, steer(20, 10)],
    ["pursue", { maxPrediction: 0.005 }, steer(20, 5)],
    ["evade", {}, steer(-3, -8)],
    ["seek", {}, steer(3, 4)],
    ["flee", {}, steer(-3, -4)],
    ["flee", { radius: 50 }, [0, 0]],
    ["arrive", { slowingRadius: 200 }, [147, 200]],
    ["contain", { rule: "turn", margin: 60 }, [-1, 0]],
    ["contain", { rule: "inverse-square", margin: 101 }, [1 / 1e4 - 1 / 2500, 1 / 1e4]],
  ])("%s %j gives its formula's force", async (name, tuning, expected) => {
    expectClose(await forceFrom({ [name]: { ...tuning, weight: 1 } }), expected);
  });

  test("forces add by weight, and are cut to maxForce", async () => {
    const behaviors = { separation: { rule: "linear", weight: 2 }, chase: { rule: "offset", weight: 1.6 } };
    expectClose(await forceFrom(behaviors), [30, -40]);
    expectClose(await forceFrom(behaviors, { maxForce: 5 }), [3, -4]);
  });

  test("combining by direction steers along the weighted sum of the velocities asked for", async () => {
    const behaviors = {
      separation: { rule: "linear", weight: 2 },
      chase: { rule: "offset", weight: 1 },
      flee: { radius: 1, weight: 9 },
    };
    expectClose(await forceFrom(behaviors, { combine: "direction" }), steer(2 * 10 + 13, 2 * -4 - 20));
  });

  test("a priority force is served first, and the others share what is left", async () => {
    const behaviors = {
      contain: { rule: "turn", margin: 60, weight: 30, priority: true },
      seek: { weight: 1 },
    };
    const [x, y] = steer(3, 4);
    expectClose(await forceFrom(behaviors, { maxForce: 40 }), [
      -30 + (10 * x) / Math.hypot(x, y),
      (10 * y) / Math.hypot(x, y),
    ]);
    expectClose(await forceFrom(behaviors, { maxForce: 20 }), [-20, 0]);
  });

  test("each agent obeys its own mask, mass and limits", async () => {
    const agents = [{}, { mass: 2 }, { behaviors: [] }, { maxForce: 60 }, { behaviors: ["flee"] }].map(
      (own) => ({ x: 0, y: 0, ...own }),
    );
    const scene = solo(
      { maxSpeed: 120, behaviors: { seek: { weight: 1 }, flee: { enabled: false, weight: 2 } } },
      { agents, targets: [{ x: 99, y: 0 }] },
    );
    expectClose(
      (await run(scene, 1, { kernel })).agents.map(({ vx }) => vx),
      [2, 1, 0, 1, -4],
    );
  });

  test.each(["steer", "linear", "inverse", "inverse-square"])(
    "agents on one point part under separation %s",
    async (rule) => {
      const { agents } = await run(
        solo({ behaviors: { separation: { rule } } }, { agents: Array(3).fill({ x: 500, y: 500 }) }),
        60,
        { kernel },
      );
      expect(
        Math.min(
          distance(agents[0], agents[1]),
          distance(agents[1], agents[2]),
          distance(agents[0], agents[2]),
        ),
      ).toBeGreaterThan(10);
    },
  );
});

test("an agent at rest on its target stays there, and one with a least speed sets off", async () => {
  const agents = [
    { x: 5, y: 5 },
    { x: 5, y: 5, minSpeed: 30 },
  ];
  const [still, restless] = (
    await run(
      solo({ behaviors: { seek: {}, flee: {}, arrive: {} } }, { agents, targets: [{ x: 5, y: 5 }] }),
      1,
    )
  ).agents;
  expect(still).toMatchObject({ x: 5, y: 5, vx: 0, vy: 0 });
  expect(speed(restless)).toBeCloseTo(30, 3);
});

describe("borders", () => {
  const crossing = async (border, agent) =>
    (
      await run(
        {
          world: { width: 100, height: 50, border, dt: 1 },
          species: { boid: { maxSpeed: 1e4 } },
          agents: [agent],
        },
        1,
      )
    ).agents[0];

  test("wrap, kill, bounce and open", async () => {
    const agent = { x: 95, y: 3, vx: 10, vy: -5 };
    expect(await crossing("wrap", agent)).toMatchObject({ x: 5, y: 48, vx: 10, vy: -5 });
    expect(await crossing("kill", agent)).toBeUndefined();
    expect(await crossing("bounce", agent)).toMatchObject({ x: 95, y: 2, vx: -10, vy: 5 });
    expect(await crossing("open", agent)).toMatchObject({ x: 105, y: -2 });
  });

  test("a move of many widths wraps or bounces as many times", async () => {
    expect(await crossing("wrap", { x: 10, y: 0, vx: 730 })).toMatchObject({ x: 40 });
    expect(await crossing("bounce", { x: 10, y: 0, vx: 730 })).toMatchObject({ x: 60, vx: -730 });
  });

  test("a position that rounds to the world's width wraps to 0", async () => {
    expect((await crossing("wrap", { x: 0, y: 0, vx: -1e-7 })).x).toBe(0);
  });

  test("a flock crosses a wrapping corner unchanged: shifting the scene shifts the result", async () => {
    const at = (shift) => ({
      world: { width: 1024, height: 512 },
      species: {
        boid: {
          behaviors: {
            separation: { rule: "linear" },
            alignment: {},
            cohesion: { rule: "offset" },
            seek: { weight: 0.3 },
            avoidObstacles: {},
          },
        },
      },
      agents: Array.from({ length: 16 }, (_, index) => ({
        x: shift + (index % 4) * 9,
        y: shift + (index >> 2) * 7,
        vx: 90 + index,
        vy: 100,
      })),
      obstacles: [{ x: shift + 80, y: shift + 60, radius: 12 }],
      targets: [{ x: shift + 150, y: shift + 140 }],
    });
    const middle = (await run(at(200), 40)).agents;
    const corner = (await run(at(-56), 40)).agents;
    for (const [index, { x, y }] of middle.entries()) {
      expect(
        Math.hypot(
          shortestOffset(corner[index].x + 256 - x, 1024),
          shortestOffset(corner[index].y + 256 - y, 512),
        ),
      ).toBeLessThan(0.1);
    }
  });
});

test("over many seeds, flocks favor no direction", async () => {
  const angles = [];
  for (let seed = 1; seed <= 200; seed++) {
    const { agents } = await run(
      {
        seed,
        world: { width: 160, height: 160 },
        species: { boid: { minSpeed: 80, behaviors: FLOCKING } },
        spawn: [{ count: 30 }],
      },
      120,
    );
    angles.push(Math.atan2(mean(agents.map(({ vy }) => vy)), mean(agents.map(({ vx }) => vx))));
  }
  // Chance gives about 0.07. The second and fourth harmonics would show a liking for an axis or the diagonals.
  for (const harmonic of [1, 2, 4]) {
    expect(
      Math.hypot(
        mean(angles.map((angle) => Math.cos(harmonic * angle))),
        mean(angles.map((angle) => Math.sin(harmonic * angle))),
      ),
    ).toBeLessThan(0.2);
  }
});

test.each([0, 1])("everything works with %d agents", async (count) => {
  const simulation = await start({ species: { boid: { behaviors: FLOCKING } }, spawn: [{ count }] });
  await simulation.step(5);
  expect(simulation.snapshot().agents.filter(isFinite4)).toHaveLength(count);
  expect(simulation.stats().species.boid).toMatchObject({
    count,
    distanceMean: null,
    distanceSd: null,
    nearestMean: null,
    milling: null,
    speedSd: count ? 0 : null,
  });
});

describe("catching", () => {
  const hunt = (rule, agents) => ({
    world: { width: 200, height: 200 },
    species: { hare: { maxSpeed: 1e4 }, fox: { hunts: ["hare"], catch: rule } },
    agents,
  });
  const fox = (x) => ({ species: "fox", x, y: 9 });
  const hare = (x, vx) => ({ species: "hare", x, y: 9, vx });

  test("each predator takes the nearest prey in reach, across an edge too, and none is caught twice", async () => {
    const simulation = await start(
      hunt({ radius: 6 }, [
        fox(1),
        fox(1),
        fox(100),
        fox(100),
        hare(198),
        hare(5),
        hare(6.5),
        hare(103),
        hare(107),
      ]),
    );
    await simulation.step();
    expect(simulation.snapshot().agents.map(({ id }) => id)).toEqual([0, 1, 2, 3, 6, 8]);
    expect(simulation.stats().species.hare.caught).toBe(3);
  });

  test("of two in reach, it takes the one that came nearer", async () => {
    const { agents } = await run(hunt({ radius: 6 }, [fox(100), hare(10, 90 * 60), hare(101, 3000)]), 1);
    expect(agents.map(({ id }) => id)).toEqual([0, 2]);
  });

  test("respawned prey keeps its id and starts again in the region", async () => {
    const { agents, species } = await run(
      hunt({ prey: "respawn", region: { x: 150, y: 150, width: 10, height: 10 } }, [fox(50), hare(51)]),
      1,
    );
    expect(agents[1]).toMatchObject({ id: 1, x: expect.closeTo(155, -1), y: expect.closeTo(155, -1) });
    expect(species.hare.caught).toBe(1);
  });
});

test("seek removes an arriving agent, and its target once no other agent has it", async () => {
  const agents = [
    { x: 10, y: 0, target: 0 },
    { x: 300, y: 0, target: 0 },
    { x: 0, y: 490, target: 1 },
  ];
  const simulation = await start(
    solo(
      { behaviors: { seek: { removeWithin: 20 } } },
      {
        agents,
        targets: [
          { x: 0, y: 0 },
          { x: 0, y: 500 },
        ],
      },
    ),
  );
  await simulation.step();
  expect(simulation.snapshot()).toMatchObject({ agents: [{ id: 1, target: 0 }], targets: [{ x: 0, y: 0 }] });
  await simulation.step(300);
  expect(simulation.snapshot()).toMatchObject({ agents: [], targets: [] });
});

test.each(["wrap", "open"])(
  "with border %s, an agent without a target seeks the nearest of many",
  async (border) => {
    const targets = Array.from({ length: 300 }, (_, index) => ({
      x: (index * 377.3) % 700,
      y: (index * index * 13.7) % 300,
    }));
    const simulation = await start({
      world: { width: 900, height: 700, border },
      species: { boid: { behaviors: { seek: {} } } },
      spawn: [{ count: 300, speed: 0 }],
      targets,
    });
    const before = simulation.snapshot().agents;
    await simulation.step();
    const offset = (value, period) => (border === "wrap" ? shortestOffset(value, period) : value);
    for (const { id, vx, vy } of simulation.snapshot().agents) {
      const offsets = targets.map(({ x, y }) => [
        offset(x - before[id].x, 900),
        offset(y - before[id].y, 700),
      ]);
      const [dx, dy] = offsets.sort((first, second) => Math.hypot(...first) - Math.hypot(...second))[0];
      expect(Math.atan2(vx * dy - vy * dx, vx * dx + vy * dy)).toBeCloseTo(0, 3);
    }
  },
);

describe("the clock", () => {
  const stepsOver = (times) => {
    const clock = new Clock();
    return times.map((time) => {
      let steps = 0;
      for (clock.tick(time, 60); clock.isStepDue; steps++) clock.tookStep();
      return steps;
    });
  };

  test.each([30, 60, 144])("takes 60 steps a second on a %d Hz display", (hertz) => {
    const steps = stepsOver(Array.from({ length: 10 * hertz + 1 }, (_, frame) => (frame * 1000) / hertz));
    expect(Math.abs(steps.reduce((sum, each) => sum + each) - 600)).toBeLessThanOrEqual(1);
  });

  test("does not jump after a minute in a hidden tab", () => {
    expect(stepsOver([0, 17, 60_017, 60_034])).toEqual([0, 1, 1, 1]);
  });
});

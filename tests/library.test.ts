import { describe, expect, test } from "vitest";
import * as parvi from "../src/index.ts";
import { program } from "../src/systems/schedule.ts";
import { GRAVITY } from "./gravity.ts";
import { dice, distance, mean, run, shortestOffset, solo, speed, start } from "./helpers.ts";

test("the library exports this and no more, since every export is a promise", () => {
  expect(Object.keys(parvi).sort()).toEqual([
    "BehaviorMask",
    "Body",
    "Capsule",
    "Door",
    "Emitter",
    "Heading",
    "Limits",
    "Mass",
    "Perception",
    "Position",
    "Previous",
    "SceneError",
    "Solid",
    "Species",
    "State",
    "Target",
    "TurnLimit",
    "Unreachable",
    "Velocity",
    "createSimulation",
    "defineBehavior",
    "defineComponent",
    "defineSystem",
    "presetNames",
  ]);
});

describe("entities come and go", () => {
  test("ids count up in file order, spawned agents follow, and none is reused", async () => {
    const simulation = await start(
      solo(
        {},
        {
          agents: [
            { x: 0, y: 0 },
            { id: 1, x: 1, y: 0 },
            { x: 2, y: 0 },
          ],
          spawn: [{ count: 2 }],
        },
      ),
    );
    expect(simulation.snapshot().agents.slice(0, 3)).toMatchObject([
      { id: 0, x: 0 },
      { id: 1, x: 1 },
      { id: 2, x: 2 },
    ]);
    simulation.remove({ agents: [4, 4, 99] });
    expect(simulation.add({ agents: [{ x: 0, y: 0 }] }).agents).toEqual([5]);
  });

  test("an entity whose number is reused starts clean", async () => {
    const worn = {
      x: 1,
      y: 2,
      vx: 3,
      mass: 9,
      maxForce: null,
      behaviors: ["seek"],
      target: 0,
      leader: 1,
      slot: { x: 1, y: 1 },
    };
    const simulation = await start(
      solo(
        {},
        { agents: [worn, { x: 0, y: 0, target: 0, behaviors: ["seek"] }], targets: [{ x: 99, y: 0 }] },
      ),
    );
    await simulation.step();
    simulation.remove({ agents: [0], targets: [0] });
    simulation.add({ agents: [{ x: 7, y: 8 }], obstacles: [{ x: 0, y: 900 }] });
    simulation.update("agents", [1], { vx: 0 });
    await simulation.step();
    const [seeker, fresh] = simulation.snapshot().agents;
    expect(fresh).toEqual({ id: 2, species: "boid", x: 7, y: 8, vx: 0, vy: 0, heading: 0 });
    expect([seeker.target, speed(seeker)]).toEqual([undefined, 0]);
  });

  test("the stores grow mid-run and lose nothing", async () => {
    const scene = {
      world: { border: "open" },
      species: { boid: { behaviors: { alignment: {}, avoidObstacles: {} } }, dust: {} },
      spawn: [{ species: "boid", count: 200 }],
      obstacles: [{ x: 400, y: 400, radius: 99 }],
    };
    const simulation = await start(scene);
    const memories = new Set();
    for (const count of [10, 2000, 30_000]) {
      await simulation.step(20);
      simulation.add({ spawn: [{ species: "dust", count }] });
      memories.add(simulation.world.memory);
    }
    await simulation.step(20);
    expect(memories.size).toBe(3);
    expect(simulation.snapshot().agents.slice(0, 200)).toEqual((await run(scene, 80)).agents);
  });

  test("agents() shows the components themselves, in order of id", async () => {
    const simulation = await start("predator-hunt");
    await simulation.step(3);
    const { rows, id, x, vy, species, speciesNames } = simulation.agents();
    expect(x.buffer).toBe(simulation.world.memory.buffer);
    expect(simulation.snapshot().agents).toMatchObject(
      Array.from(rows, (row) => ({
        id: id[row],
        species: speciesNames[species[row]],
        x: x[row],
        vy: vy[row],
      })),
    );
  });

  test("spawning is uniform in its region and its ranges", async () => {
    const { agents } = await run(
      solo(
        {},
        {
          spawn: [
            { count: 8000, region: { x: 100, y: 0, width: 200, height: 50 }, speed: [10, 30], mass: [1, 3] },
          ],
        },
      ),
      0,
    );
    for (const [values, low, high] of [
      [agents.map(({ x }) => x), 100, 300],
      [agents.map(speed), 10, 30],
      [agents.map(({ mass }) => mass), 1, 3],
    ]) {
      const quarters = [0, 1, 2, 3].map(
        (quarter) =>
          values.filter((value) => Math.floor((4 * (value - low)) / (high - low)) === quarter).length,
      );
      for (const count of quarters) expect(Math.abs(count - 2000)).toBeLessThan(150);
    }
  });
});

describe("changing a running simulation", () => {
  test("a species' setting reaches its agents, except those with a value of their own", async () => {
    const simulation = await start(
      solo(
        {},
        {
          agents: [
            { x: 0, y: 0, vx: 160 },
            { x: 0, y: 0, vx: 160, maxSpeed: 70 },
          ],
        },
      ),
    );
    simulation.set("species.boid.maxSpeed", 90);
    await simulation.step();
    expect(simulation.snapshot().agents.map(speed)).toEqual([90, 70]);
  });

  test.each([
    [(simulation) => simulation.set("species.boid.mass", 0), /species\.boid\.mass: must be more than 0/],
    [(simulation) => simulation.set("species.bird.mass", 2), /unknown species "bird". Did you mean "boid"/],
    [
      (simulation) => simulation.set("species.boid.minSpeed", 100),
      /agent 1.*minSpeed \(100\) is above maxSpeed \(70\)/,
    ],
    [(simulation) => simulation.set("spawn.0.count", 5), /is not a setting/],
    [(simulation) => simulation.update("agents", [0], { x: Number.NaN }), /x: must be a number, not NaN/],
    [(simulation) => simulation.update("agents", [0, 1], { minSpeed: 80 }), /above maxSpeed/],
    [(simulation) => simulation.update("agents", [0], { mas: 2 }), /Did you mean "mass"/],
    [
      (simulation) => simulation.add({ obstacles: [{ x: 1, y: 1 }], agents: [{ x: 0, y: 0, target: 3 }] }),
      /agents\.0\.target: there is no target 3/,
    ],
    [(simulation) => simulation.add({ spawn: [{ count: 2_000_000 }] }), /limit is 2,000,000/],
    [(simulation) => simulation.remove({ agents: 0 }), /must be a list of ids/],
    [(simulation) => simulation.update("obstacles", [-1], { open: false }), /an id is 0 or more, not -1/],
    [(simulation) => simulation.push([0, -1], 5, 5), /agents\.1: an id is 0 or more/],
  ])("bad input is refused and changes nothing: %s", async (change, message) => {
    const simulation = await start(
      solo(
        {},
        {
          agents: [
            { x: 0, y: 0 },
            { x: 0, y: 0, maxSpeed: 70 },
          ],
        },
      ),
    );
    const before = simulation.snapshot();
    expect(() => change(simulation)).toThrow(message);
    expect(simulation.snapshot()).toEqual(before);
  });

  test.each([
    (simulation) => simulation.remove({ agents: [-1], targets: undefined }),
    (simulation) => simulation.update("agents", [-1], { x: 5 }),
  ])("a negative id is passed over, with one notice: %s", async (change) => {
    const notices = [];
    const onNotice = (notice) => notices.push(notice);
    const simulation = await start(solo({}, { agents: [{ x: 0, y: 0 }] }), { onNotice });
    const before = simulation.snapshot();
    simulation.remove({ agents: [7] });
    change(simulation);
    change(simulation);
    expect([simulation.snapshot(), notices]).toEqual([
      before,
      ["An id is 0 or more, so -1 was passed over."],
    ]);
  });

  test.each([JSON.stringify(solo({})), "saves/first.json"])("%s is not taken for a preset", (text) =>
    expect(parvi.createSimulation(text)).rejects.toThrow(/Parse a scene's text first/),
  );

  test("overlapping calls of step add up, and reading in between disturbs nothing", async () => {
    const simulation = await start("flock");
    const reader = setInterval(() => simulation.stats(), 5);
    await Promise.all([simulation.step(70), simulation.step(30)]);
    clearInterval(reader);
    expect(simulation.snapshot()).toEqual(await run("flock", 100));
  });

  test("bad options, step counts and use after dispose are named", async () => {
    await expect(parvi.createSimulation("flok")).rejects.toThrow(/Did you mean "flock"/);
    await expect(parvi.createSimulation("flock", { threads: 0 })).rejects.toThrow(/threads must be/);
    await expect(parvi.createSimulation("flock", { kernel: "gpu" })).rejects.toThrow(/unknown kernel/);
    const simulation = await parvi.createSimulation("aviary");
    await expect(simulation.step(1.5)).rejects.toThrow(parvi.SceneError);
    await simulation.dispose();
    await expect(simulation.step()).rejects.toThrow(/disposed/);
  });
});

describe("statistics", () => {
  const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

  test("equal brute force in a wrapping world", async () => {
    const simulation = await start({
      world: { width: 300, height: 200 },
      species: { boid: {} },
      spawn: [{ count: 150 }],
    });
    const { agents } = simulation.snapshot();
    const distances = agents.flatMap((first, index) =>
      agents
        .slice(0, index)
        .map(({ x, y }) => Math.hypot(shortestOffset(first.x - x, 300), shortestOffset(first.y - y, 200))),
    );
    expect(simulation.stats().species.boid).toMatchObject({
      speedMean: expect.closeTo(mean(agents.map(speed)), 6),
      speedSd: expect.closeTo(deviation(agents.map(speed)), 6),
      distanceMean: expect.closeTo(mean(distances), 6),
      distanceSd: expect.closeTo(deviation(distances), 6),
      polarization: expect.closeTo(
        Math.hypot(
          mean(agents.map((agent) => agent.vx / speed(agent))),
          mean(agents.map((agent) => agent.vy / speed(agent))),
        ),
        6,
      ),
    });
  });

  test("a ring that circles has milling 1 and polarization 0, even around a wrapping corner", async () => {
    const agents = Array.from({ length: 12 }, (_, index) => (index * Math.PI) / 6).map((angle) => ({
      x: 50 * Math.cos(angle),
      y: 50 * Math.sin(angle),
      vx: -Math.sin(angle),
      vy: Math.cos(angle),
    }));
    const { boid } = (await start({ species: { boid: {} }, agents })).stats().species;
    expect([boid.milling, boid.polarization]).toEqual([expect.closeTo(1, 5), expect.closeTo(0, 5)]);
  });

  const nearestByBruteForce = (agents, width, height) =>
    mean(
      agents.map((first) =>
        agents.reduce((least, second) => {
          const [dx, dy] = [first.x - second.x, first.y - second.y];
          const apart = width
            ? Math.hypot(shortestOffset(dx, width), shortestOffset(dy, height))
            : Math.hypot(dx, dy);
          return second === first ? least : Math.min(least, apart);
        }, Infinity),
      ),
    );

  test.each(["wrap", "open"])(
    "nearestMean equals brute force for clumps, lines, heaps and strays: %s",
    async (border) => {
      for (let seed = 1; seed <= 40; seed++) {
        const roll = dice(seed);
        const agents = Array.from({ length: 1 + (seed % 5) }).flatMap(() => {
          const [x, y] = [roll(0, 300), roll(0, 200)];
          const [across, down] = [0, 1].map(
            () => [0, 0.01, 5, 300, border === "open" ? 1e6 : 50][Math.floor(roll(0, 5))],
          );
          const length = [1, 2, 7, 150][Math.floor(roll(0, 4))];
          return Array.from({ length }, () => ({ x: x + roll(0, across), y: y + roll(0, down) }));
        });
        agents.push({ x: 299, y: 1 });
        const simulation = await start(
          { world: { width: 300, height: 200, border }, species: { boid: {} }, agents },
          { kernel: "scalar" },
        );
        const placed = simulation
          .snapshot()
          .agents.map(({ x, y }) => ({ x: Math.fround(x), y: Math.fround(y) }));
        expect(simulation.stats().species.boid.nearestMean).toBeCloseTo(
          nearestByBruteForce(placed, ...(border === "wrap" ? [300, 200] : [])),
          6,
        );
      }
    },
  );

  test("nearestMean of a large even scatter is half the root of the area for each", async () => {
    const world = { width: 2000, height: 1000 };
    const simulation = await start({ world, species: { boid: {} }, spawn: [{ count: 20_000 }] });
    expect(simulation.stats().species.boid.nearestMean / 5).toBeCloseTo(1, 1);
  });

  test("above 2,000 agents the distances are an estimate, and say so", async () => {
    const statsOf = async (count) => (await start(solo({}, { spawn: [{ count }] }))).stats().species.boid;
    expect(await statsOf(2000)).not.toHaveProperty("distanceEstimated");
    // The mean distance between two points of a unit square is 0.5214.
    expect(await statsOf(20_000)).toMatchObject({
      distanceEstimated: true,
      distanceMean: expect.closeTo(521.4, -1),
    });
  });
});

describe("defineBehavior", () => {
  parvi.defineBehavior(GRAVITY);

  test("it gets its neighbors, its parameters, a weight and a bit of the mask", async () => {
    const agents = [
      { x: 0, y: 0 },
      { x: 30, y: 0, mass: 2, behaviors: [] },
      { x: 0, y: 40, mass: 3, behaviors: [] },
    ];
    const moved = (await run(solo({ behaviors: { gravity: { weight: 0.5 } } }, { agents }), 1)).agents;
    expect(moved.map(({ vx, vy }) => [vx, vy])).toEqual([
      [1, 1.5],
      [0, 0],
      [0, 0],
    ]);
  });

  test("its parameters are checked like any other's", async () => {
    await expect(start(solo({ behaviors: { gravity: { pull: -1 } } }))).rejects.toThrow(
      /gravity\.pull: must be at least 0/,
    );
    await expect(start(solo({ behaviors: { gravity: { pul: 1 } } }))).rejects.toThrow(/Did you mean "pull"/);
  });

  test("a force that is not finite stops the step, names the behavior and leaves the world whole", async () => {
    const simulation = await start(
      solo(
        { behaviors: { gravity: {} } },
        {
          agents: [
            { x: 5, y: 5, vx: 1 },
            { x: 5, y: 5 },
          ],
        },
      ),
    );
    const before = simulation.snapshot();
    await expect(simulation.step()).rejects.toThrow(/"gravity" gave agent 0 the force \(NaN/);
    expect(simulation.snapshot()).toEqual(before);
  });

  test("a bad definition is refused, and the mask holds 96 behaviors", async () => {
    const steer = (_agent, _parameters, force) => force.set(60, 0);
    expect(() => parvi.defineBehavior({ name: "seek", steer })).toThrow(/is taken/);
    expect(() =>
      parvi.defineBehavior({ name: "odd", steer, parameters: { size: { default: 1, slider: [3] } } }),
    ).toThrow(/a slider is \[low, high\]/);
    expect(() => {
      for (let index = program.registry.behaviors.length; index < 100; index++)
        parvi.defineBehavior({ name: `bit${index}`, steer });
    }).toThrow(/bit96.*limit is 96/);
    const agents = [["bit31"], ["bit32", "bit95"]].map((behaviors) => ({ x: 0, y: 0, behaviors }));
    const moved = (await run(solo({}, { agents }), 1)).agents;
    expect(moved).toMatchObject([
      { vx: 1, behaviors: ["bit31"] },
      { vx: 2, behaviors: ["bit32", "bit95"] },
    ]);
    expect(distance(moved[0], moved[1])).toBeGreaterThan(0);
  });
});

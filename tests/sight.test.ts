import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defineBehavior, defineSystem, Perception } from "../src/index.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { gapTo, KERNELS, mean, run, shortestOffset, solo, start } from "./helpers.ts";

// Eighths are exact in 32 bits, so the only rounding is in the sums and on the very edge of a sector.
const eighths = (min, max) => fc.integer({ min: min * 8, max: max * 8 }).map((value) => value / 8);

const scenes = fc
  .record({
    width: eighths(3, 400),
    height: eighths(3, 400),
    border: fc.constantFrom("wrap", "wrap", "kill", "bounce", "open"),
    rule: fc.constantFrom("steer", "linear", "inverse-square"),
    within: eighths(0, 60),
    sight: fc.oneof(eighths(0, 12), eighths(0, 80)),
  })
  .chain(({ width, height, border, rule, within, sight }) => {
    const spill = border === "wrap" ? 0 : 300;
    const agent = fc.record({
      species: fc.constantFrom("a", "a", "a", "b", "c"),
      x: fc.oneof(eighths(-spill, width + spill - 0.125), eighths(0, 2)),
      y: fc.oneof(eighths(-spill, height + spill - 0.125), eighths(0, 2)),
      vx: fc.oneof(eighths(-9, 9), fc.constant(0)),
      vy: fc.oneof(eighths(-9, 9), fc.constant(0)),
      perception: fc.record({
        radius: fc.oneof(fc.constant(sight), fc.constant(sight), eighths(0, 900)),
        fov: fc.constantFrom(360, 360, 271, 181.5, 97, 13),
      }),
    });
    const behaviors = {
      separation: { rule, radius: within },
      alignment: {},
      cohesion: { rule: "ahead" },
      vicsek: {},
      escape: {},
      pursue: {},
    };
    return fc.array(agent, { maxLength: 90, size: "max" }).map((agents) => ({
      world: { width, height, border },
      species: { a: { behaviors }, b: { behaviors, hunts: ["a"] }, c: { behaviors, hunts: ["a", "b"] } },
      agents,
    }));
  });

/** The same scenes with obstacles, and with `nearest` and `occlusion` for some agents. Many share a small lattice, so they tie. */
const narrowedScenes = scenes.chain((scene) => {
  const { width, height } = scene.world;
  // Off the eighths, so that no line just grazes one.
  const obstacle = fc
    .tuple(eighths(0, width), eighths(0, height), eighths(-1, 1), eighths(-1, 1), eighths(0, 2), fc.boolean())
    .map(([x, y, alongX, alongY, radius, isWall]) => ({
      x: x + 0.0371,
      y: y + 0.0593,
      radius: (radius * Math.min(width, height)) / 40 + 0.0137,
      ...(isWall && { x2: x + (alongX * width) / 4, y2: y + (alongY * height) / 4 }),
    }));
  const own = fc.record({
    nearest: fc.constantFrom(0, 1, 2, 3, 7, 20),
    occlusion: fc.boolean(),
    place: fc.oneof(
      fc.tuple(fc.nat(2), fc.nat(2)),
      fc.tuple(eighths(0, width - 1), eighths(0, height - 1)),
      fc.constant(null),
    ),
  });
  const { length } = scene.agents;
  return fc
    .tuple(
      fc.oneof(fc.array(obstacle, { maxLength: 5 }), fc.array(obstacle, { minLength: 30, maxLength: 40 })),
      fc.array(own, { minLength: length, maxLength: length }),
      fc.boolean(),
    )
    .map(([obstacles, owns, mayOcclude]) => ({
      ...scene,
      obstacles,
      agents: scene.agents.map((agent, id) => {
        const { nearest, occlusion, place } = owns[id];
        const [x, y] = place ?? [agent.x, agent.y];
        return {
          ...agent,
          id,
          x,
          y,
          perception: { ...agent.perception, nearest, occlusion: occlusion && mayOcclude },
        };
      }),
    }));
});

/** Two segments are nearest at an end of one of them, unless they cross. */
function touches(line, obstacle) {
  const ends = ({ x, y, x2 = x, y2 = y }) => [
    { x, y },
    { x: x2, y: y2 },
  ];
  const side = ([from, to], { x, y }) => (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  const parts = (first, second) => side(first, second[0]) * side(first, second[1]) < 0;
  return (
    ends(line).some((end) => gapTo(end, obstacle) <= 0) ||
    ends(obstacle).some((end) => gapTo(end, { ...line, radius: obstacle.radius }) <= 0) ||
    (parts(ends(line), ends(obstacle)) && parts(ends(obstacle), ends(line)))
  );
}

function bruteForce(scene, agent) {
  const { world, obstacles = [] } = scene;
  const { nearest, occlusion } = agent.perception;
  const laps = world.border === "wrap" ? [-1, 0, 1] : [0];
  const starts = laps.flatMap((i) =>
    laps.map((j) => ({ x: agent.x + i * world.width, y: agent.y + j * world.height })),
  );
  const isHidden = ({ dx, dy }) =>
    starts.some(({ x, y }) =>
      obstacles.some((obstacle) => touches({ x, y, x2: x + dx, y2: y + dy }, obstacle)),
    );
  const seen = inSector(scene, agent).filter((other) => !(occlusion && isHidden(other)));
  const ignored = seen
    .filter(({ species }) => species === agent.species)
    .sort((first, second) => first.r - second.r || first.id - second.id)
    .slice(nearest || Infinity);
  return seen.filter((other) => !ignored.includes(other));
}

function inSector({ world, agents }, agent) {
  const offset = (value, period) => (world.border === "wrap" ? shortestOffset(value, period) : value);
  return agents
    .filter((other) => other !== agent)
    .map((other) => ({
      ...other,
      dx: offset(other.x - agent.x, world.width),
      dy: offset(other.y - agent.y, world.height),
    }))
    .map((other) => ({
      ...other,
      r: Math.sqrt(other.dx ** 2 + other.dy ** 2),
      along: other.dx * agent.vx + other.dy * agent.vy,
    }))
    .filter(({ dx, dy, r, along }) => {
      const angle = Math.abs(Math.atan2(agent.vx * dy - agent.vy * dx, along + 0));
      return r < agent.perception.radius && (angle * 180) / Math.PI <= agent.perception.fov / 2;
    });
}

function expectedSums(scene, agent) {
  const seen = bruteForce(scene, agent);
  const { rule, radius } = scene.species.a.behaviors.separation;
  const mates = seen.filter(({ species }) => species === agent.species);
  const hunts = (hunter, prey) => scene.species[hunter.species].hunts?.includes(prey.species);
  const over = (power) => (other, key) => (other.r > 0 ? other[key] / other.r ** power : 0);
  const offsets = (list, term = over(0)) => ({
    count: list.map(() => 1),
    offsetX: list.map((other) => term(other, "dx")),
    offsetY: list.map((other) => term(other, "dy")),
  });
  const strangers = (list) => ({
    ...offsets(list),
    closenessX: list.map((other) => over(2)(other, "dx")),
    closenessY: list.map((other) => over(2)(other, "dy")),
    ...(list.length > 0 && { nearestSquared: [Math.min(...list.map(({ r }) => r * r))] }),
  });
  const close = mates.filter(({ r }) => r < radius);
  const unit = (key) => mates.map((other) => other[key] / (Math.hypot(other.vx, other.vy) || 1));
  return {
    flock: { ...offsets(mates), velocityX: mates.map(({ vx }) => vx), velocityY: mates.map(({ vy }) => vy) },
    crowd: {
      ...offsets(close, over({ steer: 2, linear: 0, "inverse-square": 3 }[rule])),
      coincident: close.map(({ r }) => +(r === 0)),
    },
    headings: { x: unit("vx"), y: unit("vy") },
    ahead: offsets(mates.filter(({ along }) => along >= 0)),
    prey: strangers(seen.filter((other) => hunts(agent, other))),
    predators: strangers(seen.filter((other) => hunts(other, agent))),
  };
}

/** The Neighborhood component as the systems leave it, by agent in order of id. */
async function look(scene, kernel) {
  const engine = await start(scene, { kernel });
  Array.from(engine.stepper.preview());
  const valuesOf = (sum, row) =>
    Object.fromEntries(Object.entries(sum).map(([key, column]) => [key, column[row]]));
  const sums = Object.entries(engine.world.Neighborhood);
  return Array.from(engine.agents().rows, (row) =>
    Object.fromEntries(sums.map(([name, sum]) => [name, valuesOf(sum, row)])),
  );
}

describe.each(KERNELS)("the %s query", (kernel) => {
  test.each([
    ["mixed radii and angles", scenes, 150],
    ["nearest and occlusion", narrowedScenes, 60],
  ])("equals brute force in any world, at any border, with %s", async (_, scenes, numRuns) => {
    const property = fc.asyncProperty(scenes, async (scene) => {
      const found = await look(scene, kernel);
      const faults = scene.agents.flatMap((agent, id) =>
        Object.entries(expectedSums(scene, agent)).flatMap(([name, sum]) =>
          Object.entries(sum).flatMap(([key, terms]) => {
            const total = terms.reduce((first, second) => first + second, 0);
            const tolerance = 1e-5 * terms.reduce((size, term) => size + Math.abs(term), 0);
            return Math.abs(found[id][name][key] - total) <= tolerance
              ? []
              : [{ id, name, key, total, found: found[id][name][key] }];
          }),
        ),
      );
      expect(faults).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns });
  });

  test("sees up to the sector's edge but not the radius, all round at rest, and whoever shares its point", async () => {
    const counts = async (fov, vx, others) => {
      const agents = [{ x: 500, y: 500, vx }, ...others.map(([dx, dy]) => ({ x: 500 + dx, y: 500 + dy }))];
      return (
        await look(solo({ perception: { radius: 50, fov }, behaviors: { cohesion: {} } }, { agents }), kernel)
      )[0].flock.count;
    };
    expect(
      await counts(360, 1, [
        [30, 40],
        [-49.99, 0],
      ]),
    ).toBe(1);
    expect(
      await counts(180, 3, [
        [0, 20],
        [0, -20],
        [-0.01, 20],
      ]),
    ).toBe(2);
    expect(
      await counts(90, 3, [
        [7, 7],
        [7, -7],
        [7, 7.01],
      ]),
    ).toBe(2);
    expect(
      await counts(10, 0, [
        [-20, 0],
        [0, 20],
      ]),
    ).toBe(2);
    expect(await counts(10, 5, [[0, 0]])).toBe(1);
  });

  test("counts each neighbor once when sight is wider than the world", async () => {
    const scene = {
      world: { width: 101, height: 37 },
      species: { boid: { perception: { radius: 5000 }, behaviors: { cohesion: {} } } },
      spawn: [{ count: 60 }],
    };
    expect((await look(scene, kernel)).map(({ flock }) => flock.count)).toEqual(Array(60).fill(59));
  });

  test("finds the pairs in a huge world with tiny sight, with few cells", async () => {
    const agents = Array.from({ length: 400 }, (_, index) => ({
      x: (index >> 1) * 499 + (index % 2) * 0.5,
      y: 99_999 - (index >> 1) * 311,
    }));
    const scene = {
      world: { width: 1e5, height: 1e5 },
      species: { boid: { perception: { radius: 1 }, behaviors: { cohesion: {} } } },
      agents,
    };
    expect((await look(scene, kernel)).map(({ flock }) => flock.count)).toEqual(Array(400).fill(1));
    const engine = await start(scene, { kernel });
    await engine.step();
    expect(engine.world.counts.cellCount).toBeLessThan(2000);
    expect(engine.world.fullestCell).toBeLessThan(10);
  });
});

test("one agent with enormous sight leaves the others' cells as they were", async () => {
  const gridWith = async (radius) => {
    const engine = await start(
      solo(
        { behaviors: { cohesion: {} } },
        { spawn: [{ count: 3000 }], agents: [{ x: 5, y: 5, perception: { radius } }] },
      ),
    );
    await engine.step();
    return engine.world.counts.species[0].grid;
  };
  expect((await gridWith(1e9)).yScale / (await gridWith(50)).yScale).toBeCloseTo(1, 1);
});

test("the two kernels agree bit for bit, with or without a cap", async () => {
  const property = fc.asyncProperty(
    fc.oneof(scenes, narrowedScenes),
    fc.constantFrom(0, 3, 20),
    async (scene, neighborCap) => {
      const capped = { ...scene, world: { ...scene.world, neighborCap } };
      expect(await look(capped, "simd")).toEqual(await look(capped, "scalar"));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 160 });
});

test.each(["wrap", "open"])(
  "a large flock sees the same few predators in both kernels: %s",
  async (border) => {
    const hunter = { hunts: ["boid"] };
    const scene = {
      world: { width: 1500, height: 1200, border },
      species: {
        boid: { perception: { radius: 60, fov: 300 }, behaviors: { escape: {} } },
        hawk: hunter,
        owl: hunter,
      },
      agents: [
        { species: "hawk", x: 2, y: 1199 },
        { species: "boid", x: 700, y: 600, vx: 1, perception: { radius: 500 } },
      ],
      spawn: [
        { species: "boid", count: 3000 },
        { species: "hawk", count: 12 },
        { species: "owl", count: 9 },
      ],
    };
    const sums = await look(scene, "simd");
    expect(sums.filter(({ predators }) => predators.count > 0).length).toBeGreaterThan(100);
    expect(sums).toEqual(await look(scene, "scalar"));
  },
);

test("the kernels agree in a crush with more near flockmates than a list holds", async () => {
  const scene = {
    world: { width: 400, height: 400 },
    species: { boid: { behaviors: { separation: { radius: 30 }, cohesion: {} } } },
    spawn: [{ count: 4700, region: { x: 100, y: 100, width: 6, height: 6 } }],
  };
  const sums = await look(scene, "simd");
  expect(sums[0].crowd.count).toBe(4699);
  expect(sums).toEqual(await look(scene, "scalar"));
});

describe("the neighbor cap", () => {
  const crush = (neighborCap) => ({
    world: { width: 200, height: 200, neighborCap },
    species: { boid: { behaviors: { cohesion: {} } } },
    spawn: [{ count: 6000 }],
  });

  test("bounds the neighbors examined, and favors no direction", async () => {
    const sums = (await look(crush(32), "simd")).map(({ flock }) => flock);
    expect(Math.max(...sums.map(({ count }) => count))).toBeLessThanOrEqual(32);
    expect(mean(sums.map(({ count }) => count))).toBeGreaterThan(12);
    // Taking the first 32 in grid order would put the mean offset some 45 up.
    expect(Math.abs(mean(sums.map(({ offsetX, count }) => offsetX / count)))).toBeLessThan(0.5);
    expect(Math.abs(mean(sums.map(({ offsetY, count }) => offsetY / count)))).toBeLessThan(0.5);
  });

  test("changes nothing while no agent reaches it", async () => {
    expect(await look(crush(6000), "simd")).toEqual(await look(crush(0), "simd"));
  });
});

describe("nearest and occlusion", () => {
  // Agent 0 has a wall to its right, with 1 and a hawk behind it. 2 and 3 are equally far.
  const scene = (perception, species = {}) => ({
    world: { border: "open" },
    species: { boid: { perception, behaviors: { cohesion: {} }, ...species }, hawk: { hunts: ["boid"] } },
    agents: [
      [100, 100],
      [120, 100],
      [100, 130],
      [100, 70],
      [60, 100],
      [125, 105, "hawk"],
    ].map(([x, y, species = "boid"]) => ({ x, y, species })),
    obstacles: [{ x: 110, y: 90, x2: 110, y2: 110, radius: 0 }],
  });

  test("hold for the inspector, and for users' behaviors and systems", async () => {
    const seen = {};
    const ids = (list) => list.map(({ id }) => id);
    defineBehavior({
      name: "glance",
      steer(agent) {
        if (agent.id === 0) seen.behavior = [...ids(agent.flockmates()), ...ids(agent.predators())].sort();
      },
    });
    defineSystem({
      name: "survey",
      run(world, [first]) {
        seen.system = [...ids(world.flockmates(first)), ...ids(world.predators(first))].sort();
      },
    });
    for (const [perception, expected] of [
      [{}, [1, 2, 3, 4, 5]],
      [{ nearest: 2 }, [1, 2, 5]],
      [{ occlusion: true }, [2, 3, 4]],
      [{ nearest: 1, occlusion: true }, [2]],
    ]) {
      const engine = await start({
        ...scene(perception, { behaviors: { glance: {} } }),
        systems: { survey: {} },
      });
      Array.from(engine.stepper.preview());
      const inspector = ids(explain(engine.world, 0).neighbors).sort();
      await engine.step();
      expect({ ...seen, inspector }).toEqual({ behavior: expected, system: expected, inspector: expected });
    }
  });

  test("a hidden predator does not end a state, until occlusion is switched off", async () => {
    // biome-ignore lint/suspicious/noThenProperty: the format's key, which never holds a function
    const states = { calm: { until: [{ when: "seesPredator", then: "alarmed" }] }, alarmed: {} };
    const engine = await start(scene({ occlusion: true }, { states }));
    await engine.step();
    expect(
      engine
        .snapshot()
        .agents.slice(0, 2)
        .map(({ state }) => state),
    ).toEqual(["calm", "alarmed"]);
    engine.set("species.boid.perception.occlusion", false);
    await engine.step();
    expect(engine.snapshot().agents[0].state).toBe("alarmed");
  });

  test("a system may write them, and the run goes on alike from a save", async () => {
    defineSystem({
      name: "squint",
      run(world, entities) {
        for (const entity of entities) world.store(Perception).nearest[entity] = 1.3;
      },
    });
    const squinting = { ...scene({}), systems: { squint: {} } };
    const saved = await run(squinting, 3);
    expect(saved.agents[0].perception).toEqual({ nearest: 1 });
    expect(await run(saved, 5)).toEqual(await run(squinting, 8));
    expect((await run(saved, 5)).agents[0].vx).not.toBe((await run(scene({}), 8)).agents[0].vx);
  });

  test("one agent that has them changes nothing for the others, with or without a cap", async () => {
    for (const neighborCap of [0, 10]) {
      const flock = (perception) => ({
        world: { width: 300, height: 300, neighborCap },
        species: { boid: { behaviors: { separation: {}, cohesion: {} } } },
        agents: [{ x: 5, y: 5, perception }],
        spawn: [{ count: 500 }],
      });
      const others = async (perception) => (await look(flock(perception), "simd")).slice(1);
      expect(await others({ nearest: 3, occlusion: true })).toEqual(await others({}));
    }
  });
});

// What is there only to save time, or to spread it out, gives what the plain way would.
import { query } from "bitecs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { entitiesById } from "../src/ecs/by-id.ts";
import { addEntities, removeEntities } from "../src/ecs/entities.ts";
import { Sample } from "../src/render/sample.ts";
import { History } from "../src/simulation/history/history.ts";
import { SORT_FROM } from "../src/simulation/stepping/sort-by-cell.ts";
import { Ranking } from "../src/space/avoidance/ranking.ts";
import { KERNELS, solo, start } from "./helpers.ts";

test("a list by id is its kind sorted by id, after any run of births and deaths", async () => {
  const change = fc.record({
    kind: fc.constantFrom("agents", "targets"),
    ids: fc.uniqueArray(fc.nat(40)),
    isRead: fc.boolean(),
  });
  const membersOf = (world, kind) => query(world.ecs, [world.populations[kind]]);
  const check = async (changes) => {
    const { world } = await start(solo({}));
    for (const { kind, ids, isRead } of changes) {
      // Each id is taken away if it is there, and added if it is not.
      const leaving = Array.from(membersOf(world, kind)).filter((each) => ids.includes(world.Id.value[each]));
      const coming = ids.filter((id) => !leaving.some((each) => world.Id.value[each] === id));
      removeEntities(world, kind, leaving);
      addEntities(world, kind, Int32Array.from(coming));
      if (!isRead) continue;
      const members = Int32Array.from(membersOf(world, kind)).sort();
      const entities = members.toSorted((first, second) => world.Id.value[first] - world.Id.value[second]);
      const { length: count } = members;
      expect(entitiesById(world, kind)).toEqual({
        count,
        entities,
        ids: entities.map((each) => world.Id.value[each]),
      });
      if (kind === "agents") expect([...world.agents.subarray(0, count)]).toEqual([...members]);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 5, maxLength: 20 }), check), {
    seed: 1,
    numRuns: 40,
  });
});

test.each(KERNELS)("on the %s kernel, a ranking is the front of a stable sort", async (kernel) => {
  const { world } = await start(solo({}), { kernel });
  const ranking = new Ranking();
  const key = fc.oneof(fc.integer({ min: -2, max: 5 }), fc.float({ noNaN: true }));
  const check = (keys) => {
    ranking.begin(world, keys.length).set(keys);
    ranking.sort(10);
    const expected = [...keys.keys()].sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
    expect([...ranking.order.subarray(0, Math.min(keys.length, 10))]).toEqual(expected.slice(0, 10));
  };
  fc.assert(fc.property(fc.array(key, { maxLength: 90, size: "max" }), check), { seed: 2, numRuns: 300 });
});

test("agents that the table of nearest obstacles clears move as they do with no table", async () => {
  const place = fc.noBias(fc.integer({ min: -50, max: 1050 }));
  const circle = fc.record({ x: place, y: place, radius: fc.constantFrom(0.5, 10, 40) });
  const wall = fc.record({ x: place, y: place, x2: place, y2: place, radius: fc.constant(2) });
  const scenes = fc.record({
    border: fc.constantFrom("wrap", "bounce", "open"),
    height: fc.constantFrom(1000, 330),
    maxSpeed: fc.constantFrom(0, 60, 300, 9000),
    maxForce: fc.constantFrom(0, 400, null),
    circles: fc.array(circle, { minLength: 1, maxLength: 40, size: "max" }),
    walls: fc.array(wall, { maxLength: 2 }),
  });
  const check = async ({ border, height, circles, walls, ...limits }) => {
    const scene = {
      world: { width: 1000, height, border },
      species: { boid: { ...limits, behaviors: { avoidObstacles: {} } } },
      obstacles: [...circles, ...walls],
      spawn: [{ count: 2500, mass: [0.3, 3] }],
    };
    const [simd, plain] = [await start(scene), await start(scene, { kernel: "scalar" })];
    for (const engine of [simd, plain]) {
      await engine.step(5);
      engine.add({ obstacles: [{ x: 500, y: 200, radius: 25 }] });
      await engine.step(5);
    }
    expect([simd, plain].map(({ world }) => world.nearestTable.columns > 0)).toEqual([true, false]);
    expect(JSON.stringify(simd.snapshot()) === JSON.stringify(plain.snapshot())).toBe(true);
  };
  await fc.assert(fc.asyncProperty(scenes, check), { seed: 3, numRuns: 16 });
});

test("at every pause of a sort by cell, each id still has its own state and components", async () => {
  const engine = await start(solo({}, { spawn: [{ count: 3 * SORT_FROM, mass: [1, 2] }] }));
  engine.update("agents", [5, 500, 5000], { solid: true });
  const { world } = engine;
  const state = () => {
    const { entities } = entitiesById(world, "agents");
    const columns = [world.Id.value, world.Position.x, world.Mass.value, world.Solid.has];
    return columns.map((column) => Array.from(entities, (agent) => column[agent]).join()).join();
  };
  const before = state();
  const orders = new Set();
  while (world.sortCount === 0) {
    engine.work(0);
    const order = entitiesById(world, "agents").entities.join();
    if (!orders.has(order)) expect(state() === before).toBe(true);
    orders.add(order);
  }
  expect(orders.size).toBeGreaterThan(2);
  const { agents, Position } = world;
  expect(Position.y[agents[0]]).toBeLessThan(50);
  expect(Position.y[agents[3 * SORT_FROM - 1]]).toBeGreaterThan(950);
});

test("a keyframe is copied over several pauses, and an edit among them comes after it", async () => {
  const engine = await start("aviary");
  const history = new History(engine);
  await engine.step(29);
  while (engine.world.step < 30) engine.work(0);
  expect(engine.isMidStep).toBe(true);
  engine.remove({ agents: [0] });
  const edited = engine.snapshot();
  await engine.step(30);
  expect(engine.isMidStep).toBe(false);
  await history.seek(30);
  expect(engine.snapshot()).toEqual(edited);
});

test("a sample to draw thins a large species, keeps a rare one whole, and outlasts a sort by cell", async () => {
  const spawn = [
    { species: "many", count: SORT_FROM + 8 },
    { species: "few", count: 5 },
  ];
  const engine = await start({ species: { many: {}, few: {} }, spawn });
  const { world } = engine;
  const sample = new Sample();
  const drawn = () =>
    sample
      .of(world, 1000, `${world.sortCount}`)
      .map((agent) => world.Id.value[agent])
      .sort();
  const before = drawn();
  expect([sample.stride, ...before.slice(-5)]).toEqual([9, 8200, 8201, 8202, 8203, 8204]);
  expect(Math.abs(before.length - 8200 / 9)).toBeLessThan(100);
  await engine.step();
  expect([world.sortCount, drawn()]).toEqual([1, before]);
});

test("a sample to draw is fair to species that were given ids in turn", async () => {
  const agents = Array.from({ length: 2000 }, (_, id) => ({ species: id % 2 ? "odd" : "even", x: 1, y: 1 }));
  const { world } = await start({ species: { even: {}, odd: {} }, agents });
  const drawn = new Sample().of(world, 1000, "");
  for (const species of [0, 1])
    expect(
      Math.abs(drawn.filter((agent) => world.Species.index[agent] === species).length - 500),
    ).toBeLessThan(50);
});

test("species that are mingled, sorted, caught and replaced move as they do unsorted on the scalar kernel", async () => {
  const roaming = { wander: { period: 0.05 }, avoidObstacles: {} };
  const scene = {
    world: { width: 3000, height: 3000 },
    species: {
      prey: { perception: { radius: 20 }, behaviors: { ...roaming, escape: {} } },
      idler: { minSpeed: 0, combine: "direction", behaviors: { wander: { weight: -2 } } },
      hunter: { hunts: ["prey"], catch: { radius: 20 }, behaviors: { ...roaming, pursue: {} } },
    },
    spawn: ["hunter", "prey", "idler", "prey", "hunter"].map((species) => ({
      species,
      count: species === "hunter" ? 30 : SORT_FROM / 2,
      ...(species === "idler" && { speed: 0 }),
    })),
    emitters: [{ species: "idler", x: 500, y: 500, rate: 120, limit: SORT_FROM }],
    obstacles: [{ x: 1500, y: 1500, radius: 300 }],
  };
  const [sorted, unsorted] = [await start(scene), await start(scene, { kernel: "scalar" })];
  // Sorting stops once a program knows an entity by its number.
  unsorted.entity(0);
  for (const engine of [sorted, unsorted]) engine.stepSync(8);
  expect([sorted.world.sortCount, unsorted.world.sortCount]).toEqual([1, 0]);
  expect(sorted.snapshot().species.prey.caught).toBeGreaterThan(20);
  expect(JSON.stringify(sorted.snapshot()) === JSON.stringify(unsorted.snapshot())).toBe(true);
});

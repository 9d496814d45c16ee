// Users' components and systems, through the public API.
import { describe, expect, test } from "vitest";
import {
  defineBehavior,
  defineComponent,
  defineSystem,
  Mass,
  Perception,
  Position,
  Velocity,
} from "../src/index.ts";
import { History } from "../src/simulation/history/history.ts";
import { SORT_FROM } from "../src/simulation/stepping/sort-by-cell.ts";
import { KERNELS, run, solo, start } from "./helpers.ts";

const number = (value, more) => ({ default: value, slider: [0, 50], help: "", ...more });
const Fuel = defineComponent({
  name: "fuel",
  fields: { level: number(10), grade: { default: "low", options: ["low", "high"], help: "" } },
});
defineSystem({
  name: "burn",
  after: "integrator",
  query: [Fuel, Velocity],
  parameters: { rate: number(1) },
  run(world, entities, { rate }) {
    const { level } = world.store(Fuel);
    const { x, y } = world.store(Velocity);
    for (const entity of entities) {
      level[entity] -= rate * Math.sqrt(x[entity] ** 2 + y[entity] ** 2) * world.dt;
      if (level[entity] <= 0) world.remove(entity);
    }
  },
});

let systems = 0;
/** Defines a system, and gives the `systems` of a scene that runs it. */
function withSystem(run, more) {
  defineSystem({ name: `own${++systems}`, run, ...more });
  return { [`own${systems}`]: {} };
}

const fueled = (rest) =>
  solo(
    { components: { fuel: {} } },
    {
      agents: [
        { x: 0, y: 0, vx: 6 },
        { x: 0, y: 9, vx: 60, components: { fuel: { level: 4.5 } } },
        { x: 0, y: 20, vx: 60, components: { fuel: null } },
      ],
      ...rest,
    },
  );

test("a system runs where it is listed, with its parameters, on the agents that have its components", async () => {
  const levels = async (systems) =>
    (await run(fueled({ systems }), 30)).agents.map(({ components }) => components.fuel?.level);
  expect(await levels(undefined)).toEqual([10, 4.5, undefined]);
  expect(await levels({ burn: { enabled: false } })).toEqual([10, 4.5, undefined]);
  expect(await levels({ burn: {} })).toEqual([expect.closeTo(7, 9), undefined]);
  expect(await levels({ burn: { rate: 0.1 } })).toEqual([
    expect.closeTo(9.7, 9),
    expect.closeTo(1.5, 9),
    undefined,
  ]);
  expect((await start(fueled())).stats().species.boid.components).toEqual({ fuel: { level: 7.25 } });
});

test("what a scene names and nobody has defined is named, with how to load it", async () => {
  for (const [scene, name] of [
    [solo({ components: { oil: {} } }), 'component "oil"'],
    [solo({}, { agents: [{ x: 0, y: 0, components: { oil: {} } }] }), 'component "oil"'],
    [solo({}, { systems: { leak: {} } }), 'system "leak"'],
    [solo({ behaviors: { skid: {} } }), 'behavior "skid"'],
  ])
    await expect(start(scene)).rejects.toThrow(new RegExp(`unknown ${name}.*--plugin`));
  expect(() => defineComponent({ name: "fuel" })).toThrow(/is taken/);
  expect(() => defineSystem({ name: "limiter", run() {} })).toThrow(/is taken/);
  expect(() => defineSystem({ name: "late", after: "integrater", run() {} })).toThrow(
    /Did you mean "integrator"/,
  );
  expect(() => defineSystem({ name: "vague", query: ["fuel"], run() {} })).toThrow(/expected a component/);
});

describe("a system that fails stops the run, is named with the agent, and leaves the scene as it was", () => {
  const failing = (act) => (world, entities) => {
    for (const entity of entities) {
      world.store(Fuel).level[entity]++;
      if (world.id(entity) === 1 && world.time > 0.1) act(world, entity);
    }
  };
  const write = (handle, field, value) => (world, entity) => {
    world.remove(world.entity(0));
    world.store(handle)[field][entity] = value;
  };
  test.each([
    [() => null.oops, /"own\d+" failed at agent 1: Cannot read/],
    [write(Fuel, "level", Number.NaN), /"own\d+" gave agent 1 the fuel.level NaN, which is not finite/],
    [write(Position, "x", Infinity), /gave agent 1 the Position.x Infinity/],
    [write(Mass, "value", 0), /gave agent 1 the Mass.value 0, which is out of range/],
    [(world) => world.spawn({ x: "left", y: 0 }), /at agent 1: spawn.x: must be a number/],
    [(world) => world.remove(999), /999 is not an agent's entity/],
  ])("%s", async (act, message) => {
    const engine = await start(fueled({ systems: withSystem(failing(act), { query: [Fuel] }) }));
    await engine.step(7);
    const before = engine.snapshot();
    await expect(engine.step(5)).rejects.toThrow(message);
    expect(engine.snapshot()).toEqual(before);
    engine.set("systems", {});
    await engine.step(3);
    expect(engine.snapshot().agents).toEqual((await run({ ...before, systems: {} }, 3)).agents);
  });
});

test("a field is held within its bounds, so that a save always loads", async () => {
  const Tank = defineComponent({
    name: "tank",
    fields: { cans: number(1, { min: 0, max: 3, integer: true }) },
  });
  const systems = withSystem((world, entities) => {
    for (const entity of entities) world.store(Tank).cans[entity] += [-5, 0.6, 9][world.id(entity)];
  });
  const { agents } = await run(
    { ...fueled({ systems }), species: { boid: { components: { tank: {} } } } },
    1,
  );
  expect(agents.map(({ components }) => components.tank.cans)).toEqual([0, 2, 3]);
});

test.each(["grid", "reset", "limiter", "integrator", "emitters"])(
  "a velocity written after %s holds",
  async (after) => {
    const systems = withSystem(
      (world, entities) => {
        for (const entity of entities) world.store(Velocity).y[entity] = 30;
      },
      { after },
    );
    expect((await run(fueled({ systems }), 3)).agents[0]).toMatchObject({ vx: 6, vy: 30 });
  },
);

test("a system sees what an agent saw, and the step's events; a behavior reads components and its target", async () => {
  const seen = [];
  const systems = withSystem((world) => {
    const hawk = world.entity(0);
    seen.push([
      world.prey(hawk).map(({ id, dx, entity }) => [id, dx, world.species(entity)]),
      world.events,
      world.count("boid"),
    ]);
  });
  defineBehavior({
    name: "thirst",
    steer: (agent, _, force) => force.set(0, agent.read(Fuel, "level") * agent.target().dx),
  });
  const species = {
    hawk: { hunts: ["boid"], catch: {}, components: { fuel: {} }, behaviors: { thirst: {} } },
    boid: {},
  };
  const agents = [
    { species: "hawk", x: 100, y: 9, vx: 120 },
    { species: "boid", x: 104, y: 9 },
  ];
  const saved = await run({ species, agents, systems, targets: [{ x: 106, y: 9 }] }, 1);
  expect(seen).toEqual([[[[1, 4, "boid"]], [{ type: "caught", step: 1, predator: 0, prey: 1 }], 1]]);
  expect(saved.agents).toMatchObject([{ vy: 1 }]);
});

describe("a busy system is exact", () => {
  const systems = withSystem(
    (world, entities) => {
      const { x, y } = world.store(Position);
      for (const entity of entities) {
        const draw = world.random(entity);
        if (draw < 0.002) world.remove(entity);
        else if (draw < 0.004)
          world.spawn({
            x: x[entity] - 900,
            y: y[entity],
            components: { fuel: { level: world.random(entity), grade: "high" } },
          });
        else if (draw < 0.01) world.setBehavior(entity, "wander", !world.hasBehavior(entity, "wander"));
        else if (draw < 0.02) world.store(Perception).fov[entity] = 360 * world.random(entity);
        else if (draw < 0.03) x[entity] += 700 * world.flockmates(entity).length;
      }
    },
    { after: "grid" },
  );
  const scene = (count) => ({
    species: { boid: { behaviors: { separation: {}, alignment: {} }, perception: { radius: 20 } } },
    spawn: [{ count }],
    systems: { ...systems, burn: { rate: 0.01 } },
  });

  test("on both kernels, across a save, and with entity numbers reshuffled", async () => {
    const whole = await start(scene(SORT_FROM + 200));
    await whole.step(4);
    const saved = JSON.parse(JSON.stringify(whole.snapshot()));
    await whole.step(4);
    expect(saved.nextId).toBeGreaterThan(SORT_FROM + 220);
    expect(
      JSON.stringify(await run(saved, 4, { kernel: "scalar" })) === JSON.stringify(whole.snapshot()),
    ).toBe(true);
  });

  test("under a rewind", async () => {
    const engine = await start(scene(300));
    const history = new History(engine);
    await engine.step(100);
    for (const step of [70, 10, 100]) {
      await history.seek(step);
      expect(engine.snapshot()).toEqual(await run(scene(300), step));
    }
  });
});

test("the systems' switches are saved with the scene", async () => {
  const scene = solo(
    { maxForce: 1, behaviors: { seek: { weight: 1 } } },
    { agents: [{ x: 0, y: 0 }], targets: [{ x: 99, y: 0 }], systems: { limiter: { enabled: false } } },
  );
  expect((await run(await run(scene, 0), 1)).agents[0].vx).toBeCloseTo(160 / 60, 5);
});

test.each(KERNELS)("on the %s kernel, a wall stops a move that a system has made longer", async (kernel) => {
  const push = (world, entities) => {
    for (const entity of entities) world.store(Position).x[entity] += 150;
  };
  const scene = solo(
    { maxSpeed: 30, behaviors: {} },
    {
      obstacles: [
        { x: 500, y: -1000, x2: 500, y2: 2000, radius: 1 },
        { x: 900, y: 900, radius: 5 },
      ],
      spawn: [{ count: 1000, region: { x: 200, y: 20, width: 280, height: 960 } }],
      systems: withSystem(push, { after: "integrator" }),
    },
  );
  const { agents } = await run(scene, 4, { kernel });
  expect(agents.filter(({ x }) => x < 480 || x > 500)).toEqual([]);
});

test("a program gets the very error that its behavior threw", async () => {
  const error = new RangeError("mine");
  defineBehavior({
    name: "throwing",
    steer() {
      throw error;
    },
  });
  await expect(run(solo({ behaviors: { throwing: {} } }, { spawn: [{ count: 1 }] }), 1)).rejects.toBe(error);
  expect(error.message).toBe("mine");
});

test("a list of neighbors that was filtered in place is whole the next time", async () => {
  const lists = [];
  const look = (world, entities) => {
    for (const entity of entities) {
      const list = world.flockmates(entity);
      lists.push(list.map(({ id }) => id));
      list[0] = list[1];
    }
  };
  const agents = [0, 1, 2].map((id) => ({ x: 100, y: 100 + id }));
  await run(solo({ perception: { fov: 360 } }, { agents, systems: withSystem(look) }), 1);
  expect(lists).toEqual([
    [1, 2],
    [0, 2],
    [0, 1],
  ]);
});

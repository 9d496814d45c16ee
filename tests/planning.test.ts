// What follows from the systems' declarations, and from each world's having a registry of its own.
import { describe, expect, test } from "vitest";
import { columnOf } from "../src/ecs/storage.ts";
import * as parvi from "../src/index.ts";
import { leadingTo } from "../src/simulation/edits/state-edits.ts";
import { changedInPlace, planStep } from "../src/simulation/stepping/plan.ts";
import { program } from "../src/systems/schedule.ts";
import { busyScene } from "./busy-scene.ts";
import { run, solo, start } from "./helpers.ts";

const { defineBehavior, defineComponent, defineSystem, Position } = parvi;
const BUILT_IN = [
  ...new Set(program.registry.schedule.filter(({ after }) => !after).map(({ name }) => name)),
];

let systems = 0;
function withSystem(run, more) {
  defineSystem({ name: `own${++systems}`, run, ...more });
  return { [`own${systems}`]: {} };
}

test("threads wait only where they must, and no stage of plain flocking needs a copy", async () => {
  const engine = await start("flock");
  await engine.step();
  const stages = [...planStep(engine.world)].filter(({ tasks }) => tasks);
  expect(stages.map(({ tasks }) => tasks.map(({ system }) => system.name).join(" "))).toEqual([
    "grid",
    "grid",
    "neighbors",
    expect.stringMatching(/^reset separation alignment cohesion .*limiter reset$/),
    "integrator border heading",
  ]);
  expect(stages.flatMap(changedInPlace)).toEqual([]);
});

test("every built-in system writes just what it declares", async () => {
  const scene = busyScene(200);
  scene.species.hawk.states = {
    a: { until: [leadingTo("b", { when: "seesPrey" })] },
    b: { maxSpeed: 99, behaviors: ["chase"] },
  };
  const engine = await start(scene);
  const { world } = engine;
  const copy = () =>
    new Map(
      world.components
        .filter(({ declaration }) => declaration)
        .map((each) => [each, each.columns.map((field) => String(columnOf(world, field).slice(0, 500)))]),
    );
  const seen = new Set();
  for (let step = 0; step < 3; step++) {
    await engine.step(step * 7);
    // The last pause comes after the births and deaths too.
    for (let before = copy(); engine.work(Infinity, true) && engine.pausedAfter; before = copy()) {
      const index = world.registry.schedule.findIndex(({ name }) => name === engine.pausedAfter);
      // Bookkeeping has no pause of its own.
      const ran = world.registry.schedule
        .slice(index)
        .filter((system, place) => place === 0 || system.essential);
      const changed = [...copy()]
        .filter(([each, columns]) => `${columns}` !== `${before.get(each)}`)
        .map(([each]) => each);
      expect(
        changed.filter((each) => !ran.some(({ writes }) => writes.includes(each))).map(({ name }) => name),
        engine.pausedAfter,
      ).toEqual([]);
      for (const { name } of changed) seen.add(name);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(["Position", "Velocity", "Heading", "PathProgress"]));
});

describe.each(BUILT_IN)("a system after %s", (after) => {
  const pair = {
    world: { width: 200, height: 200 },
    agents: [
      { species: "hawk", x: 50, y: 50, vx: 60 },
      { species: "boid", x: 53, y: 50 },
    ],
  };

  test("sees where this step began", async () => {
    const offsets = [];
    const systems = withSystem(
      (world) =>
        offsets.push([world.prey(world.entity(0))[0].dx, world.store(parvi.Previous).x[world.entity(0)]]),
      { after },
    );
    await run({ ...pair, species: { hawk: { hunts: ["boid"] }, boid: {} }, systems }, 3);
    expect(offsets).toEqual([
      [3, 50],
      [2, 51],
      [1, 52],
    ]);
  });

  if (BUILT_IN.indexOf(after) < BUILT_IN.indexOf("catching"))
    test("removes an agent, which is then neither caught nor arrives", async () => {
      const systems = withSystem((world) => world.remove(world.entity(1)), { after });
      const species = {
        hawk: { hunts: ["boid"], catch: { prey: "respawn" } },
        boid: { behaviors: { seek: { removeWithin: 9 } } },
      };
      const engine = await start({ ...pair, species, systems, targets: [{ x: 54, y: 50 }] });
      const events = [];
      for (const type of ["caught", "arrived", "removed"]) engine.on(type, () => events.push(type));
      await engine.step();
      expect([events, engine.stats().species.boid.caught]).toEqual([["removed"], 0]);
    });

  test("switches on a behavior that nobody had, to the effect that it has if somebody did", async () => {
    const systems = withSystem((world) => world.setBehavior(world.entity(0), "cohesion", true), { after });
    const first = async (behaviors) =>
      (
        await run(
          solo(
            {},
            {
              agents: [
                { x: 0, y: 0 },
                { x: 9, y: 0 },
                { x: 900, y: 900, behaviors },
              ],
              systems,
            },
          ),
          1,
        )
      ).agents[0];
    expect(await first([])).toEqual(await first(["cohesion"]));
  });
});

test("a step that fails keeps no component that it gave, and none is lost that it took", async () => {
  const Mark = defineComponent({ name: "mark", fields: { size: { default: 1, slider: [0, 9], help: "" } } });
  const fail = (world) => {
    world.removeComponent(world.entity(0), Mark);
    world.addComponent(world.entity(1), parvi.Solid);
    world.store(Position).x[world.entity(0, "targets")] = 1;
  };
  const engine = await start(
    solo(
      { behaviors: { followPath: {} } },
      {
        agents: [
          { x: 0, y: 0, components: { mark: { size: 7 } } },
          { x: 9, y: 0 },
        ],
        targets: [{ x: 5, y: 5 }],
        paths: [
          {
            points: [
              [0, 0],
              [900, 0],
            ],
          },
        ],
        systems: { ...withSystem(fail, { after: "grid" }), ...withSystem(() => null.oops) },
      },
    ),
  );
  const before = engine.snapshot();
  await expect(engine.step()).rejects.toThrow("failed");
  expect(engine.snapshot()).toEqual(before);
});

test.each(["wander", "alignment", "cohesion"])(
  "a lone seeker turns alike whether or not an agent far away has %s",
  async (name) => {
    const seeker = async (behaviors) =>
      (
        await run(
          solo(
            { minSpeed: 60 },
            {
              agents: [
                { x: 500, y: 500, vx: 60, behaviors: ["seek"] },
                { x: 9e4, y: 9e4, behaviors },
              ],
              targets: [{ x: 0, y: 500 }],
            },
          ),
          200,
        )
      ).agents[0];
    expect(await seeker([name])).toEqual(await seeker([]));
  },
);

test("a faint wish counts whether or not an agent far away has a heavy one", async () => {
  const behaviors = { seek: { weight: 1e-3, enabled: false }, flee: { weight: 1e5, enabled: false } };
  const seeker = async (others) =>
    (
      await run(
        solo(
          { combine: "direction", behaviors },
          {
            agents: [
              { x: 0, y: 0, behaviors: ["seek"] },
              { x: 9e4, y: 0, behaviors: others },
            ],
            targets: [{ x: 0, y: 500 }],
          },
        ),
        5,
      )
    ).agents[0];
  expect((await seeker(["flee"])).vy).toBeGreaterThan(9);
  expect(await seeker(["flee"])).toEqual(await seeker([]));
});

test("a definition reaches a running world, unless it would replace one that the world uses", async () => {
  const expected = await run("ecosystem", 20);
  const [ecosystem, other] = [await start("ecosystem"), await start(solo({}, { agents: [{ x: 0, y: 0 }] }))];
  await ecosystem.step(10);
  defineComponent({ name: "energy", fields: { joules: { default: 7, slider: [0, 9], help: "" } } });
  defineBehavior({ name: "herd", steer: (_agent, _parameters, force) => force.set(60, 0) });
  ecosystem.set("name", expected.name);
  await ecosystem.step(10);
  expect(ecosystem.snapshot()).toEqual(expected);
  other.update("agents", [0], { components: { energy: {} }, behaviors: ["herd"] });
  await other.step();
  expect(other.snapshot().agents).toMatchObject([{ vx: 1, components: { energy: { joules: 7 } } }]);
});

test.each(["turning", "heading", "emitters", "solid", "routes", "states"])(
  "a behavior called %s has a switch of its own, and runs once",
  async (name) => {
    defineBehavior({ name, steer: (_agent, _parameters, force) => force.set(60, 0) });
    let runs = 0;
    const counter = withSystem(() => runs++, { after: name });
    const speed = async (off) =>
      (
        await run(
          solo(
            { behaviors: { [name]: {} } },
            { agents: [{ x: 0, y: 0 }], systems: { ...counter, [off]: { enabled: false } } },
          ),
          1,
        )
      ).agents[0].vx;
    expect([await speed(name === "heading" ? "lure" : name), await speed(`behavior:${name}`), runs]).toEqual([
      1, 0, 2,
    ]);
  },
);

test("a disposed simulation keeps no scratch", async () => {
  const engine = await start(busyScene(200));
  await engine.step(2);
  const memory = new WeakRef(engine.world.memory);
  await engine.dispose();
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  const collect = (await import("node:vm")).runInNewContext("gc");
  await expect
    .poll(() => {
      collect();
      return memory.deref() === undefined;
    })
    .toBe(true);
});

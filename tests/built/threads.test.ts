// The thread count never changes a result, even when a worker fails.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { defineBehavior } from "../../dist/lib/index.js";
import { SORT_FROM } from "../../src/simulation/stepping/sort-by-cell.ts";
import { busyScene } from "../busy-scene.ts";
import { GRAVITY } from "../gravity.ts";
import { solo } from "../helpers.ts";
import { expectToResume } from "../saving.ts";
import { run, start } from "./library.ts";
import { scratchFolder } from "./processes.ts";

async function eventfulRun(options) {
  const engine = await start(busyScene(SORT_FROM + 1500), options);
  for (let round = 0; round < 6; round++) {
    await engine.step(17);
    engine.add({
      spawn: [{ species: "boid", count: 100 * 2 ** round }],
      obstacles: [{ x: 90 * round, y: 500 }],
    });
    engine.remove({ agents: [round, 50 + round], obstacles: [round] });
    engine.set("species.boid.maxSpeed", 150 + round);
  }
  await engine.step(5);
  expect(engine.threads).toBe(options.threads);
  return engine;
}

test("1, 2 and 3 threads give the same bits, with spawning, catching and removal going on", async () => {
  const alone = await eventfulRun({ threads: 1 });
  expect(alone.stats().species.boid.caught).toBeGreaterThan(50);
  expect(alone.world.sortCount).toBeGreaterThan(1);
  for (const options of [{ threads: 2 }, { threads: 3 }, { threads: 2, kernel: "scalar" }]) {
    const shared = await eventfulRun(options);
    expect(shared.stepper.pool.chunksDone).toBeGreaterThan(100);
    expect(
      JSON.stringify(shared.snapshot()) === JSON.stringify(alone.snapshot()),
      JSON.stringify(options),
    ).toBe(true);
  }
});

test("a small scene stays on one, and a large one takes more by itself", async () => {
  const engine = await start("flock", { threads: "auto" });
  expect(engine.threads).toBe(1);
  engine.add({ spawn: [{ count: 5000 }] });
  await engine.startThreads();
  expect(engine.threads).toBe(Math.min(engine.scaler.cores, 8));
});

async function survive(sabotage) {
  const notices = [];
  const engine = await start(busyScene(4000), { threads: 3, onNotice: (notice) => notices.push(notice) });
  await engine.step(10);
  sabotage(engine.stepper.pool);
  await engine.step(40);
  await expect.poll(() => engine.threads).toBe(1);
  await engine.step(10);
  expect(JSON.stringify(engine.snapshot()) === JSON.stringify(await run(busyScene(4000), 60))).toBe(true);
  return notices;
}

test("a worker that dies is reported, and the run goes on unchanged", async () => {
  const notices = await survive((pool) => setTimeout(() => pool.workers[0].stop(), 20));
  expect(notices).toEqual([expect.stringMatching(/worker thread failed \(it exited\).*one thread/)]);
});

test("so is one that throws halfway through a chunk", async () => {
  // Told that there is no obstacle index, a worker fails after it has already added some forces.
  const notices = await survive(({ workers }) => {
    for (const worker of workers) {
      const { post } = worker;
      worker.post = (update) => post({ ...update, shared: { ...update.shared, obstacles: null } });
    }
  });
  expect(notices).toEqual([expect.stringMatching(/worker thread failed \(TypeError/)]);
});

test("a user's own behavior works with any thread count", async () => {
  defineBehavior(GRAVITY);
  const scene = solo(
    { behaviors: { separation: {}, gravity: { jitter: true } } },
    { spawn: [{ count: 1500 }] },
  );
  expect(await run(scene, 30, { threads: 3 })).toEqual(await run(scene, 30));
});

test("murmuration on two threads: 900 steps, a save and 600 more equal 1,500", () =>
  expectToResume((scene) => start(scene, { threads: 2 }), "murmuration"));

const pluginOf = (name, steer) =>
  `data:text/javascript,${encodeURIComponent(
    `export default ({ defineBehavior, Mass }) => defineBehavior({ name: "${name}", steer(agent, _, force) { ${steer} } });`,
  )}`;
const using = (name) => solo({ behaviors: { couzin: {}, [name]: {} } }, { spawn: [{ count: 4000 }] });

test("workers run couzin and a plugin's behavior, to the same bits", async () => {
  const plugins = [
    pluginOf("huddle", "force.set(agent.flockmates().length * agent.read(Mass, 'value'), agent.random())"),
  ];
  const engine = await start(using("huddle"), { threads: 2, plugins });
  await engine.step(30);
  expect(
    engine.world.registry.schedule
      .filter((system) => ["couzin", "huddle"].includes(system.name))
      .map((system) => engine.stepper.pool.canRun(system)),
  ).toEqual([true, true]);
  expect(JSON.stringify(engine.snapshot()) === JSON.stringify(await run(using("huddle"), 30))).toBe(true);
});

test("a behavior that works only on the main thread goes on there", async () => {
  globalThis.breeze = { x: 7 };
  const plugins = [pluginOf("drift", "force.set(globalThis.breeze.x, 0)")];
  const engine = await start(using("drift"), { threads: 2, plugins });
  await engine.step(30);
  expect(engine.threads).toBe(2);
  expect(JSON.stringify(engine.snapshot()) === JSON.stringify(await run(using("drift"), 30))).toBe(true);
});

test("a behavior's fault names the same agent on any thread count, and costs no thread", async () => {
  const plugins = [pluginOf("faulty", "force.set(agent.time > 0.1 && agent.id % 500 === 499 ? NaN : 0, 0)")];
  for (const threads of [1, 2]) {
    const engine = await start(using("faulty"), { threads, plugins });
    await expect(engine.step(30)).rejects.toThrow('"faulty" gave agent 499 the force');
    engine.set("species.boid.behaviors.faulty.enabled", false);
    await engine.step(3);
    expect(engine.threads).toBe(threads);
  }
});

test("a system that writes only its own agents runs on workers, and is done again if one of them fails", async () => {
  const plugin = `export default ({ defineComponent, defineSystem }) => {
    const Age = defineComponent({ name: "age", fields: { steps: { default: 0, slider: [0, 9], help: "" } } });
    defineSystem({ name: "aging", query: [Age], writesOwn: [Age], run(world, agents) {
      const { steps } = world.store(Age);
      for (const agent of agents) steps[agent] += 1 + 0 * world.flockmates(agent).length;
      if (world.time > 0.5) globalThis.onlyHere.length;
    } });
  };`;
  globalThis.onlyHere = [];
  const scene = solo({ components: { age: {} } }, { spawn: [{ count: 4000 }], systems: { aging: {} } });
  const engine = await start(scene, {
    threads: 2,
    plugins: [`data:text/javascript,${encodeURIComponent(plugin)}`],
  });
  const isShared = () =>
    engine.stepper.pool.canRun(engine.world.registry.schedule.find(({ name }) => name === "aging"));
  await engine.step(20);
  expect(isShared()).toBe(true);
  while (isShared()) await engine.step();
  const { step, agents } = engine.snapshot();
  expect([engine.threads, new Set(agents.map(({ components }) => components.age.steps))]).toEqual([
    2,
    new Set([step]),
  ]);
});

test.each([
  ["plugin", "pushA"],
  ["helper", "pushB"],
])("a %s that changes on disk after it was loaded changes no result", async (file, name) => {
  const folder = scratchFolder();
  const texts = {
    plugin: `import { Y } from "./helper.mjs"; const X = 60;
      export default ({ defineBehavior }) => defineBehavior({ name: "${name}", steer: (_, __, force) => force.set(X, Y) });`,
    helper: "export const Y = 60;",
  };
  for (const [each, text] of Object.entries(texts)) writeFileSync(join(folder, `${each}.mjs`), text);
  const plugins = [join(folder, "plugin.mjs")];
  const isShared = async () => {
    const engine = await start(using(name), { threads: 2, plugins });
    await engine.step(30);
    expect(JSON.stringify(engine.snapshot()) === JSON.stringify(await run(using(name), 30))).toBe(true);
    return engine.stepper.pool.canRun(engine.world.registry.schedule.find((system) => system.name === name));
  };
  expect(await isShared()).toBe(true);
  writeFileSync(join(folder, `${file}.mjs`), texts[file].replace("60", "90"));
  expect(await isShared()).toBe(false);
});

test.each(["turning", "heading"])(
  "a plugin's behavior called %s gives the same bits on any thread count",
  async (name) => {
    const plugins = [pluginOf(name, "force.set(agent.random(), 9)")];
    const scene = { ...using(name), species: { boid: { maxTurnRate: 90, behaviors: { [name]: {} } } } };
    expect(
      JSON.stringify(await run(scene, 20, { threads: 2, plugins })) === JSON.stringify(await run(scene, 20)),
    ).toBe(true);
  },
);

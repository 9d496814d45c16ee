// The thread count never changes a result, even when a worker fails.
import { expect, test } from "vitest";
import { defineBehavior } from "../../dist/lib/index.js";
import { SORT_FROM } from "../../src/simulation/stepping/sort-by-cell.ts";
import { busyScene } from "../busy-scene.ts";
import { GRAVITY } from "../gravity.ts";
import { solo } from "../helpers.ts";
import { expectToResume } from "../saving.ts";
import { run, start } from "./library.ts";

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
      worker.post = (update) => post({ ...update, conditions: { ...update.conditions, obstacles: null } });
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
  expect(engine.stepper.plan.deciding.some(({ mainThreadOnly }) => mainThreadOnly)).toBe(false);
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

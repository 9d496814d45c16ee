// Ways to time things side by side.
import { fork } from "node:child_process";
import { once } from "node:events";
import { benchmarkScene } from "../dist/lib/scenes/benchmark-scene.js";
import { createEngine } from "../dist/lib/simulation/create.js";
import { median } from "../dist/lib/simulation/reports/benchmark.js";

export function startBenchmark(count, options = {}, change = () => {}) {
  const scene = benchmarkScene(count);
  change(scene);
  return createEngine(scene, { threads: 1, ...options });
}

/** A function that takes one step, and returns its time or one system's share of that. */
export function stepperOf(engine, system) {
  return () => {
    engine.stepper.timings.clear();
    const time = timed(() => engine.work(Infinity));
    return system ? engine.stepper.timings.get(system) : time;
  };
}

/** Starts one of `PEERS`. Its `step` takes one step and resolves to the time. */
export async function startPeer(name, ...inputs) {
  const child = fork(new URL("peer-process.js", import.meta.url));
  child.on("exit", (code) => code && process.exit(code));
  const ask = async (message) => {
    child.send(message);
    return (await once(child, "message"))[0];
  };
  await ask({ name, inputs });
  return { step: () => ask("step"), positions: () => ask("positions"), stop: () => child.kill() };
}

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * Each contender's median time. They take turns, so that a slow spell of the machine falls on all alike,
 * and each turn starts with a step that is not counted, to get its own data back into the caches.
 */
export async function race(contenders, rounds = 8, stepsInATurn = 3) {
  const times = Object.values(contenders).map(() => []);
  for (let round = -1; round < rounds; round++) {
    for (const [index, step] of Object.values(contenders).entries()) {
      await step();
      for (let turn = 0; turn < stepsInATurn; turn++) {
        const time = await step();
        if (round >= 0) times[index].push(time);
      }
    }
  }
  return Object.fromEntries(Object.keys(contenders).map((name, index) => [name, median(times[index])]));
}

/** Races whole steps of some simulations, and disposes of them. */
export async function raceEngines(engines, rounds) {
  const times = await race(
    Object.fromEntries(Object.entries(engines).map(([name, engine]) => [name, stepperOf(engine)])),
    rounds,
  );
  for (const engine of Object.values(engines)) await engine.dispose();
  return times;
}

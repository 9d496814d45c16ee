/** Times the benchmark scene, for `parvi bench`, `npm run bench` and the page's Benchmark folder. */

import type { Engine } from "../engine.ts";
import { yieldToEventLoop } from "../threads/platform.ts";
import { csvRow } from "./csv.ts";

/** The steps after which the benchmark scene counts as settled into flocks. */
export const SETTLING_STEPS = 600;
/** A step must fit in this for 60 of them a second. */
export const REAL_TIME_MS = 1000 / 60;
/** The first steps of a new world sort it in memory and warm the caches. */
const WARM_UP_STEPS = 3;
const TIMED_STEPS = 15;

export interface Measurement {
  count: number;
  threads: number;
  kernel: string;
  /** The median step, in milliseconds. */
  stepMs: number;
  /** Each system's median time in a step. */
  systemMs: Record<string, number>;
  /** The same after `SETTLING_STEPS`. */
  settledMs?: number;
  /** To upload and draw a frame, where there is a view. */
  drawMs?: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

/** Times the next few steps. The pauses that keep a page alive are not counted. */
export async function timeSteps(engine: Engine, signal?: AbortSignal): Promise<Measurement> {
  const times: number[] = [];
  const timings: Map<string, number>[] = [];
  for (let step = -WARM_UP_STEPS; step < TIMED_STEPS; step++) {
    engine.stepper.timings.clear();
    let spent = 0;
    for (let isDone = false; !isDone; ) {
      signal?.throwIfAborted();
      const start = performance.now();
      isDone = engine.work(start + 50);
      spent += performance.now() - start;
      if (signal) await yieldToEventLoop();
    }
    if (step < 0) continue;
    times.push(spent);
    timings.push(new Map(engine.stepper.timings));
  }
  const systems = new Set(timings.flatMap((each) => [...each.keys()]));
  const systemMs = Object.fromEntries(
    [...systems].map((system) => [system, median(timings.map((each) => each.get(system) ?? 0))]),
  );
  const { threads, kernel } = engine;
  return { count: engine.world.counts.count, threads, kernel, stepMs: median(times), systemMs };
}

/** The largest count measured that holds 60 steps a second, or 0. */
export function largestInRealTime(measurements: readonly Measurement[]): number {
  return Math.max(0, ...measurements.map(({ count, stepMs }) => (stepMs <= REAL_TIME_MS ? count : 0)));
}

export function measurementsAsCsv(measurements: readonly Measurement[]): string {
  const systems = Object.keys(measurements[0]?.systemMs ?? {});
  const timed = ["step", "draw", ...systems].map((name) => `${name}Ms`);
  const rows = measurements.map(({ count, threads, kernel, stepMs, drawMs, systemMs }) => {
    const times = [stepMs, drawMs, ...systems.map((system) => systemMs[system])];
    return [count, threads, kernel, ...times.map((time) => time && Number(time.toFixed(4)))];
  });
  return [["count", "threads", "kernel", ...timed], ...rows].map(csvRow).join("");
}

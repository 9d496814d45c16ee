/** One of a sweep's threads: it is sent runs one at a time, and answers with their averaged statistics. */

import { parentPort, workerData } from "node:worker_threads";
import { isStepFailure, messageOf } from "../ecs/errors.ts";
import { SceneError } from "../index.ts";
import type { KernelName } from "../kernel/kernel.ts";
import { withValue } from "../scenes/paths.ts";
import { createEngine } from "../simulation/create.ts";
import { flatFigures } from "../simulation/reports/statistics.ts";
import { type Arrivals, dueArrivals } from "../tracks/arrivals.ts";

export interface SweepSetup {
  scene: unknown;
  steps: number;
  warmup: number;
  every: number;
  kernel: KernelName;
  /** Absolute paths. Each thread has definitions of its own, so each loads them. */
  plugins: string[];
  arrivals?: Arrivals;
  /** The `species.figure` whose every sample is wanted. */
  traced?: string;
}

/** The paths and values that make one run's scene. */
export type SweepTask = [path: string, value: unknown][];

export interface Outcome {
  /** By `species.figure`. A figure that never had a value is left out. */
  figures: Map<string, number>;
  /** The samples in which the traced figure had a value. */
  trace: [secondsFromStart: number, value: number][];
  /** About the scene as the run began, and any notices since. */
  warnings: string[];
}

export type SweepResult = Outcome | { error: string };

/** Each refusal of the SIMD kernel's memory costs several garbage collections, so a thread gives up asking. */
const MAX_REFUSALS = 5;
let refusalsInARow = 0;

/** Catches and entries, of which the last sample is the one that matters. */
export function isRunningTotal(figure: string): boolean {
  return /^caught$|^zones\..*\.entered$/s.test(figure);
}

async function average(setup: SweepSetup, task: SweepTask): Promise<Outcome> {
  const { scene, steps, warmup, every, kernel, plugins, arrivals, traced } = setup;
  const changed = task.reduce((current, [path, value]) => withValue(current, path, value), scene);
  const warnings: string[] = [];
  const onNotice = (notice: string): void => void warnings.push(notice);
  const tried = refusalsInARow < MAX_REFUSALS ? kernel : "scalar";
  const simulation = await createEngine(changed, {
    threads: 1,
    kernel: tried,
    plugins,
    onNotice,
  });
  refusalsInARow = simulation.kernel === kernel ? 0 : refusalsInARow + 1;
  const { step: firstStep, time: startTime } = simulation.world;
  const admit = (): void => {
    const agents = arrivals ? dueArrivals(arrivals, simulation.world, simulation.world.step - firstStep) : [];
    if (agents.length > 0) simulation.add({ agents });
  };
  const advance = async (count: number): Promise<void> => {
    if (!arrivals) return simulation.step(count);
    for (let done = 0; done < count; done++) await simulation.step().then(admit);
  };
  admit();
  warnings.push(...simulation.warnings());
  const trace: Outcome["trace"] = [];
  const totals = new Map<string, { sum: number; samples: number }>();
  // Counted back from the end, so that the last step is always a sample.
  const first = steps - Math.max(Math.ceil((steps - warmup) / every) - 1, 0) * every;
  for (let step = first; step <= steps; step += every) {
    await advance(step === first ? first : every);
    for (const [species, stats] of Object.entries(simulation.stats().species)) {
      for (const [figure, value] of flatFigures(stats)) {
        const key = `${species}.${figure}`;
        if (key === traced && value !== null) trace.push([simulation.time - startTime, value]);
        const { sum, samples } = (!isRunningTotal(figure) && totals.get(key)) || {
          sum: 0,
          samples: 0,
        };
        if (value !== null) totals.set(key, { sum: sum + value, samples: samples + 1 });
      }
    }
  }
  await simulation.dispose();
  return {
    figures: new Map([...totals].map(([key, { sum, samples }]) => [key, sum / samples])),
    trace,
    warnings,
  };
}

export async function attempt(setup: SweepSetup, task: SweepTask): Promise<SweepResult> {
  try {
    return await average(setup, task);
  } catch (error) {
    if (!(error instanceof SceneError || isStepFailure(error))) throw error;
    return { error: messageOf(error) };
  }
}

parentPort?.on("message", async (task: SweepTask) =>
  parentPort?.postMessage(await attempt(workerData, task)),
);

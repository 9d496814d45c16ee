import { isStepFailure, messageOf, SceneError } from "../ecs/errors.ts";
import { evalPolicy } from "../ecs/eval-policy.ts";
import type { KernelName } from "../kernel/kernel.ts";
import { createEngine } from "../simulation/create.ts";
import type { Engine } from "../simulation/engine.ts";
import { flatFigures } from "../simulation/reports/statistics.ts";
import { type Arrivals, dueArrivals, hasLaterArrivals } from "../tracks/arrivals.ts";
import { isRunningTotal } from "./figures.ts";
import { type Changes, withChanges, withoutNoise } from "./plan.ts";
import { isMet, type StopCondition } from "./stop-condition.ts";
/** One run of a sweep, which gives its averaged statistics. The command line and the page share it. */

export interface SweepSetup {
  scene: unknown;
  steps: number;
  warmup: number;
  every: number;
  kernel: KernelName;
  /** Absolute paths or URLs. Each thread has definitions of its own, so each loads them. */
  plugins: string[];
  arrivals?: Arrivals;
  /** The `species.figure` whose every sample is wanted. */
  traced?: string;
  until?: StopCondition;
}

export interface Outcome {
  /** By `species.figure`. A figure that never had a value is left out. */
  figures: Map<string, number>;
  /** The simulated time at which the stop condition was met, if it was. */
  time?: number;
  /** The samples in which the traced figure had a value. */
  trace: [secondsFromStart: number, value: number][];
  /** About the scene as the run began, and any notices since. */
  warnings: string[];
}

export type SweepResult = Outcome | { error: string };

/** Each refusal of the SIMD kernel's memory costs several garbage collections, so a thread gives up asking. */
const MAX_REFUSALS = 5;

let refusalsInARow = 0;

async function average(setup: SweepSetup, changes: Changes, between?: () => unknown): Promise<Outcome> {
  const { scene, kernel, plugins } = setup;

  const warnings: string[] = [];
  const onNotice = (notice: string): void => void warnings.push(notice);
  const tried = evalPolicy() && refusalsInARow < MAX_REFUSALS ? kernel : "scalar";
  const simulation = await createEngine(withChanges(scene, changes), {
    threads: 1,
    kernel: tried,
    plugins,
    onNotice,
  });
  refusalsInARow = simulation.kernel === kernel ? 0 : refusalsInARow + 1;
  try {
    return await sample(simulation, setup, warnings, between);
  } finally {
    await simulation.dispose();
  }
}

async function sample(
  simulation: Engine,
  setup: SweepSetup,
  warnings: string[],
  between?: () => unknown,
): Promise<Outcome> {
  const { steps, warmup, every, arrivals, traced, until } = setup;
  const { step: firstStep, time: startTime } = simulation.world;
  let time: number | undefined;
  const check = (): void => {
    const { world } = simulation;
    const stepsTaken = world.step - firstStep;
    const agents = arrivals ? dueArrivals(arrivals, world, stepsTaken) : [];
    if (agents.length > 0) simulation.add({ agents });
    if (until && isMet(world, until, arrivals && hasLaterArrivals(arrivals, world, stepsTaken)))
      time = withoutNoise(world.time, world.time);
  };
  const advance = async (count: number): Promise<void> => {
    if (!arrivals && !until && !between) return simulation.step(count);
    for (let done = 0; done < count && time === undefined; done++) {
      await simulation.step();
      check();
      await between?.();
    }
  };
  check();
  if (time !== undefined) warnings.push("The stop condition is met at the start.");
  warnings.push(...simulation.warnings());
  const trace: Outcome["trace"] = [];
  const totals = new Map<string, { sum: number; samples: number }>();
  // Counted back from the end, so that the last step is always a sample.
  const first = steps - Math.max(Math.ceil((steps - warmup) / every) - 1, 0) * every;
  for (let step = first; step <= steps && (time === undefined || step === first); step += every) {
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

  return {
    figures: new Map([...totals].map(([key, { sum, samples }]) => [key, sum / samples])),
    time,
    trace,
    warnings,
  };
}

/** `between` is awaited after each step. It may throw, to end the run. */
export async function attempt(
  setup: SweepSetup,
  changes: Changes,
  between?: () => unknown,
): Promise<SweepResult> {
  try {
    return await average(setup, changes, between);
  } catch (error) {
    if (!(error instanceof SceneError || isStepFailure(error))) throw error;
    return { error: messageOf(error) };
  }
}

/** A run that may stop at any time has no steady state to wait for. */
export function defaultWarmup(steps: number, mayStop: boolean): number {
  return mayStop ? 0 : Math.floor(steps / 2);
}

export const DEFAULT_EVERY = 10;

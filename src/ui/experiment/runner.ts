/** Does a sweep's runs in workers, or where there can be none, on this thread between frames. */

import { SceneError, unlessThrown } from "../../ecs/errors.ts";
import { evalPolicy } from "../../ecs/eval-policy.ts";
import { type Changes, changesOf } from "../../experiments/plan.ts";
import type { Sweep } from "../../experiments/prepare.ts";
import { attempt, type Outcome, type SweepResult, type SweepSetup } from "../../experiments/run.ts";
import { clamp } from "../../math/plane.ts";
import { SHIPPED_REGISTRY } from "../../plugins/shipped/index.ts";
import { pluginOf } from "../../simulation/plugin-origins.ts";
import { yieldToEventLoop } from "../../simulation/threads/platform.ts";
import type { Registry } from "../../world/world.ts";

const MAX_WORKERS = 8;
const SLICE_MS = 6;

/** The plugins that give a worker the page's definitions. Undefined if some were made in the console. */
function pluginsOf({ definitions }: Registry): string[] | undefined {
  const own = definitions.filter((each) => !SHIPPED_REGISTRY.definitions.includes(each));
  return own.every(pluginOf) ? [...new Set(own.flatMap((each) => pluginOf(each)?.url ?? []))] : undefined;
}

function runHere(setup: SweepSetup, changes: Changes, signal: AbortSignal): Promise<SweepResult> {
  let deadline = 0;
  return attempt({ ...setup, plugins: [] }, changes, async () => {
    signal.throwIfAborted();
    if (performance.now() < deadline) return;
    await yieldToEventLoop();
    deadline = performance.now() + SLICE_MS;
  });
}

/** Undefined if the worker cannot run, or was stopped. */
function runIn(
  worker: Worker,
  setup: SweepSetup,
  changes: Changes,
  signal: AbortSignal,
): Promise<SweepResult | undefined> {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(undefined);
    };
    signal.addEventListener("abort", () => resolve(undefined));
    worker.postMessage([setup, changes, evalPolicy()]);
  });
}

function startWorker(): Worker | undefined {
  return unlessThrown(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
}

/** Every value gets its first seed before any gets its second, so that the whole curve shows early. */
export async function runSweep(
  sweep: Sweep,
  registry: Registry,
  signal: AbortSignal,
  onResult: (index: number, outcome: Outcome) => void,
): Promise<void> {
  const { runs, variables, seed } = sweep;
  const plugins = pluginsOf(registry);
  const setup = { ...sweep.setup, plugins: plugins ?? [] };
  const waiting = [...runs.keys()].sort((first, second) => runs[first].seedOffset - runs[second].seedOffset);
  const work = async (_: unknown, lane: number): Promise<void> => {
    let worker = plugins && startWorker();
    try {
      for (let index = waiting.shift(); index !== undefined && !signal.aborted; index = waiting.shift()) {
        const changes = changesOf(variables, runs[index], seed);
        let result = worker && (await runIn(worker, setup, changes, signal));
        if (signal.aborted) return;
        if (!result) {
          worker = void worker?.terminate();
          // This thread takes one run at a time.
          if (lane > 0) return void waiting.unshift(index);
          result = await runHere(setup, changes, signal);
        }
        if ("error" in result) throw new SceneError(result.error, [], `run ${runs[index].number}`);
        onResult(index, result);
      }
    } finally {
      worker?.terminate();
    }
  };
  // One core is left to the page.
  const count = clamp(navigator.hardwareConcurrency - 1, 1, Math.min(MAX_WORKERS, runs.length));
  await Promise.all(Array.from({ length: count }, work));
  if (waiting.length > 0 && !signal.aborted) await work(undefined, 0);
}

import { Worker } from "node:worker_threads";
import { messageOf } from "../ecs/errors.ts";
import type { Changes, PlannedRun } from "../experiments/plan.ts";
import { attempt, type SweepResult, type SweepSetup } from "../experiments/run.ts";
import { countThreadsThatFit, yieldToEventLoop } from "../simulation/threads/platform.ts";
import { tooManyThreads } from "../simulation/threads/scaler.ts";

/** Shares a sweep's runs among threads. */

const WORKER = new URL("./sweep-worker.js", import.meta.url);

/** A run whose thread died, and how. */
export interface Loss {
  lost: string;
}

/** A thread that is started again after it has died. */
class SweepThread {
  private worker: Worker | undefined;
  private answer: ((result: SweepResult | Loss) => void) | undefined;

  constructor(private readonly setup: SweepSetup) {}

  run(changes: Changes): Promise<SweepResult | Loss> {
    this.worker ??= this.start();
    this.worker.postMessage(changes);
    return new Promise((resolve) => {
      this.answer = resolve;
    });
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(WORKER, { workerData: this.setup });
    let cause: string | undefined;
    worker.on("message", (result: SweepResult) => this.answer?.(result));
    worker.on("error", (error) => {
      cause = messageOf(error);
    });
    worker.on("exit", (code) => {
      this.worker = undefined;
      this.answer?.({ lost: cause ?? `its thread exited with code ${code}` });
    });
    return worker;
  }
}

export async function runAll(
  setup: SweepSetup,
  runs: readonly PlannedRun[],
  changesFor: (run: PlannedRun) => Changes,
  threads: number,
  onResult: (index: number, outcome: SweepResult | Loss) => Promise<unknown>,
): Promise<void> {
  const wanted = Math.min(threads, runs.length);
  // This thread only waits, unless it is to be the only one.
  const room = (await countThreadsThatFit()) - 1;
  const count = Math.min(wanted, Math.max(room, 1));
  if (count < wanted) console.error(tooManyThreads(wanted, count));
  let next = 0;
  const work = async (): Promise<void> => {
    const thread = count > 1 ? new SweepThread(setup) : undefined;
    while (next < runs.length) {
      const index = next++;
      const changes = changesFor(runs[index]);
      const result = await (thread?.run(changes) ?? attempt(setup, changes));
      await onResult(index, result);
      await yieldToEventLoop();
    }
    await thread?.stop();
  };
  await Promise.all(Array.from({ length: count }, work));
}

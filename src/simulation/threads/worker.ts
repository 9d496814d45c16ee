/** A worker thread: it runs the very same passes as the main thread, over the same memory. */

import type { Kernel, KernelName } from "../../kernel/kernel.ts";
import { loadKernel } from "../../kernel/simd.ts";
import type { RangePass } from "../../world/system.ts";
import type { World } from "../../world/world.ts";
import { compileRules } from "../derived/rules.ts";
import { sharablePasses } from "../stepping/stages.ts";
import { connectToMain } from "./platform.ts";
import { type Lesson, learn } from "./plugin-modules.ts";
import { claimChunk, clockOf, postFailure, QueueField, unclaimed, type WorkerUpdate } from "./work-queue.ts";

/** The next stage is usually microseconds away, and waking from sleep takes longer than that. */
const SPINS_BEFORE_SLEEP = 20_000;
const SPINS_ON_STANDBY = 500_000;

let passes = new Map<string, RangePass>();
const known: Partial<World> = {};
let world: World;
let queue: Int32Array;
let jobs: RangePass[][] = [];

function applyUpdate(update: WorkerUpdate, kernels: Record<KernelName, Kernel>): void {
  queue = update.queue ?? queue;
  if (update.kernel) known.kernel = kernels[update.kernel];
  if (update.storage) Object.assign(known, update.storage, Object.fromEntries(update.storage.stores));
  const { settings, rules } = Object.assign(known, update.conditions);
  if (settings && !rules?.matches(settings)) known.rules = compileRules(settings);
  // A copy, because an object that got its properties one by one is slow to read.
  world = { ...known, thread: update.thread, step: 0, time: 0.5 } as World;
  jobs = update.jobs?.map((keys) => keys.map((key) => passes.get(key) as RangePass)) ?? jobs;
}

/** Works on jobs until there is a newer update to fetch. */
function serve(update: number): void {
  const clock = clockOf(queue);
  for (let spins = 0; ; spins++) {
    const offer = Atomics.load(queue, QueueField.offer);
    if (Atomics.load(queue, QueueField.update) !== update) return;
    if (unclaimed(offer) === 0 || !claimChunk(queue, update)) {
      if (spins > (Atomics.load(queue, QueueField.standBy) ? SPINS_ON_STANDBY : SPINS_BEFORE_SLEEP))
        Atomics.wait(queue, QueueField.offer, offer);
      continue;
    }
    const size = queue[QueueField.chunkSize];
    const chunks = queue[QueueField.chunks];
    const from = (chunks - 1 - Atomics.add(queue, QueueField.back, 1)) * size;
    world.step = clock[0];
    world.time = clock[1];
    try {
      for (const pass of jobs[queue[QueueField.job]])
        pass.run(world, from, Math.min(from + size, world.counts.count));
    } catch (error) {
      postFailure(queue, String(error));
    }
    if (Atomics.add(queue, QueueField.finished, 1) + 1 === chunks) Atomics.notify(queue, QueueField.finished);
    spins = 0;
  }
}

async function start(): Promise<void> {
  const main = await connectToMain();
  const kernels = { simd: await loadKernel("simd"), scalar: await loadKernel("scalar") };
  main.listen<WorkerUpdate | Lesson[]>((message) => {
    if (Array.isArray(message))
      return void learn(message).then((unknown) => {
        passes = sharablePasses();
        main.post(unknown);
      });
    applyUpdate(message, kernels);
    serve(message.number);
  });
  main.post("ready");
}

void start();

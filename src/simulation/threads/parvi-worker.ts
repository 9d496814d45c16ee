/**
 * `parvi/worker`: it runs the very same passes as the main thread, over the same memory. A bundler that does not follow
 * workers leaves the library to look for this name beside the bundle, so it is one that no other file will have.
 */

import { restrictEval } from "../../ecs/eval-policy.ts";
import { matching } from "../../ecs/query.ts";
import { scalarKernel } from "../../kernel/scalar.ts";
import { simdKernel } from "../../kernel/simd.ts";
import type { Need, World } from "../../world/world.ts";
import { refreshRules } from "../derived/rules.ts";
import { keyOf, type Task } from "../stepping/plan.ts";
import { loadRegistry, type Source } from "./plugin-modules.ts";
import { connectToMain } from "./thread.ts";
import { claimChunk, clockOf, postFailure, QueueField, unclaimed, type WorkerUpdate } from "./work-queue.ts";

/** The next stage is usually microseconds away, and waking from sleep takes longer than that. */
const SPINS_BEFORE_SLEEP = 20_000;
const SPINS_ON_STANDBY = 500_000;

const tasks = new Map<string, Omit<Task, "key">>();
const known: Partial<World<Need>> = { scratch: [] };
let world: World<Need>;
let queue: Int32Array;
let jobs: Omit<Task, "key">[][] = [];

function applyUpdate(update: WorkerUpdate): void {
  queue = update.queue ?? queue;
  restrictEval(update.evalPolicy);
  if (update.kernel) known.kernel = update.kernel === "scalar" ? scalarKernel : simdKernel(update.kernel);
  if (update.storage) Object.assign(known, update.storage, Object.fromEntries(update.storage.stores));
  refreshRules(Object.assign(known, update.shared) as World);
  // A copy, because an object that got its properties one by one is slow to read.
  world = { ...known, thread: update.thread, step: 0, time: 0.5 } as World<Need>;
  jobs = update.jobs?.map((keys) => keys.map((key) => tasks.get(key) as Task)) ?? jobs;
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
      const to = Math.min(from + size, world.counts.count);
      const agents = world.agents.subarray(from, to);
      for (const { system, pass } of jobs[queue[QueueField.job]])
        pass.run(world, matching(world, system.query, agents), from, to);
    } catch (error) {
      postFailure(queue, String(error));
    }
    if (Atomics.add(queue, QueueField.finished, 1) + 1 === chunks) Atomics.notify(queue, QueueField.finished);
    spins = 0;
  }
}

async function start(): Promise<void> {
  const main = await connectToMain();
  main.listen<WorkerUpdate | Source[]>((message) => {
    if (Array.isArray(message))
      return void loadRegistry(message).then(({ registry, missing }) => {
        known.registry = registry;
        for (const system of registry.schedule)
          for (const isOn of [true, false])
            for (const [index, pass] of (isOn ? system.passes : (system.whenOff ?? [])).entries())
              if ("run" in pass) tasks.set(keyOf(system, isOn, index), { system, pass });
        main.post(missing);
      });
    applyUpdate(message);
    serve(message.number);
  });
  main.post("ready");
}

void start();

/** The main thread's side of the worker pool. `work-queue.ts` describes how work is divided. */

import { messageOf } from "../../ecs/errors.ts";
import { evalPolicy } from "../../ecs/eval-policy.ts";
import { type Need, type Registry, SHARED, type Shared, type System, type World } from "../../world/world.ts";
import { isNode } from "./platform.ts";
import { listSources } from "./plugin-modules.ts";
import { startThread, type Thread } from "./thread.ts";
import {
  claimChunk,
  clockOf,
  makeOffer,
  QUEUE_BYTES,
  QueueField,
  readFailure,
  type WorkerUpdate,
} from "./work-queue.ts";

/** A browser does not report a worker that has died. One that holds a chunk this long is taken for dead. */
const STALL_MS = 5000;
const START_MS = 20_000;
/** How long the workers that are left get to stop, after one has died. */
const STOPPING_MS = 250;
const SPINS = 2000;
const SLEEP_AFTER_MS = 0.3;

export class Pool {
  /** Why the pool gave up, once it has. */
  failure: string | undefined;
  /** How many chunks the workers have done. */
  chunksDone = 0;
  /** Settles once every worker is ready, or the pool has failed. */
  readonly started: Promise<void>;

  /** Whether users' code threw on a worker in the last job. From then on it stays on the main thread. */
  hasFallenBack = false;

  /** The names of the systems that some worker cannot run. */
  private readonly unknown = new Set<string>();
  private mayThrow = false;
  private keepsToBuiltIns = false;
  private readonly queue = new Int32Array(new SharedArrayBuffer(QUEUE_BYTES));
  private readonly clock = clockOf(this.queue);
  private readonly workers: Thread[] = [];
  private update = 0;
  private sent: Partial<World<Need>> = {};
  private jobs = new Map<string, number>();
  private progress = { finished: 0, at: 0 };
  private stopped: Promise<unknown> | undefined;
  private endStart = (): void => {};

  /** `threads` counts the main thread. */
  constructor(
    readonly threads: number,
    readonly registry: Registry,
    private readonly script: string | undefined,
    private readonly onFailure: (reason: string) => void,
  ) {
    this.started = this.start().catch((error: unknown) => this.fail(messageOf(error)));
  }

  private async start(): Promise<void> {
    let waiting = this.threads - 1;
    const ready = new Promise<void>((resolve) => {
      this.endStart = resolve;
    });
    // A worker says that it listens, is told where the definitions come from, and answers with what it could not load.
    const receive = (worker: Thread, message: unknown): void => {
      if (Array.isArray(message)) {
        for (const name of message) this.unknown.add(name);
        if (--waiting === 0) this.endStart();
      } else worker.post(listSources(this.registry));
    };
    for (let index = 1; index < this.threads && !this.stopped; index++) {
      const hear = (message: unknown): void => receive(worker, message);
      const worker: Thread = await startThread(this.script, hear, (reason) => this.fail(reason));
      if (this.stopped) await worker.stop();
      else this.workers.push(worker);
    }
    const timer = setTimeout(() => this.fail("it did not start"), START_MS);
    await ready;
    clearTimeout(timer);
    // A worker that is being stopped must keep the process alive until it has.
    if (!this.stopped) for (const worker of this.workers) worker.release();
  }

  canRun({ name, canFail }: System): boolean {
    return !canFail || !(this.keepsToBuiltIns || this.unknown.has(name));
  }

  /** Puts a stage up for all threads to claim chunks of. */
  offer(world: World<Need>, keys: string[], chunkSize: number, mayThrow = false): void {
    const { queue } = this;
    this.mayThrow = mayThrow;
    this.hasFallenBack = false;
    const job = this.updateWorkers(world, keys);
    const chunks = Math.ceil(world.counts.count / chunkSize);
    this.chunksDone += queue[QueueField.back];
    queue[QueueField.front] = queue[QueueField.back] = queue[QueueField.finished] = 0;
    queue[QueueField.chunks] = chunks;
    queue[QueueField.chunkSize] = chunkSize;
    queue[QueueField.job] = job;
    this.clock.set([world.step, world.time]);
    this.progress.finished = -1;
    Atomics.store(queue, QueueField.offer, makeOffer(this.update, chunks));
    Atomics.store(queue, QueueField.standBy, 0);
    Atomics.notify(queue, QueueField.offer);
  }

  /** Tells the workers what has changed, if anything, and returns the job's number. */
  private updateWorkers(world: World<Need>, keys: string[]): number {
    const { sent, queue } = this;
    const changes: Omit<WorkerUpdate, "number" | "thread" | "evalPolicy"> = {};
    if (this.update === 0) changes.queue = queue;
    if (sent.kernel !== world.kernel) changes.kernel = world.kernel.module ?? "scalar";
    const { memory, capacity, Id, agents, agentsById, stores, open } = world;
    if (sent.open !== open) changes.storage = { memory, capacity, Id, agents, agentsById, stores, open };
    const changed = SHARED.filter((key) => sent[key] !== world[key]);
    if (changed.length > 0)
      changes.shared = Object.fromEntries(changed.map((key) => [key, world[key]])) as Partial<Shared>;
    const name = keys.join();
    const job = this.jobs.get(name) ?? this.jobs.size;
    if (job === this.jobs.size)
      changes.jobs = [...this.jobs.set(name, job).keys()].map((joined) => joined.split(","));
    if (Object.keys(changes).length === 0) return job;

    const shared = Object.fromEntries(SHARED.map((key) => [key, world[key]]));
    this.sent = { kernel: world.kernel, open, ...shared };
    // The queue first: a worker that read the message before the queue had changed would go back to wait for more.
    Atomics.store(queue, QueueField.update, ++this.update);
    Atomics.store(queue, QueueField.offer, makeOffer(this.update, 0));
    Atomics.notify(queue, QueueField.offer);
    for (const [index, worker] of this.workers.entries())
      worker.post({ number: this.update, thread: index + 1, evalPolicy: evalPolicy(), ...changes });
    return job;
  }

  /** Keeps the workers awake until the next offer. One that sleeps may be woken on the main thread's own core. */
  standBy(isOn = true): void {
    Atomics.store(this.queue, QueueField.standBy, Number(isOn));
  }

  /** A chunk for the main thread, or -1. */
  claim(): number {
    return !this.failure && claimChunk(this.queue, this.update)
      ? Atomics.add(this.queue, QueueField.front, 1)
      : -1;
  }

  finishChunk(): void {
    Atomics.add(this.queue, QueueField.finished, 1);
  }

  /** Whether a worker may still be writing to the world. Waits a few microseconds for it to finish. */
  isBusy(): boolean {
    const { queue, progress } = this;
    let finished = Atomics.load(queue, QueueField.finished);
    for (let spins = 0; spins < SPINS && finished < queue[QueueField.chunks]; spins++)
      finished = Atomics.load(queue, QueueField.finished);
    if (finished === queue[QueueField.chunks]) {
      const failure = readFailure(queue);
      if (failure && this.mayThrow) this.fallBackToMainThread();
      else if (failure) this.fail(failure);
      return false;
    }
    const now = performance.now();
    if (this.failure) return now - progress.at < STOPPING_MS;
    if (finished !== progress.finished) Object.assign(progress, { finished, at: now });
    if (now - progress.at > STALL_MS) this.fail("it stopped answering");
    // The worker may be waiting for this very core. A page's main thread is not allowed to sleep.
    else if (isNode && now - progress.at > SLEEP_AFTER_MS)
      Atomics.wait(queue, QueueField.finished, finished, 1);
    return true;
  }

  private fallBackToMainThread(): void {
    Atomics.store(this.queue, QueueField.failure, 0);
    this.hasFallenBack = true;
    this.keepsToBuiltIns = true;
  }

  private fail(reason: string): void {
    if (this.stopped) return;
    this.failure = reason;
    this.progress.at = performance.now();
    void this.stop();
    this.onFailure(reason);
  }

  /** Resolves once no worker can write to the world any more. */
  async stop(): Promise<void> {
    this.endStart();
    // An update that never comes sends each worker back to its event loop.
    Atomics.store(this.queue, QueueField.update, -1);
    Atomics.store(this.queue, QueueField.offer, makeOffer(this.update + 1, 0));
    Atomics.notify(this.queue, QueueField.offer);
    this.stopped ??= Promise.all(this.workers.map((worker) => worker.stop()));
    await this.stopped;
  }
}

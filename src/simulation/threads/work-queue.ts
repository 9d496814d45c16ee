/**
 * The few shared integers through which threads divide a stage among themselves.
 *
 * The main thread posts a job, and every thread claims chunks of it until none is left. Nobody waits
 * for a worker that has claimed nothing, so one that is slow to start or to catch up merely helps less.
 */

import type { EvalPolicy } from "../../ecs/eval-policy.ts";
import type { Storage } from "../../ecs/storage.ts";
import type { Shared } from "../../world/world.ts";

/** Indexes into the queue. */
export const QueueField = {
  /** The update's number in the high bits, and the count of unclaimed chunks in the low `COUNT_BITS`. */
  offer: 0,
  update: 1,
  /** Chunks taken from each end. The main thread works from the front, so that its cache stays its own. */
  front: 2,
  back: 3,
  finished: 4,
  chunks: 5,
  chunkSize: 6,
  job: 7,
  /** The step and the time: two floats, which take up cells 8 to 11. */
  clock: 8,
  /** 1 while the main thread works alone on something that another job will follow at once. */
  standBy: 12,
  /** The length of a worker's error message, whose characters follow. */
  failure: 16,
} as const;

export const QUEUE_BYTES = 1024;
const COUNT_BITS = 20;
const COUNT_MASK = 2 ** COUNT_BITS - 1;

export function makeOffer(update: number, chunks: number): number {
  return (update << COUNT_BITS) | chunks;
}

export function unclaimed(offer: number): number {
  return offer & COUNT_MASK;
}

export function clockOf(queue: Int32Array): Float64Array {
  return new Float64Array(queue.buffer, QueueField.clock * 4, 2);
}

/**
 * Claims one chunk, or returns false if none is left or the job needs a later update.
 * The job cannot end until a claimed chunk is finished, so it is safe to read after this and not before.
 */
export function claimChunk(queue: Int32Array, update: number): boolean {
  for (;;) {
    const offer = Atomics.load(queue, QueueField.offer);
    if (unclaimed(offer) === 0 || offer !== makeOffer(update, unclaimed(offer))) return false;
    if (Atomics.compareExchange(queue, QueueField.offer, offer, offer - 1) === offer) return true;
  }
}

/** What has changed since the last update. It goes by message, since it is not all numbers. */
export interface WorkerUpdate {
  number: number;
  /** Which thread the receiver is. */
  thread: number;
  queue?: Int32Array;
  evalPolicy: EvalPolicy;
  kernel?: WebAssembly.Module | "scalar";
  storage?: Storage;
  shared?: Partial<Shared>;
  /** By job number: the keys of its passes. */
  jobs?: string[][];
}

/** Through the queue, because a main thread that is in the middle of a step reads no messages. */
export function postFailure(queue: Int32Array, message: string): void {
  const text = (message || "it threw an error").slice(0, queue.length - QueueField.failure - 1);
  for (let index = 0; index < text.length; index++)
    queue[QueueField.failure + 1 + index] = text.charCodeAt(index);
  Atomics.store(queue, QueueField.failure, text.length);
}

export function readFailure(queue: Int32Array): string | undefined {
  const length = Atomics.load(queue, QueueField.failure);
  return length === 0
    ? undefined
    : String.fromCharCode(...queue.subarray(QueueField.failure + 1, QueueField.failure + 1 + length));
}

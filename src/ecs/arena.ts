import { unlessThrown } from "./errors.ts";

/** One block of memory, cut into typed arrays. */

export type Column = Float32Array | Float64Array | Int32Array;

export interface ColumnType<T extends Column> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A `WebAssembly.Memory`, or a plain buffer where the SIMD kernel is not to run. */
export interface Memory {
  readonly buffer: ArrayBufferLike;
}

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;

/** Browsers allow shared memory only on cross-origin isolated pages. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== "undefined" && globalThis.crossOriginIsolated !== false;
}

/**
 * Memory that the SIMD kernel can run on, if there is any to be had: however small, each takes about 10 GB of address
 * space until it is collected. It never grows in place, so no view can be left on a detached buffer.
 */
export function allocateKernelMemory(bytes: number): Memory | undefined {
  // The kernel reads rows in pairs, so it may look just past the last one.
  const pages = Math.floor(bytes / PAGE_BYTES) + 1;
  return unlessThrown(
    () => new WebAssembly.Memory({ initial: pages, maximum: pages, shared: canShareMemory() }),
  );
}

/** A buffer that worker threads can read without a copy, where there can be any. */
export function allocateBuffer(bytes: number): ArrayBufferLike {
  return canShareMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export function sharedCopy<T extends Column>(Type: ColumnType<T>, values: ArrayLike<number>): T {
  const copy = new Type(allocateBuffer(values.length * Type.BYTES_PER_ELEMENT), 0, values.length);
  copy.set(values);
  return copy;
}

export class Arena {
  /** Bytes handed out so far. */
  size = 0;

  /** Without memory the arena only measures, and its arrays are empty. */
  constructor(private readonly memory?: Memory) {}

  take<T extends Column>(Type: ColumnType<T>, length: number): T {
    const offset = this.size;
    // An odd number of cache lines: columns a power of two apart would evict one another.
    const lines = Math.ceil((length * Type.BYTES_PER_ELEMENT) / CACHE_LINE_BYTES) | 1;
    this.size += lines * CACHE_LINE_BYTES;
    return this.memory ? new Type(this.memory.buffer, offset, length) : new Type(new ArrayBuffer(0), 0, 0);
  }
}

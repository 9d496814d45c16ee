/** Unpacks and compiles the SIMD kernel, once a program. Workers are sent the compiled module. */

import { canShareMemory } from "../ecs/arena.ts";
import { messageOf } from "../ecs/errors.ts";
import { evalPolicy } from "../ecs/eval-policy.ts";
import type { Kernel, KernelName } from "./kernel.ts";
import { scalarKernel } from "./scalar.ts";
import { simdKernel } from "./simd.ts";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The kernel of that name, or else the scalar one, and then `onFallback` is told why. */
export async function loadKernel(name: KernelName, onFallback?: (reason: string) => void): Promise<Kernel> {
  if (name === "scalar") return scalarKernel;
  try {
    if (!evalPolicy()) throw new Error("the option eval is false");
    compiled ??= compile();
    return simdKernel(await compiled);
  } catch (error) {
    const reason = messageOf(error);
    // Browsers' own words for this quote the whole policy.
    const isForbidden = /unsafe-eval|\bCSP\b/.test(reason);
    onFallback?.(isForbidden ? "the content security policy lacks 'wasm-unsafe-eval'" : reason);
    return scalarKernel;
  }
}

async function compile(): Promise<WebAssembly.Module> {
  // Gzip packs base64 a fifth better in a file of its own than among code.
  const { body, headForPrivateMemory, headForSharedMemory } = await import("./binary.generated.ts");
  const parts = [canShareMemory() ? headForSharedMemory : headForPrivateMemory, body];
  const [head, rest] = await Promise.all(parts.map(unpack));
  return WebAssembly.compile(Uint8Array.from([...head, ...rest]));
}

async function unpack(base64: string): Promise<number[]> {
  const { readable, writable } = new DecompressionStream("deflate");
  const writer = writable.getWriter();
  void writer.write(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
  void writer.close();
  // Not through a `Response`, which in Node loads an HTTP client that needs WebAssembly memory of its own.
  const reader = readable.getReader();
  let bytes: number[] = [];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
    bytes = [...bytes, ...chunk.value];
  return bytes;
}

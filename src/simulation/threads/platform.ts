/** The little that differs between Node and a browser. */

import { canShareMemory } from "../../ecs/arena.ts";
import { unlessThrown } from "../../ecs/errors.ts";

export const isNode = typeof process !== "undefined" && typeof process.versions?.node === "string";

/** Defined by scripts/build-standalone.js alone. */
declare const PARVI_STANDALONE: true | undefined;
/** Whether this is the page of an exported HTML file, which has no other file to load. */
export const isStandalone = typeof PARVI_STANDALONE !== "undefined";

/** Through a variable, so that a bundler leaves the import alone. */
export function importFromNode<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

type NodeFiles = typeof import("node:fs");

export async function countCores(): Promise<number> {
  if (!isNode) return globalThis.navigator?.hardwareConcurrency ?? 1;
  return (await importFromNode<typeof import("node:os")>("node:os")).availableParallelism();
}

/** A Node worker reserves about 700 MB for code and stacks, and its heap needs some more. */
const ADDRESS_BYTES_FOR_A_THREAD = 2 ** 30;

/** Under `ulimit -v`, counting this one. It has to be known beforehand: a worker that does not fit ends the process. */
export async function countThreadsThatFit(): Promise<number> {
  if (!isNode || process.platform !== "linux") return Infinity;
  const { readFileSync } = await importFromNode<NodeFiles>("node:fs");
  const read = (file: string, pattern: RegExp): number =>
    Number(unlessThrown(() => pattern.exec(readFileSync(file, "utf8"))?.[1]));
  const limit = read("/proc/self/limits", /^Max address space +(\d+)/m);
  const free = limit - 1024 * read("/proc/self/status", /^VmSize:\s+(\d+)/m);
  return Number.isNaN(free) ? Infinity : Math.max(Math.floor(free / ADDRESS_BYTES_FOR_A_THREAD), 1);
}

/** A relative address starts from the page, or in Node from the working folder. */
export async function absoluteUrl(address: string | URL): Promise<string> {
  // A scheme has at least two letters, and a Windows drive only one.
  if (!isNode || address instanceof URL || /^[a-z][a-z\d+.-]+:/i.test(address))
    return new URL(address, globalThis.location?.href).href;
  return (await importFromNode<typeof import("node:url")>("node:url")).pathToFileURL(address).href;
}

/** Why there can be no threads here, if there cannot. */
export function whyNoThreads(): string | undefined {
  if (isStandalone) return "an exported file has no workers";
  if (!canShareMemory())
    return "the page was served without the COOP and COEP headers that shared memory needs";
  return isNode || typeof Worker !== "undefined" ? undefined : "this platform has no workers";
}

/** Lets waiting events run, without the 4 ms that a browser adds to `setTimeout`. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    if (isNode) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

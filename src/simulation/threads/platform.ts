/** The little that differs between threads in Node and in a browser. */

import { canShareMemory } from "../../ecs/arena.ts";
import { unlessThrown } from "../../ecs/errors.ts";

export interface Thread {
  post(message: unknown): void;
  /** Stops it from keeping a Node process alive. */
  release(): void;
  stop(): Promise<unknown>;
}

export interface Port {
  post(message: unknown): void;
  listen<Message>(receive: (message: Message) => void): void;
}

export const isNode = typeof process !== "undefined" && typeof process.versions?.node === "string";

/** Defined by scripts/build-standalone.js alone. */
declare const PARVI_STANDALONE: true | undefined;
/** Whether this is the page of an exported HTML file, which has no other file to load. */
export const isStandalone = typeof PARVI_STANDALONE !== "undefined";

/** Through a variable, so that a bundler leaves the import alone. */
function importFromNode<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

type NodeFiles = typeof import("node:fs");
type NodeThreads = typeof import("node:worker_threads");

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

export async function readText(url: string): Promise<string | undefined> {
  if (isNode) return (await importFromNode<NodeFiles>("node:fs")).promises.readFile(new URL(url), "utf8");
  const response = await fetch(url);
  return response.ok ? response.text() : undefined;
}

/** Why there can be no threads here, if there cannot. */
export function whyNoThreads(): string | undefined {
  if (isStandalone) return "an exported file has no workers";
  if (!canShareMemory())
    return "the page was served without the COOP and COEP headers that shared memory needs";
  return isNode || typeof Worker !== "undefined" ? undefined : "this platform has no workers";
}

const NOT_LOADED =
  'its script did not load: bundle "parvi/worker", and give its address as the worker option';

function startUsualWorker(): Worker {
  try {
    // Vite and webpack look for these very words, and bundle the file that they name.
    return new Worker(new URL("./parvi-worker.js", import.meta.url), { type: "module" });
  } catch (error) {
    // A bundle that is no module does not know its own address.
    throw error instanceof TypeError ? new Error(NOT_LOADED) : error;
  }
}

/** `script` is the URL of the worker's script, if that is not beside this one. */
export async function startThread(
  script: string | undefined,
  onMessage: (message: unknown) => void,
  onEnd: (reason: string) => void,
): Promise<Thread> {
  if (!isNode) {
    const worker = script ? new Worker(script, { type: "module" }) : startUsualWorker();
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = ({ message }) => onEnd(message ?? NOT_LOADED);
    worker.onmessageerror = () => onEnd("a message to it was lost");
    return { post: worker.postMessage.bind(worker), release() {}, stop: async () => worker.terminate() };
  }
  const threads = await importFromNode<NodeThreads>("node:worker_threads");
  const usual = (): Promise<{ address: string }> => importFromNode("./parvi-worker-address.js");
  const url = script ?? (await usual().catch(() => Promise.reject(new Error(NOT_LOADED)))).address;
  // The parent's flags, such as --input-type, may not apply to a worker.
  const worker = new threads.Worker(new URL(url), { execArgv: [] });
  worker.on("message", onMessage);
  worker.on("error", (error: NodeJS.ErrnoException) =>
    onEnd(error.code?.endsWith("MODULE_NOT_FOUND") ? NOT_LOADED : error.message),
  );
  worker.on("exit", () => onEnd("it exited"));
  return {
    post: (message) => worker.postMessage(message),
    release: () => worker.unref(),
    stop() {
      // Or a process with nothing else to do would end before the promise settles.
      worker.ref();
      return worker.terminate();
    },
  };
}

/** A worker's line to the main thread. */
export async function connectToMain(): Promise<Port> {
  if (!isNode) {
    return {
      post: (message) => postMessage(message),
      listen: (receive) => addEventListener("message", ({ data }) => receive(data)),
    };
  }
  const { parentPort } = await importFromNode<NodeThreads>("node:worker_threads");
  return {
    post: (message) => parentPort?.postMessage(message),
    listen: (receive) => void parentPort?.on("message", receive),
  };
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

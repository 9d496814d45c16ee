/** Starting a worker and talking to it, in Node and in a browser. */

import { importFromNode, isNode } from "./platform.ts";

export interface Thread {
  post(message: unknown): void;
  /** Stops it from keeping a Node process alive. */
  release(): void;
  stop(): Promise<unknown>;
}

interface Port {
  post(message: unknown): void;
  listen<Message>(receive: (message: Message) => void): void;
}

type NodeThreads = typeof import("node:worker_threads");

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

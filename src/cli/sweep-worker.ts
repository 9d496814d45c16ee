/** One of a sweep's threads: it is sent runs one at a time, and answers with their outcomes. */

import { parentPort, workerData } from "node:worker_threads";
import type { Changes } from "../experiments/plan.ts";
import { attempt } from "../experiments/run.ts";
import "../index.ts";

parentPort?.on("message", async (changes: Changes) =>
  parentPort?.postMessage(await attempt(workerData, changes)),
);

// Run by main.js in a process of its own, with --expose-gc. Prints JSON.
import { Session } from "node:inspector/promises";
import { startBenchmark } from "./measure.js";

const COUNT = 1_000_000;
const STEPS = 100;

/** Everything that the process holds on to: the heap, the components, bitECS and the worker thread. */
async function residentBytes() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
  return process.memoryUsage.rss();
}

async function garbageInAStep(count) {
  const engine = await startBenchmark(count);
  await engine.step(STEPS);
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await engine.step(STEPS);
  const { profile } = await session.post("HeapProfiler.stopSampling");
  const total = ({ selfSize, children }) => children.reduce((sum, child) => sum + total(child), selfSize);
  return total(profile.head) / STEPS;
}

const before = await residentBytes();
const engine = await startBenchmark(COUNT, { threads: 2 });
await engine.step(3);
const bytesForEachAgent = ((await residentBytes()) - before) / COUNT;
engine.ecs;
await engine.step(3);
const bytesWithBitecs = ((await residentBytes()) - before) / COUNT;
await engine.dispose();
console.log(
  JSON.stringify({
    bytesForEachAgent,
    bytesWithBitecs,
    garbageForEachAgent: (await garbageInAStep(100_000)) / 100_000,
  }),
);

import type { KernelName } from "../kernel/kernel.ts";
import type { CheckedScene } from "../scenes/scene.ts";
import type { MainWorld } from "../world/world.ts";
import { createWorld } from "./derived/refresh.ts";
import { Transaction } from "./edits/edits.ts";
import { populate } from "./edits/entity-edits.ts";
import { yieldToEventLoop } from "./threads/platform.ts";

/** How long building keeps the thread before it lets other events run. */
const SLICE_MS = 40;

/** `onProgress` is told the share done whenever the work pauses, and can stop it by throwing. */
export async function buildWorld(
  scene: CheckedScene,
  onProgress?: (share: number) => void,
  kernel: KernelName = "simd",
): Promise<MainWorld> {
  const world = createWorld(scene.settings);
  // In the right kind of memory from the start, a large world need not be moved.
  world.wantsKernelMemory = kernel === "simd";
  world.step = scene.step;
  world.caught = scene.caught;
  world.populations.agents.nextId = scene.nextId;
  const total = scene.spawn.reduce((sum, { count }) => sum + count, scene.agents.length);
  let done = 0;
  let deadline = performance.now() + SLICE_MS;
  const transaction = new Transaction(world);
  for (const { kind, ids } of populate(transaction, scene)) {
    if (kind === "agents") done += ids.length;
    if (done === total || performance.now() < deadline) continue;
    onProgress?.(done / total);
    await yieldToEventLoop();
    deadline = performance.now() + SLICE_MS;
  }
  transaction.bringInside();
  return world;
}

import { SCENERY, type Stores } from "../components/index.ts";
import { createEntities } from "../ecs/entities.ts";
import type { KernelName } from "../kernel/kernel.ts";
import { scalarKernel } from "../kernel/scalar.ts";
import { mapSpecies, mustExist, withIds } from "../scenes/references.ts";
import type { CheckedScene } from "../scenes/scene.ts";
import { NO_FLOW } from "../space/flow-field.ts";
import { NO_NEAREST_TABLE } from "../space/obstacles/nearest-table.ts";
import { NO_OBSTACLES } from "../space/obstacles/obstacle-index.ts";
import { NO_PATHS } from "../space/paths/path-index.ts";
import { NO_TARGETS } from "../space/targets/target-index.ts";
import { NO_ZONES } from "../space/zones/zone-index.ts";
import { noOutcome } from "../world/outcome.ts";
import type { MainWorld } from "../world/world.ts";
import { compileRules } from "./derived/rules.ts";
import { Transaction } from "./edits/edits.ts";
import { populate } from "./edits/entity-edits.ts";
import { yieldToEventLoop } from "./threads/platform.ts";

/** How long building keeps the thread before it lets other events run. */
const SLICE_MS = 40;

function createWorld({ settings, registry, step, time, totals, emitterProgress }: CheckedScene): MainWorld {
  const entities = createEntities(registry);
  return {
    ...entities,
    ...(Object.fromEntries(entities.stores) as Stores),
    settings,
    registry,
    step,
    time,
    totals,
    emitterProgress,
    zones: NO_ZONES,
    rules: compileRules(settings, registry),
    lure: null,
    hasEditedMoves: false,
    thread: 0,
    scratch: [],
    stateNames: [],
    counts: { count: 0, cellCount: 0, filtersSight: false, species: [] },
    obstacles: NO_OBSTACLES,
    nearestTable: NO_NEAREST_TABLE,
    targets: NO_TARGETS,
    paths: NO_PATHS,
    routes: [],
    flow: NO_FLOW,
    kernel: scalarKernel,
    outcome: noOutcome(),
    awaitedEvents: [],
    fullestCell: 0,
    sortCount: 0,
    countsFlockmates: false,
    derivedFrom: new Map(),
  };
}

/** `onProgress` is told the share done whenever the work pauses, and can stop it by throwing. */
export async function buildWorld(
  scene: CheckedScene,
  onProgress?: (share: number) => void,
  kernel: KernelName = "simd",
): Promise<MainWorld> {
  const numbered = withIds(scene);
  const world = createWorld(numbered);
  // In the right kind of memory from the start, a large world need not be moved.
  world.wantsKernelMemory = kernel === "simd";

  world.populations.agents.nextId = scene.nextId;
  for (const kind of SCENERY) world.populations[kind].nextId = scene.sceneryIds[kind]?.nextId ?? 0;
  const total = scene.spawn.reduce((sum, { count }) => sum + count, scene.agents.length);
  let done = 0;
  let deadline = performance.now() + SLICE_MS;
  const transaction = new Transaction(world);
  for (const { kind, ids } of populate(transaction, numbered)) {
    if (kind === "agents") done += ids.length;
    if (done === total || performance.now() < deadline) continue;
    onProgress?.(done / total);
    await yieldToEventLoop();
    deadline = performance.now() + SLICE_MS;
  }
  for (const species of world.settings.species) mapSpecies(species.name, species, mustExist(world));
  transaction.settle();
  return world;
}

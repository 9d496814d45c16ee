import type { FlowField } from "./flow-field.ts";
import type { Grids } from "./grid/grid-plan.ts";
import type { ObstacleIndex } from "./obstacles/obstacle-index.ts";
import type { PathIndex } from "./paths/path-index.ts";
import type { WorldStores } from "./stores.ts";
import type { TargetIndex } from "./targets/target-index.ts";

/** Adds whom an agent sees to the `count` in this thread's `NeighborList`. Returns the new count, or -1 if it cannot. */
export type Lister = (world: Space, agent: number, species: number, count: number) => number;

/** Writes the order of the first `count` keys. */
export type Ranker = (count: number) => void;

/** The strip from each agent's `start` along its velocity, as wide as its body plus `clearance`. */
export interface Corridor {
  start: WorldStores["Position"];
  time: number;
  maxTurningTime: number;
  clearance: number;
}

/** The shape of the table in `NearestObstacles`. It has no cells where there is none. */
export interface NearestTable {
  readonly columns: number;
  readonly rows: number;
  readonly cellSize: number;
}

export interface Lists {
  /** These two hold for as long as the world keeps its memory. */
  listerFor(world: Space): Lister;
  rankerFor(world: Space, keys: Float32Array, order: Int32Array): Ranker;
  /** The agents in the range, less most of those whose way is clear. It holds until the kernel lists anything. */
  broadPhase(world: Space, from: number, to: number, way: Corridor): Int32Array;
}

/** The components together with their spatial indexes: all that a question about space can read. */
export interface Space extends WorldStores {
  counts: Grids;
  obstacles: ObstacleIndex;
  nearestTable: NearestTable;
  targets: TargetIndex;
  paths: PathIndex;
  flow: FlowField;
  /** 0 on the main thread. */
  thread: number;
  kernel: { readonly simdPasses?: Lists };
}

import type { Stores } from "../components/index.ts";
import type { Together } from "../ecs/declaration.ts";
import type { FlowField } from "./flow-field.ts";
import type { Grids } from "./grid/grid-plan.ts";
import type { ObstacleIndex } from "./obstacles/obstacle-index.ts";
import type { PathIndex } from "./paths/path-index.ts";
import type { WorldStores } from "./stores.ts";
import type { TargetIndex } from "./targets/target-index.ts";

/** Fills this thread's `NeighborList`. */
export interface Lister {
  /** Adds whom an agent sees to the `count` that are there. The last of the terms says how far to look. Returns the new count, or -1 if there is no room. */
  add(agent: number, species: number, count: number): number;
  describe(count: number): void;
  /** As `rateEach` in avoidance/threats.ts does. */
  rateThreats(count: number): void;
}

/** Writes the order of the first `count` keys. */
export type Ranker = (count: number) => void;

/** The strip from each agent's `start` along its velocity, as wide as its body plus `clearance`. */
export interface Corridor {
  start: Stores["Position"];
  time: number;
  maxTurningTime: number;
  clearance: number;
}

/** The shape of the table in `NearestObstacles`. It has no cells where there is none. */
export interface NearestTable {
  readonly columns: number;
  readonly rows: number;
  readonly cellSize: number;
  /** Whether it knows every obstacle by its shape, which it does only of circles. */
  readonly isComplete: boolean;
}

export interface Lists {
  /** It holds for as long as the world keeps its memory and its counts, and knows nothing of a neighbor cap. */
  listerFor(world: Space<"grid">): Lister;
  /** It holds for as long as the world keeps its memory. */
  rankerFor(world: Space, keys: Float32Array, order: Int32Array): Ranker;
  /** The agents in the range, less most of those whose way is clear. It holds until the kernel lists anything. */
  broadPhase(world: Space<"obstacles">, from: number, to: number, way: Corridor): Int32Array;
}

/** By the name that a system needs it under: the derived data that it then has. */
export interface Derived {
  /** Where the agents were when they began to move, sorted into cells. */
  grid: Pick<Stores, "Grid">;
  neighbors: Pick<Stores, "Neighborhood">;
  previous: Pick<Stores, "Previous">;
  obstacles: { obstacles: ObstacleIndex; nearestTable: NearestTable };
  targets: { targets: TargetIndex } & Pick<Stores, "Links">;
  leaders: Pick<Stores, "Leader">;
  paths: { paths: PathIndex };
  flow: { flow: FlowField };
}

interface Base extends WorldStores {
  counts: Grids;
  /** 0 on the main thread. */
  thread: number;
  kernel: { readonly simdPasses?: Lists };
}

/** The world for a question about space, with the derived data that the asker has declared. */
export type Space<Needs extends keyof Derived = never> = Base & Together<Derived[Needs]>;
export type ObstacleSpace = Space<"obstacles">;

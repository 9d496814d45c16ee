/** What the systems ask of a kernel. The two kernels give the same results, bit for bit. */
import type { Column } from "../ecs/arena.ts";
import type { Tuning } from "../settings/settings.ts";
import type { Lists, Space } from "../space/space.ts";
import type { NeighborQuery, SumForce } from "./formulas.ts";

export const KERNEL_NAMES = ["simd", "scalar"] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];

/** The world as the neighbor query needs it. */
export type Seeing = Space<"grid" | "neighbors" | "obstacles">;

export interface Kernel {
  readonly name: KernelName;
  /** What a worker makes its own SIMD kernel from. */
  readonly module?: WebAssembly.Module;
  /** Fills one Neighborhood sum for the agents in grid slots [from, to). */
  query(world: Seeing, query: NeighborQuery, from: number, to: number): void;
  readonly simdPasses?: SimdPasses;
}

/** The agents of one species whose mask has all the bits of `flag`, and that species' tuning. */
export interface AgentFilter {
  species: number;
  flag: number;
  tuning: Tuning;
}

/** SIMD versions of the passes that every agent goes through. One that returns false has left the work undone. */
export interface SimdPasses extends Lists {
  /** The flock sum together with this crowd sum, where there is no neighbor cap. */
  queryBoth(world: Space<"neighbors">, crowd: NeighborQuery, from: number, to: number): void;
  locate(world: Space, from: number, to: number): boolean;
  countCells(world: Space): number;
  copyRecords(world: Space, from: number, to: number): boolean;
  steerBySum(world: Space, from: number, to: number, force: SumForce, filter: AgentFilter): boolean;
  limit(world: Space, from: number, to: number): boolean;
  /** These two return the index of the first agent that they have left undone, or else `to`. */
  wander(world: Space, from: number, to: number, filter: AgentFilter): number;
  integrate(world: Space, from: number, to: number, rest: number, oppositeAngle: number): number;
  /** The first index in the range whose agent is not plainly inside [0, right) x [0, bottom), or else `to`. */
  skipInside(world: Space, from: number, to: number, right: number, bottom: number): number;
  /** The first index in the range whose agent's heading needs work, or else `to`. */
  skipUnderWay(world: Space, from: number, to: number): number;
  /** Along one axis, given as the columns of starts, ends and velocities. Rounding makes it a little more. */
  furthestDrift(world: Space, axis: Float32Array[], dt: number, period: number): number;
  /** Copies the rows [from, to) of `source`, or with none fills them with 0. */
  copy(world: Space, column: Column, source: Column | undefined, from: number, to: number): void;
}

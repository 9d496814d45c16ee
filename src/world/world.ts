/** A world as the systems see it: the components, and everything else that they read. */

import type { Entities } from "../ecs/entities.ts";
import type { NeighborQuery } from "../kernel/formulas.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Grids, SpeciesGrid } from "../space/grid/grid-plan.ts";
import type { Routes } from "../space/routes/routes.ts";
import type { Space } from "../space/space.ts";
import type { Events, Outcome } from "./outcome.ts";

/** A point that draws in every agent within its radius, or scares them off, whatever their masks say. */
export interface Lure {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly scares: boolean;
  /** Instead, this species alone comes to it, from any distance, and does nothing else. */
  readonly takesOver?: string;
}

export interface SpeciesCount extends SpeciesGrid {
  /** The behaviors that are switched on and that at least one of its agents has. */
  readonly uses: readonly string[];
  /** The sums that the kernel works out. */
  readonly queries: readonly NeighborQuery[];
  /** Those that `nearest` or `occlusion` bears on, which need a list of neighbors: in groups that can share one. */
  readonly listedQueries: readonly (readonly NeighborQuery[])[];
}

export interface SpeciesCounts extends Grids {
  readonly species: readonly SpeciesCount[];
}

export function isInUse(counts: SpeciesCounts, behaviorName: string): boolean {
  return counts.species.some(({ uses }) => uses.includes(behaviorName));
}

/** The world on any thread. */
export interface World extends Space {
  /** The names of the systems that are switched off. */
  switchedOff: readonly string[];
  lure: Lure | null;
  /** Whether a user's system has come between a move and its collision, so that it need not follow the velocity. */
  hasEditedMoves: boolean;
  counts: SpeciesCounts;
  routes: Routes;
  kernel: Kernel;
}

/** Plain data, each part replaced whole when it changes, so that it is cheap to keep threads up to date. */
export const CONDITIONS = [
  "settings",
  "switchedOff",
  "lure",
  "hasEditedMoves",
  "counts",
  "obstacles",
  "nearestTable",
  "targets",
  "paths",
  "flow",
  "routes",
] as const;
export type Conditions = Pick<World, (typeof CONDITIONS)[number]>;

/** The world on the thread that owns it, the only one that adds and removes entities. */
export interface MainWorld extends World, Entities {
  /** By species name: how many have been caught. */
  caught: ReadonlyMap<string, number>;
  outcome: Outcome;
  /** The events that anybody outside the step wants. */
  awaitedEvents: readonly (keyof Events)[];
  /** The most agents in one grid cell, which bounds what a neighbor query can cost. */
  fullestCell: number;
  /** Goes up each time the agents trade entity numbers. */
  sortCount: number;
  /** Count flockmates even where no behavior reads the count, for an overlay. */
  countsFlockmates: boolean;
  /** What each piece of derived data was last worked out from. */
  derivedFrom: Map<string, unknown[]>;
}

/** Whether a piece of derived data is out of date, because any of its sources is not what it was last time. */
export function isStale({ derivedFrom }: MainWorld, name: string, ...sources: unknown[]): boolean {
  if (derivedFrom.get(name)?.every((source, index) => source === sources[index])) return false;
  derivedFrom.set(name, sources);
  return true;
}

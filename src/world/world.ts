/** A world as the systems see it, and what a system and a behavior are. Each of these types names the others. */

import type { EmitterProgress } from "../components/emitter.ts";
import type { Stores } from "../components/index.ts";
import type { Component } from "../ecs/component.ts";
import type { Entities } from "../ecs/entities.ts";
import type { KindDeclaration } from "../ecs/kinds.ts";
import type { ParameterSet } from "../ecs/parameters.ts";
import type { NeighborQuery, Reading, SumForce } from "../kernel/formulas.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Totals, Tuning } from "../settings/settings.ts";
import type { Grids, SpeciesGrid } from "../space/grid/grid-plan.ts";
import type { Routes } from "../space/routes/routes.ts";
import type { Derived, Space } from "../space/space.ts";
import type { Force } from "./force.ts";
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
  readonly listedQueries: readonly NeighborQuery[][];
}

export interface SpeciesCounts extends Grids {
  readonly species: readonly SpeciesCount[];
}

export function isInUse(counts: SpeciesCounts, behaviorName: string): boolean {
  return counts.species.some(({ uses }) => uses.includes(behaviorName));
}

/** Derived data, by the name that a system declares it under. */
export type Need = keyof Derived | "routes" | "topSpeed";

interface Base {
  registry: Registry;
  lure: Lure | null;
  /** Whether a system has come between a move and its collision, so that it need not follow the velocity. */
  hasEditedMoves: boolean;
  counts: SpeciesCounts;
  /** By the number in `State.name`. */
  stateNames: readonly string[];
  kernel: Kernel;
}

/** The world on any thread, as a system that needs this derived data is given it. */
export type World<Needs extends Need = never> = Base &
  Space<Extract<Needs, keyof Derived>> &
  ("routes" extends Needs ? { routes: Routes } : unknown);

const INDEXES = ["obstacles", "nearestTable", "targets", "paths", "flow", "zones", "routes"] as const;

/** Plain data, each part replaced whole when it changes, so that it is cheap to keep threads up to date. */
export const SHARED = ["settings", "lure", "hasEditedMoves", "counts", "stateNames", ...INDEXES] as const;
export type Shared = Pick<World<Need>, (typeof SHARED)[number]>;

interface Owned extends Entities {
  /** By species name. */
  totals: ReadonlyMap<string, Totals>;
  emitterProgress: readonly EmitterProgress[];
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
  derivedFrom: Map<object, unknown[]>;
}

/** The world on the thread that owns it, the only one that adds and removes entities. */
export type MainWorld<Needs extends Need = Need> = Owned & World<Needs>;

/**
 * Work that can be split among threads. `run` is given those of `world.agents[from]` up to `world.agents[to]` that
 * match its system's query, and writes only their rows.
 */
export interface ParallelPass<Needs extends Need = Need> {
  run(world: World<Needs>, agents: Int32Array, from: number, to: number): void;
  /** Its range is of grid slots instead, so that nearby agents go together. */
  readonly isBySlot?: boolean;
}

/** Work that the main thread does alone, on the entities that match its system's query, in order of id. */
export interface SerialPass<Needs extends Need = Need> {
  once(world: MainWorld<Needs>, entities: Int32Array): void;
}

export type Pass<Needs extends Need = Need> = ParallelPass<Needs> | SerialPass<Needs>;

/** `plan.ts` works a step out from these declarations alone. */
export interface System<Needs extends Need = Need> {
  readonly name: string;
  readonly summary: string;
  /** It is given the entities that have all of these, and reads their rows. While there are none, it is left out. */
  readonly query: readonly Component[];
  /** What it reads of other entities. */
  readonly reads?: readonly Component[];
  /** Those that are also in its query it changes in place. The others it overwrites. */
  readonly writes: readonly Component[] | "anything";
  /** The derived data that is fresh when it runs. Its passes can name no other. */
  readonly needs?: readonly Needs[];
  /** The derived data that it makes. It runs early, or again, where another system needs that. */
  readonly provides?: Need;
  /** Each waits for the one before it. */
  readonly passes: readonly Pass<NoInfer<Needs>>[];
  /** What runs in its place while it is switched off, so that later systems never read stale values. */
  readonly whenOff?: readonly Pass<NoInfer<Needs>>[];
  /** A system without which it is off too. */
  readonly offWithout?: string;
  /** What a scene can set for it. */
  readonly parameters?: ParameterSet;
  /** True for bookkeeping that has no switch. */
  readonly essential?: boolean;
  /** The system that it follows, if it has no fixed place. It then runs in just the scenes that list it. */
  readonly after?: string;
  /** True if it runs code that may throw. */
  readonly canFail?: boolean;
  /** The events that it looks for in `world.outcome`. */
  awaits?(world: World): readonly (keyof Events)[];
  /** Any other condition for its having something to do. */
  isNeeded?(world: MainWorld<never>): boolean;
}

/** One of several formulas for a behavior. They differ in units, so each has its own default weight. */
export interface Rule {
  readonly formula: string;
  readonly weight: number;
}

export interface ViewSteering {
  open(world: World): { show(agent: number): unknown };
  steer(shown: unknown, tuning: Tuning, force: Force): void;
}

export interface BehaviorDeclaration<Parameters, RuleName extends string, Tuned, Needs extends Need> {
  readonly name: string;
  /** What the behavior does, in one line. */
  readonly summary: string;
  /** Its formula or method, where it has no `rules`. */
  readonly method?: string;
  /** The default weight, where it has no `rules`. */
  readonly weight?: number;
  /** The first is the default. */
  readonly rules?: Readonly<Record<RuleName, Rule>>;
  /** Whether it has first call on the force budget by default. */
  readonly priority?: boolean;
  readonly parameters?: Parameters;
  /** As for a system. */
  readonly needs?: readonly Needs[];
  readonly canFail?: boolean;
  /** What `steer` takes notes in, for a later system. */
  readonly writes?: readonly Component[];
  /** What it has nothing to do without. */
  readonly follows?: "target" | "leader";
  readonly needsObstacles?: boolean;
  /** True if it takes the agent to its target. */
  readonly arrives?: boolean;
  /** True if its force changes by chance from step to step. */
  readonly isNoisy?: boolean;
  /** True if it corrects what the limiter makes of all the others, in a system of its own. */
  readonly corrects?: boolean;
  /** The Neighborhood sum that it needs. */
  reads?(tuning: Tuned): Reading;
  /** The same force as `steer` gives, where it can be put this way. Only for speed. */
  asSum?(sums: Stores["Neighborhood"], tuning: Tuned): SumForce | undefined;
  /** `steer` in two parts, so that a loop need open the view only once. Only for speed. */
  readonly throughView?: ViewSteering;
  /** The kernel's own version of `steer`. Only for speed. */
  readonly simdPass?: "wander";
  /** The agents of a range that `steer` may have something for. Only for speed. */
  findCandidates?(world: World<NoInfer<Needs>>, from: number, to: number, tuning: Tuned): Int32Array;
  /** Sets `force`, or leaves it alone if there is nothing to react to. Changes nothing else. */
  steer(world: World<NoInfer<Needs>>, agent: number, tuning: Tuned, force: Force): void;
}

export interface Behavior extends BehaviorDeclaration<ParameterSet, string, Tuning, Need> {
  /** The weights that single agents have for it. */
  readonly weights: Component;
}

export type Definition = Component | Behavior | System;

/** All that is defined for a world, whether by Parvi, a plugin or the program. It never changes. */
export interface Registry {
  /** What the rest is worked out from. */
  readonly definitions: readonly Definition[];
  readonly kinds: readonly KindDeclaration[];
  readonly components: readonly Component[];
  /** A behavior's place here is its bit in the mask. Files store names, never bits. */
  readonly behaviors: readonly Behavior[];
  /** By bit: the name of the behavior's system. */
  readonly switches: readonly string[];
  /** A step is the first of these, which works out the forces, and then the second, which moves the agents. */
  readonly deciding: readonly System[];
  readonly acting: readonly System[];
  readonly schedule: readonly System[];
}

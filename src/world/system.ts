/** What a system is. `schedule.ts` lists them. */

import type { Component } from "../ecs/component.ts";
import type { ParameterSet } from "../ecs/parameters.ts";
import { isOpen } from "../ecs/storage.ts";
import type { MainWorld, World } from "./world.ts";

/**
 * Work that can be split among threads. `run` writes only the rows of the agents in its range,
 * and computes them from columns that its stage does not change, so doing a stage twice does no harm.
 */
export interface RangePass {
  run(world: World, from: number, to: number): void;
  /** It reads what other ranges wrote, so all earlier work must be done before it starts. */
  readonly waits?: boolean;
  /** It calls code that other threads may not have. */
  readonly runsCustomCode?: boolean;
}

/** Work that the main thread does alone. */
export interface SerialPass {
  once(world: MainWorld): void;
}

export type Pass = RangePass | SerialPass;

export interface System {
  readonly name: string;
  readonly summary: string;
  /** The components that it works on. While nobody has one of them, it is left out of the step. */
  readonly query: readonly Component[];
  readonly passes: readonly Pass[];
  /** What runs in its place while it is switched off, so that later systems never read stale values. */
  readonly whenOff?: readonly Pass[];
  /** True for a user's system, which may change the state at any point of the step. */
  readonly isCustom?: boolean;
  /** What a scene can set for it. */
  readonly parameters?: ParameterSet;
  /** True for bookkeeping that has no switch. */
  readonly essential?: boolean;
  /** Any other condition for its having something to do. */
  isNeeded?(world: MainWorld): boolean;
}

export function isIdle(world: MainWorld, { query, isNeeded, isCustom }: System): boolean {
  // A user's system runs even while no agent matches, since it may be what makes them.
  if (isCustom) return isNeeded?.(world) === false;
  return (
    query.some((component) => component.presence && !isOpen(world, component)) || isNeeded?.(world) === false
  );
}

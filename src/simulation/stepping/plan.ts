/**
 * Works a step out from the systems' declarations: what runs, what is rebuilt and when, where threads must wait, and
 * what has to be put back after a failure.
 */

import { BehaviorMask } from "../../components/behavior-mask.ts";
import { Perception } from "../../components/perception.ts";
import type { Component } from "../../ecs/component.ts";
import { select } from "../../ecs/query.ts";
import type { Events } from "../../world/outcome.ts";
import { isIdle, isSwitchedOn } from "../../world/system.ts";
import type { MainWorld, Need, ParallelPass, Pass, System } from "../../world/world.ts";
import { rebuild, releaseUnused, staleData } from "../derived/refresh.ts";
import { countAgents } from "../derived/species-counts.ts";

export interface Task {
  readonly system: System;
  /** The same on every thread. */
  readonly key: string;
  readonly pass: ParallelPass;
}

/** Each chunk of agents goes through all its tasks while it is in the cache. All threads then wait for one another. */
export interface ParallelStage {
  readonly system: System;
  readonly tasks: Task[];
  readonly isShared: boolean;
  /** What it reads as it was before the stage, and what it writes. */
  readonly inputs: Set<Component>;
  readonly outputs: Set<Component>;
}

export type Stage = ParallelStage | { readonly system: System; once(): void };

export interface Planning {
  /** Whether the workers can run a system. Undefined where there are none. */
  canShare?(system: System): boolean;
  /** No two systems share a stage. */
  bySystem?: boolean;
  /** Only the forces are wanted, and no state may change. */
  isPreview?: boolean;
  /** Just this system, in place of the whole step. */
  only?: System;
}

/** Every force is known, and nothing has moved yet. */
export const DECIDED = "decided";

export function keyOf({ name, provides }: System, isOn: boolean, index: number): string {
  return `${name} ${provides} ${isOn} ${index}`;
}

function isRunning(world: MainWorld, system: System): boolean {
  return isSwitchedOn(world, system) && !isIdle(world, system);
}

/** The events that a step must keep. */
export function awaitedEvents(world: MainWorld): (keyof Events)[] {
  const awaiting = world.registry.schedule.filter((system) => system.awaits && isRunning(world, system));
  return [...world.awaitedEvents, ...awaiting.flatMap((system) => system.awaits?.(world) ?? [])];
}

/** The state that a failed step must put back. A behavior can fail only before anything is written, so it needs none. */
export function componentsAtRisk(world: MainWorld): readonly Component[] {
  const { schedule, components } = world.registry;
  if (!schedule.some((system) => system.after && isRunning(world, system))) return [];
  const writers = schedule.filter((system) => !system.after || isRunning(world, system));
  const isWritten = (component: Component): boolean =>
    writers.some(({ writes }) => writes === "anything" || writes.includes(component));
  return components.filter((each) => each.declaration && isWritten(each));
}

/** What must be put back before a stage that a worker has failed in can be done again. Mostly there is nothing. */
export function changedInPlace({ inputs, outputs }: ParallelStage): Component[] {
  return [...outputs].filter((component) => inputs.has(component));
}

/** Those of a list that have work, each after the providers of what it needs. `stale` are the providers yet to run. */
function* systemsToRun(world: MainWorld, systems: readonly System[], stale: Set<System>): Generator<System> {
  for (const system of systems) {
    if ((system.provides && !stale.delete(system)) || isIdle(world, system)) continue;
    const needs = isSwitchedOn(world, system) ? system.needs : undefined;
    for (const provider of needs ? stale : [])
      if (needs?.includes(provider.provides as Need)) yield* systemsToRun(world, [provider], stale);
    yield system;
  }
}

/** Each stage must have run before the next is asked for, since a system may change what the later ones have to do. */
export function* planStep(
  world: MainWorld,
  { canShare, bySystem, isPreview, only }: Planning = {},
): Generator<Stage | typeof DECIDED> {
  const { deciding, acting } = world.registry;
  const { changed } = world.outcome;
  const providers = deciding.filter(({ provides }) => provides);
  const stale = new Set(providers);
  const used = new Set<object>();
  // What a provider makes stands for the start of the step, so each has a last turn just before the agents move.
  const first = only
    ? [only]
    : isPreview
      ? deciding.filter(({ after, provides }) => !after && provides !== "previous")
      : [...deciding, ...providers];

  for (const half of only || isPreview ? [first] : [first, acting]) {
    let open: ParallelStage | undefined;
    for (const system of systemsToRun(world, half, stale)) {
      const isOn = isSwitchedOn(world, system);
      const isShared = canShare?.(system) ?? false;
      const passes = isOn ? system.passes : (system.whenOff ?? []);
      if (open && (bySystem || open.isShared !== isShared || mustWait(open, system, passes[0]))) {
        yield open;
        open = undefined;
      }
      for (const data of isOn ? staleData(world, system, used) : [])
        yield { system, once: () => rebuild(world, data) };
      for (const [index, pass] of passes.entries()) {
        if (open && index > 0) yield open;
        if (index > 0) open = undefined;
        if ("once" in pass) yield { system, once: () => pass.once(world, select(world, system.query)) };
        else {
          open ??= { system, tasks: [], isShared, inputs: new Set(), outputs: new Set() };
          join(open, { system, key: keyOf(system, isOn, index), pass });
        }
      }

      if (changed.size === 0) continue;
      if (changed.has(BehaviorMask) || changed.has(Perception))
        world.counts = countAgents(world, world.counts);
      for (const provider of half === first ? providers : [])
        if ([...provider.query, ...(provider.reads ?? [])].some((each) => changed.has(each)))
          stale.add(provider);
      changed.clear();
    }
    if (open) yield open;
    if (half === first && !only) yield DECIDED;
  }
  if (!only && !isPreview) releaseUnused(world, used);
}

/** Whether all threads must finish a stage before a system's first pass can begin. */
function mustWait(stage: ParallelStage, { needs, reads = [], writes }: System, pass?: Pass): boolean {
  const { tasks, inputs, outputs } = stage;
  if (!pass) return false;
  if ("once" in pass || pass.isBySlot || tasks.some((task) => task.pass.isBySlot)) return true;
  // Only `Previous` is made row by row.
  const provided = tasks.map(({ system }) => system.provides);
  if (needs?.some((need) => need !== "previous" && provided.includes(need))) return true;
  if (reads.some((component) => outputs.has(component))) return true;
  // So that the stage can be done again, and no chunk sees another's new values.
  return (writes as readonly Component[]).some(
    (component) => inputs.has(component) && !outputs.has(component),
  );
}

function join({ tasks, inputs, outputs }: ParallelStage, task: Task): void {
  const { query, reads = [], writes } = task.system;
  tasks.push(task);
  for (const component of [...query, ...reads]) if (!outputs.has(component)) inputs.add(component);
  for (const component of writes as readonly Component[]) outputs.add(component);
}

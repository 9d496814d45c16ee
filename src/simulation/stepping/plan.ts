/**
 * Works a step out from the systems' declarations: what runs, what is rebuilt and when, where threads must wait, and
 * what has to be put back after a failure.
 */

import { BehaviorMask } from "../../components/behavior-mask.ts";
import { Perception } from "../../components/perception.ts";
import type { Component } from "../../ecs/component.ts";
import { select } from "../../ecs/query.ts";
import { keepStore } from "../../ecs/storage.ts";
import type { Events } from "../../world/outcome.ts";
import { isIdle, isSwitchedOn } from "../../world/system.ts";
import type { MainWorld, Need, ParallelPass, System } from "../../world/world.ts";
import { refreshNeed, releaseUnused } from "../derived/refresh.ts";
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
  const written = schedule.flatMap((system) =>
    system.after && !isRunning(world, system)
      ? []
      : system.writes === "anything"
        ? components
        : system.writes,
  );
  return [...new Set(written)].filter(({ declaration }) => declaration);
}

/** What must be put back before a stage that a worker has failed in can be done again. Mostly there is nothing. */
export function changedInPlace({ inputs, outputs }: ParallelStage): Component[] {
  return [...outputs].filter((component) => inputs.has(component));
}

/** Each stage must have run before the next is asked for, since a system may change what the later ones have to do. */
export function* planStep(
  world: MainWorld,
  planning: Planning = {},
  only?: System,
): Generator<Stage | typeof DECIDED> {
  const { deciding, acting } = world.registry;
  const { changed } = world.outcome;
  const providers = deciding.filter(({ provides }) => provides);
  /** The providers whose data is up to date, and the other derived data that is. */
  const fresh = new Set<System>();
  const refreshed = new Set<Need>();
  const used = new Set<Need | Component>();
  const withProviders = (system: System): System[] => [
    ...providers
      .filter((each) => each !== system && !fresh.has(each) && system.needs?.includes(each.provides as Need))
      .flatMap(withProviders),
    system,
  ];
  let open: ParallelStage | undefined;

  // What a provider makes stands for the start of the step, so it is brought up to date for the last time before the move.
  for (const half of only ? [[only]] : [[...deciding, ...providers], acting]) {
    for (const next of half) {
      if (
        fresh.has(next) ||
        (planning.isPreview && (next.after || next.provides === "previous")) ||
        isIdle(world, next)
      )
        continue;
      for (const system of isSwitchedOn(world, next) ? withProviders(next) : [next]) {
        if (fresh.has(system)) continue;
        const isOn = isSwitchedOn(world, system);
        const passes = isOn ? system.passes : (system.whenOff ?? []);
        const needs = isOn || passes.length > 0 ? (system.needs ?? []) : [];
        if (system.provides) fresh.add(system);
        if (open && planning.bySystem) {
          yield open;
          open = undefined;
        }
        if (
          needs.some((need) => !refreshed.has(need) && !providers.some(({ provides }) => provides === need))
        )
          yield {
            system,
            once: () => {
              for (const need of needs) refreshNeed(world, need, refreshed);
            },
          };
        for (const need of refreshed) used.add(need);
        for (const component of isOn && system.writes !== "anything" ? system.writes : []) {
          if (component.declaration || !component.isOptional) continue;
          keepStore(world, component, true);
          used.add(component);
        }

        for (const [index, pass] of passes.entries()) {
          const isShared = planning.canShare?.(system) ?? false;
          if (
            open &&
            ("once" in pass || index > 0 || open.isShared !== isShared || mustWait(open, system, pass))
          ) {
            yield open;
            open = undefined;
          }
          if ("once" in pass) yield { system, once: () => pass.once(world, select(world, system.query)) };
          else {
            open ??= { system, tasks: [], isShared, inputs: new Set(), outputs: new Set() };
            join(open, { system, key: keyOf(system, isOn, index), pass });
          }
        }

        if (changed.size === 0) continue;
        if (changed.has(BehaviorMask) || changed.has(Perception))
          world.counts = countAgents(world, world.counts);
        refreshed.clear();
        for (const provider of half === acting ? [] : providers)
          if ([...provider.query, ...(provider.reads ?? [])].some((each) => changed.has(each)))
            fresh.delete(provider);
        changed.clear();
      }
    }
    if (open) yield open;
    open = undefined;
    if (only) return;
    if (half !== acting) yield DECIDED;
    if (planning.isPreview) return;
  }
  releaseUnused(world, used);
}

/** Whether all threads must finish a stage before a system's first pass can begin. */
function mustWait(
  { tasks, inputs, outputs }: ParallelStage,
  { needs, reads = [], writes }: System,
  pass: ParallelPass,
): boolean {
  if (pass.isBySlot || tasks.some((task) => task.pass.isBySlot)) return true;
  // Only `Previous` is made row by row.
  if (
    tasks.some(({ system: { provides } }) => provides && provides !== "previous" && needs?.includes(provides))
  )
    return true;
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

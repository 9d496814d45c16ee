/**
 * Groups a list of systems into stages. Within a stage each chunk of agents goes through every pass
 * while it is in the cache; between stages, all threads wait for one another.
 */
import { schedule } from "../../systems/schedule.ts";
import { isIdle, type Pass, type RangePass, type SerialPass, type System } from "../../world/system.ts";
import type { MainWorld, World } from "../../world/world.ts";

export interface Task<P extends Pass = Pass> {
  readonly system: string;
  /** The same on every thread. */
  readonly key: string;
  readonly pass: P;
  readonly isCustom?: boolean;
}

export type Stage =
  | { readonly serial: Task<SerialPass> }
  | { readonly tasks: Task<RangePass>[]; readonly mainThreadOnly: boolean };

export function isSwitchedOn({ switchedOff }: World, { name }: System): boolean {
  // There is nothing to query without a grid.
  return !switchedOff.includes(name) && !(name === "neighbors" && switchedOff.includes("grid"));
}

function tasksOf(system: System, isOn: boolean): Task[] {
  const passes = isOn ? system.passes : (system.whenOff ?? []);
  return passes.map((pass, index) => ({
    system: system.name,
    key: `${system.name} ${isOn} ${index}`,
    pass,
    isCustom: system.isCustom,
  }));
}

export function planStages(world: MainWorld, systems: readonly System[], sharesCustomCode = false): Stage[] {
  const stages: Stage[] = [];
  for (const system of systems) {
    if (isIdle(world, system)) continue;
    for (const { pass, ...task } of tasksOf(system, isSwitchedOn(world, system))) {
      if ("once" in pass) {
        stages.push({ serial: { ...task, pass } });
        continue;
      }
      const last = stages.at(-1);
      const mainThreadOnly = Boolean(pass.runsCustomCode) && !sharesCustomCode;
      if (last && "tasks" in last && !pass.waits && last.mainThreadOnly === mainThreadOnly)
        last.tasks.push({ ...task, pass });
      else stages.push({ tasks: [{ ...task, pass }], mainThreadOnly });
    }
  }
  return stages;
}

/** Every pass that can be handed to another thread, by key. */
export function sharablePasses(): Map<string, RangePass> {
  const tasks = schedule().flatMap((system) => [...tasksOf(system, true), ...tasksOf(system, false)]);
  return new Map(tasks.flatMap(({ key, pass }) => ("run" in pass ? [[key, pass]] : [])));
}

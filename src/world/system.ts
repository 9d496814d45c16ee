import { countOf, isHeld } from "../ecs/entities.ts";
import type { Kind } from "../ecs/kinds.ts";
import { kindFor } from "../ecs/query.ts";
import type { MainWorld, Need, System, World } from "./world.ts";

/** Gives a system's passes a world with just the derived data that it declares. */
export function system<const Needs extends Need = never>(declaration: System<Needs>): System {
  return declaration as unknown as System;
}

export function isSwitchedOn({ rules }: World, { name, offWithout = name }: System): boolean {
  return !rules.switchedOff.includes(name) && !rules.switchedOff.includes(offWithout);
}

export function isIdle(world: MainWorld<never>, { name, query, isNeeded, after }: System): boolean {
  // One that the scene lists runs even while nothing matches, since it may be what makes the matches.
  if (after) return !world.settings.systems?.[name];
  const kind = kindFor(world, query) as Kind;
  if (kind !== "agents" && countOf(world, kind) === 0) return true;
  return query.some((each) => each.presence && !isHeld(world, each)) || isNeeded?.(world) === false;
}

import { countOf, isHeld } from "../ecs/entities.ts";
import type { Kind } from "../ecs/kinds.ts";
import { kindFor } from "../ecs/query.ts";
import type { Reading } from "../kernel/formulas.ts";
import type { Species } from "../settings/settings.ts";
import type { Transition } from "../settings/states.ts";
import type { Events } from "./outcome.ts";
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

/** What can end a state. Its checks, its place in the panel and what a step must work out for it follow from this. */
export interface Condition<Needs extends Need = Need> {
  readonly name: string;
  /** What follows "when", such as "it sees prey". */
  readonly words: string;
  /** The key of a transition that it goes by, if any. */
  readonly takes?: "within" | "zone";
  /** As for a system or a behavior. */
  readonly needs?: readonly Needs[];
  readonly reads?: Reading;
  readonly awaits?: keyof Events;
  /** Makes the test for one step. */
  test(world: MainWorld<NoInfer<Needs>>, transition: Transition): (agent: number) => boolean;
  /** Why it can never hold for a species whose keenest sight is `sight`, if it cannot. */
  whyNever?(world: MainWorld<never>, species: Species, sight: number, transition: Transition): string | false;
}

export function condition<const Needs extends Need = never>(declaration: Condition<Needs>): Condition {
  return declaration as unknown as Condition;
}

/** What the program has defined so far, and the checks that every kind of definition shares. */

import { SceneError, show } from "../ecs/errors.ts";
import { namesOf, type ParameterSet } from "../ecs/parameters.ts";
import { schemaOf, validate } from "../scenes/validation.ts";
import { createRegistry, isSystem, program } from "../systems/schedule.ts";
import { BEHAVIORS } from "../systems/steering/index.ts";
import { vicsek } from "../systems/steering/vicsek.ts";
import type { Definition, Registry } from "../world/world.ts";

/** All that comes with Parvi, once `shipped/index.ts` has added its part. */
export const shipped = new Set<Definition>(BEHAVIORS);

/** Any other name stays free for a user's behavior, which then takes the place of Parvi's. */
const RESERVED = [
  ...namesOf(BEHAVIORS.slice(0, BEHAVIORS.indexOf(vicsek) + 1)),
  ..."couzin grid neighbors reset lure limiter integrator collision border catching removal".split(" "),
];

const NAME = /^[a-zA-Z][a-zA-Z0-9]*$/;

/** Whether one would take the other's place. */
export function isSameSlot(first: Definition, second: Definition): boolean {
  return first.name === second.name && isSystem(first) === isSystem(second);
}

/** The definitions with some more, each in the place of the one with its name, or else last. */
export function withDefinitions({ definitions }: Registry, added: readonly Definition[]): Registry {
  const replaced = definitions.map((old) => added.find((each) => isSameSlot(each, old)) ?? old);
  return createRegistry([...replaced, ...added.filter((each) => !replaced.includes(each))]);
}

/** Without those that fail the test, and with the shipped ones back whose place they took. */
export function keepingOnly({ definitions }: Registry, isKept: (each: Definition) => boolean): Registry {
  return createRegistry(
    definitions.flatMap((old) => (isKept(old) ? old : [...shipped].filter((each) => isSameSlot(each, old)))),
  );
}

export function define(definition: Definition): void {
  program.registry = withDefinitions(program.registry, [definition]);
}

/** A component's name is looked for under its `prefix`. */
export function isTaken(name: string, prefix = ""): boolean {
  const holders = program.registry.definitions.filter((each) => each.name === prefix + name);
  return (
    holders.some((each) => !shipped.has(each)) ||
    ((holders.length > 0 || isBuiltInSystem(name)) && RESERVED.includes(prefix + name))
  );
}

export function isBuiltInSystem(name: string): boolean {
  return program.registry.schedule.some((each) => each.name === name && !each.after);
}

export function checkName(name: string, isRefused: boolean): void {
  if (typeof name !== "string" || !NAME.test(name))
    throw new SceneError(`a name is a letter followed by letters and digits, not ${show(name)}`);
  if (isRefused || name in Object.prototype) throw new SceneError(`the name ${show(name)} is taken`);
}

export function checkParameters(parameters: ParameterSet, list: string, reserved: readonly string[]): void {
  for (const [key, parameter] of Object.entries(parameters)) {
    checkName(key, reserved.includes(key));
    const place = [list, key];
    if (
      typeof parameter?.default === "number" &&
      !("slider" in parameter && parameter.slider[0] < parameter.slider[1])
    )
      throw new SceneError("a number needs a slider: [low, high]", place);
    if (typeof parameter?.help !== "string")
      throw new SceneError("needs a default and a line of help", place);
    validate(schemaOf(key, parameter), parameter.default, [...place, "default"]);
  }
}

/** What the program has defined so far, and the checks that every kind of definition shares. */

import { SceneError, show } from "../ecs/errors.ts";
import {
  type ChoiceParameter,
  type FlagParameter,
  type NumberParameter,
  namesOf,
  type Parameter,
  type ParameterSet,
} from "../ecs/parameters.ts";
import { schemaOf, validate } from "../scenes/validation.ts";
import { createRegistry, isSystem, program } from "../systems/schedule.ts";
import { BEHAVIORS, RESERVED_BEHAVIORS } from "../systems/steering/index.ts";
import type { Definition, Registry } from "../world/world.ts";

/** All that comes with Parvi, once `shipped/index.ts` has added its part. */
export const shipped = new Set<Definition>(BEHAVIORS);

/** Any other name stays free for a user's behavior, which then takes the place of Parvi's. */
const RESERVED = [
  ...namesOf(RESERVED_BEHAVIORS),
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

/** A parameter or a field as a user defines it. Without a `slider`, a number gets one around its default. */
export type ParameterDefinition = (
  | (Omit<NumberParameter, "help" | "slider"> & Partial<Pick<NumberParameter, "slider">>)
  | Omit<ChoiceParameter, "help">
  | Omit<FlagParameter, "help">
) & { readonly help?: string };
export type ParameterDefinitions = Readonly<Record<string, ParameterDefinition>>;

/** Returns them with what they leave out filled in. */
export function checkParameters(
  definitions: ParameterDefinitions = {},
  list: string,
  reserved: readonly string[],
): ParameterSet {
  const entries = Object.entries(definitions).map(([key, definition]) => {
    checkName(key, reserved.includes(key));
    const place = [list, key];
    if (definition?.default === undefined) throw new SceneError("needs a default", place);
    const parameter = { ...definition, help: definition.help ?? "" } as Parameter;
    if (typeof parameter.help !== "string") throw new SceneError("must be text", [...place, "help"]);
    if (typeof parameter.default === "number") {
      const { slider = sliderAround(parameter as NumberParameter) } = parameter as NumberParameter;
      if (Number.isFinite(parameter.default) && !(slider?.[0] < slider?.[1]))
        throw new SceneError("a slider is [low, high]", place);
      Object.assign(parameter, { slider });
    }
    validate(schemaOf(key, parameter), parameter.default, [...place, "default"]);
    return [key, parameter];
  });
  return Object.fromEntries(entries);
}

function sliderAround({ default: value, min, max }: NumberParameter): [low: number, high: number] {
  const reach = 3 * Math.abs(value) || 1;
  const low = min ?? (value < 0 ? -reach : 0);
  return max !== undefined && max > low ? [low, max] : [low, Math.max(low + reach, reach)];
}

/** Any one setting of the running scene, found by its path: its declaration, its value, and how to change it. */

import { Limits } from "../../components/limits.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { isParameter } from "../../ecs/component.ts";
import type { Place } from "../../ecs/errors.ts";
import { inWords, type Parameter } from "../../ecs/parameters.ts";
import { valueAt } from "../../scenes/paths.ts";
import { traits } from "../../scenes/schema.ts";
import { CATCH, type Settings, SPECIES, WORLD } from "../../settings/settings.ts";
import type { Transaction } from "../../simulation/edits/edits.ts";
import { set } from "../../simulation/edits/settings-edits.ts";
import { listZones } from "../../space/zones/zone-index.ts";
import { bitOf, defaultWeight, parametersOf } from "../../world/behavior.ts";
import { type Binding, labelOf, type Value } from "./binding.ts";
import { fieldBinding, shownFields } from "./fields.ts";
import type { Sandbox } from "./sandbox.ts";
import { inUnits } from "./units.ts";

/** -1 if there is none of that name. */
export function speciesNumber({ settings }: { settings: Settings }, name: unknown): number {
  return settings.species.findIndex((species) => species.name === name);
}

/** Undefined if the scene has no such setting. */
export function settingAt(sandbox: Sandbox, place: Place): Binding | undefined {
  const binding = bindingAt(sandbox, place);
  return binding && { ...binding, path: () => place };
}

function bindingAt(sandbox: Sandbox, place: Place): Binding | undefined {
  const [root, name, ...rest] = place;
  if (root === "species" && rest[0] === "behaviors") return tuningAt(sandbox, place);
  if (root === "paths" || root === "flows" || root === "zones") {
    const id = entitiesById(sandbox.world, root).ids[Number(name)];
    const field = shownFields(sandbox, root, id).find((each) => `${each.place}` === `${rest}`);
    const binding = field && fieldBinding(sandbox, root, () => [id], field);
    if (!binding || root !== "zones") return binding;
    return { ...binding, label: `${listZones(sandbox.world)[Number(name)].name} ${binding.label}` };
  }
  const parameter = parameterAt(sandbox, place);
  const read = (): unknown =>
    root === "species"
      ? valueAt(sandbox.settings.species[speciesNumber(sandbox, name)], rest)
      : valueAt(sandbox.settings, place);
  if (!parameter || read() === undefined) return undefined;
  const label = labelOf(String(place.at(-1)), parameter);
  return {
    label,
    fullLabel: root === "systems" ? `${inWords(String(name))} ${label}` : label,
    parameter: inUnits(sandbox.settings, parameter),
    get: () => (read() === null ? Infinity : ((read() as Value | undefined) ?? parameter.default)),
    set: (value, gesture) => sandbox.set(label, place, value === Infinity ? null : value, gesture),
  };
}

function parameterAt(sandbox: Sandbox, place: Place): Parameter | undefined {
  const fields = place[0] === "species" ? traits(sandbox.world.registry).flatMap((each) => each.fields) : [];
  const trait = fields
    .filter(isParameter)
    .find((field) => field.place.join(".") === place.slice(2).join("."));
  return trait?.spec ?? (valueAt(declaredAt(sandbox, place), place.slice(-1)) as Parameter | undefined);
}

/** The declarations among which a setting's is, unless it is a trait. */
function declaredAt({ world }: Sandbox, [root, name, part]: Place): object | undefined {
  if (root === "world") return WORLD;
  if (root === "systems") return world.registry.schedule.find((system) => system.name === name)?.parameters;
  if (root !== "species") return undefined;
  return part === "catch" ? CATCH : part === "states" ? Limits.declaration.fields : SPECIES;
}

function tuningAt(sandbox: Sandbox, place: Place): Binding | undefined {
  const [, speciesName, , behaviorName, key] = place.map(String);
  const bit = bitOf(sandbox.world.registry, behaviorName);
  const behavior = sandbox.world.registry.behaviors[bit];
  const index = (): number => speciesNumber(sandbox, speciesName);
  if (!behavior || index() < 0) return undefined;
  const tuning = (): Record<string, Value> => sandbox.world.rules.tunings[bit]?.[index()] ?? {};
  const enabled = { default: false, help: behavior.summary, label: inWords(behaviorName) };
  const parameters = { ...parametersOf(behavior, tuning().rule), enabled };
  const parameter = valueAt(parameters, [key]) as Parameter | undefined;
  if (!parameter) return undefined;
  const label = labelOf(key, parameter);
  const fullLabel = key === "enabled" ? label : `${inWords(behaviorName)} ${label}`;
  const change = (transaction: Transaction, value: Value): void => {
    const changed = { ...tuning(), [key]: value };
    // Rules differ in units, so the weight is carried over in proportion. Then one control compares them fairly.
    if (key === "rule" && behavior.rules) {
      const ratio = defaultWeight(behavior, value) / defaultWeight(behavior, tuning().rule);
      changed.weight = Number((Number(changed.weight) * ratio).toPrecision(4));
    }
    set(transaction, ["species", speciesName, "behaviors", behaviorName], changed);
  };
  return {
    label,
    fullLabel,
    parameter: inUnits(sandbox.settings, parameter),
    usual: key === "weight" ? () => defaultWeight(behavior, tuning().rule) : undefined,
    centeredFor: key === "weight" ? () => tuning().rule : undefined,
    get: () => tuning()[key] ?? parameter.default,
    set: (value, gesture) => sandbox.edit(fullLabel, (transaction) => change(transaction, value), gesture),
  };
}

/** Any one setting of the running scene, found by its path: its declaration, its value, and how to change it. */

import { Limits } from "../../components/limits.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { type Field, isParameter } from "../../ecs/component.ts";
import { inWords, type Parameter } from "../../ecs/parameters.ts";
import type { Place } from "../../ecs/scene-error.ts";
import { valueAt } from "../../scenes/paths.ts";
import { traits } from "../../scenes/schema.ts";
import { CATCH, type Settings, SPECIES, WORLD } from "../../settings/settings.ts";
import type { Transaction } from "../../simulation/edits/edits.ts";
import { set } from "../../simulation/edits/settings-edits.ts";
import { bitOf, defaultWeight, parametersOf } from "../../world/behavior.ts";
import { type Binding, labelOf, type Value } from "./binding.ts";
import { fieldBinding, shownFields } from "./fields.ts";
import type { Sandbox } from "./sandbox.ts";

/** A species' traits that have a control, by dotted place. */
function traitFields({ world }: Sandbox): Map<string, Field & { spec: Parameter }> {
  const fields = traits(world.registry).flatMap((each) => each.fields.filter(isParameter));
  return new Map(fields.map((field) => [field.place.join("."), field]));
}

/** -1 if there is none of that name. */
export function speciesNumber({ settings }: { settings: Settings }, name: unknown): number {
  return settings.species.findIndex((species) => species.name === name);
}

/** Undefined if the scene has no such setting. */
export function settingAt(sandbox: Sandbox, place: Place): Binding | undefined {
  const [root, name, ...rest] = place;
  if (root === "species" && rest[0] === "behaviors")
    return tuningAt(sandbox, String(name), String(rest[1]), String(rest[2]));
  if (root === "paths" || root === "flows") {
    const id = entitiesById(sandbox.world, root).ids[Number(name)];
    const field = shownFields(sandbox, root, id).find((each) => `${each.place}` === `${rest}`);
    return field && fieldBinding(sandbox, root, () => [id], field);
  }
  const key = String(place.at(-1));
  const trait = root === "species" ? traitFields(sandbox).get(rest.join(".")) : undefined;
  const parameter = trait?.spec ?? (valueAt(declaredAt(sandbox, place), [key]) as Parameter | undefined);
  const read = (): unknown =>
    root === "species"
      ? valueAt(sandbox.settings.species[speciesNumber(sandbox, name)], rest)
      : valueAt(sandbox.settings, place);
  if (!parameter || read() === undefined) return undefined;
  const label = labelOf(key, parameter);
  return {
    label,
    parameter,
    mayBeUnlimited: "unlimited" in parameter,
    get: () => (read() === null ? Infinity : ((read() as Value | undefined) ?? parameter.default)),
    set: (value, gesture) =>
      sandbox.edit(
        label,
        (transaction) => set(transaction, place, value === Infinity ? null : value),
        gesture,
      ),
  };
}

/** The declarations among which a setting's is, unless it is a trait. */
function declaredAt({ world }: Sandbox, [root, name, part]: Place): object | undefined {
  if (root === "world") return WORLD;
  if (root === "systems") return world.registry.schedule.find((system) => system.name === name)?.parameters;
  if (root !== "species") return undefined;
  return part === "catch" ? CATCH : part === "states" ? Limits.declaration.fields : SPECIES;
}

function tuningAt(
  sandbox: Sandbox,
  speciesName: string,
  behaviorName: string,
  key: string,
): Binding | undefined {
  const bit = bitOf(sandbox.world.registry, behaviorName);
  const behavior = sandbox.world.registry.behaviors[bit];
  const index = (): number => speciesNumber(sandbox, speciesName);
  if (!behavior || index() < 0) return undefined;
  const tuning = (): Record<string, Value> => sandbox.world.rules.tunings[bit]?.[index()] ?? {};
  const enabled = { default: false, help: behavior.summary, label: inWords(behaviorName) };
  const parameter = valueAt({ ...parametersOf(behavior, tuning().rule), enabled }, [key]) as
    | Parameter
    | undefined;
  if (!parameter) return undefined;
  const label = labelOf(key, parameter);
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
    parameter,
    centeredFor: key === "weight" ? () => tuning().rule : undefined,
    get: () => tuning()[key] ?? parameter.default,
    set: (value, gesture) =>
      sandbox.edit(
        key === "enabled" ? label : `${inWords(behaviorName)} ${label}`,
        (transaction) => change(transaction, value),
        gesture,
      ),
  };
}

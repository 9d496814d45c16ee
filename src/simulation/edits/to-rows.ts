/** Turns entities as a scene spells them into rows, by their components' declarations. */

import { flagOf } from "../../components/behavior-mask.ts";
import { isTraitValue, type Marks, OwnValues, withMark } from "../../components/own-values.ts";
import { stateNumber } from "../../components/state.ts";
import type { Column } from "../../ecs/arena.ts";
import type { Component, Field } from "../../ecs/component.ts";
import type { Entry } from "../../ecs/declaration.ts";
import { type Entities, isHeld, savedOf } from "../../ecs/entities.ts";
import { SceneError, withCommas } from "../../ecs/errors.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { columnIn, createRows, type Rows } from "../../ecs/rows.ts";
import { type Context, speciesIndex } from "../../scenes/check-entities.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { Rules } from "../../settings/rules.ts";
import { enabledBehaviors, type Species, stateTraits } from "../../settings/settings.ts";
import { bitOf } from "../../world/behavior.ts";
import type { MainWorld, World } from "../../world/world.ts";

/** What some columns hold for one entity. */
export type FieldValues = Map<Field, number>;

function toColumn({ spec }: Field, value: unknown, { settings, registry }: Context): number {
  if ("from" in spec) return spec.derive(Math.fround(value as number));
  if ("options" in spec) return spec.options.indexOf(value as string);
  if ("nameOf" in spec)
    return spec.nameOf === "states" ? stateNumber(value as string) : speciesIndex(settings, value as string);
  if ("holds" in spec) return structuredClone(value) as number;
  if ("maskWord" in spec)
    return (value as string[])
      .map((name) => bitOf(registry, name))
      .reduce((word, bit) => (bit >> 5 === spec.maskWord ? word | flagOf(bit) : word), 0);
  return Number(value ?? Infinity);
}

type Put = (field: Field, value: number) => void;

/** Reports the column values for whatever an entry gives, and no others. Null takes an optional component away. */
function readEntry(saved: readonly Component[], entry: object, context: Context, put: Put): void {
  for (const { presence, fields } of saved) {
    if (presence) {
      const given = presence.place[0] in entry ? valueAt(entry, presence.place) : undefined;
      if (given === undefined) continue;
      const isPresent = given !== null && (given !== false || fields.length > 0);
      put(presence, Number(isPresent));
      if (!isPresent) continue;
    }
    for (const field of fields) {
      const value = valueAt(entry, field.place);
      if (value !== undefined) put(field, toColumn(field, value, context));
    }
  }
}

const keyed = new WeakMap<readonly Component[], Map<string, Component[]>>();

/** By each key that an entry may have: the components that it bears on. */
export function componentsByKey(saved: readonly Component[]): ReadonlyMap<string, readonly Component[]> {
  let byKey = keyed.get(saved);
  if (byKey) return byKey;
  byKey = new Map();
  for (const component of saved)
    for (const key of new Set(component.columns.map(({ place }) => place[0])))
      byKey.set(key, [...(byKey.get(key) ?? []), component]);
  keyed.set(saved, byKey);
  return byKey;
}

export function agentValues(context: Context, entry: object): FieldValues {
  const values: FieldValues = new Map();
  const byKey = componentsByKey(savedOf(context.registry, "agents"));
  for (const key of Object.keys(entry))
    readEntry(byKey.get(key) ?? [], entry, context, (field, value) => values.set(field, value));
  return values;
}

/** The traits of an agent that overrides nothing. */
export function speciesValues(context: Context, species: Species, state?: string): FieldValues {
  const behaviors = enabledBehaviors(species);
  // A species' target is looked up in each step, and is not the agent's own.
  return agentValues(context, { ...species, behaviors, ...stateTraits(species, state), target: undefined });
}

type UsualValues = (species: number, state: string | undefined) => FieldValues;
const usuals = new WeakMap<Rules, UsualValues>();

/** The same, worked out once for each species and state. */
export function usualValues({ settings, registry, rules }: World): UsualValues {
  if (!usuals.has(rules)) {
    const known = settings.species.map(() => new Map<string | undefined, FieldValues>());
    usuals.set(rules, (species, state) => {
      if (!known[species].has(state))
        known[species].set(state, speciesValues({ settings, registry }, settings.species[species], state));
      return known[species].get(state) as FieldValues;
    });
  }
  return usuals.get(rules) as UsualValues;
}

/** The rows' column for a field. An optional component's columns come all together. */
function wholeColumnIn(rows: Rows, field: Field): Column {
  if (field.component.presence && !rows.columns.has(field))
    for (const each of field.component.columns) columnIn(rows, each);
  return columnIn(rows, field);
}

export function fillRows(rows: Rows, values: FieldValues): Rows {
  for (const [field, value] of values) wholeColumnIn(rows, field).fill(value);
  return rows;
}

/** Rows that hold the default of all that every entity of the kind has. */
export function blankRows(world: Entities, kind: Kind, ids: Int32Array): Rows {
  const rows = createRows(kind, ids);
  for (const each of savedOf(world, kind)) {
    // Scenery is written over whole, which takes away what its entry no longer has.
    if (!each.isOptional || (kind !== "agents" && isHeld(world, each)))
      for (const field of each.columns) columnIn(rows, field);
  }
  return rows;
}

export function rowsOf(
  world: MainWorld,
  kind: Kind,
  entries: readonly object[],
  ids = idsFor(world.populations[kind].nextId, entries),
): Rows {
  const { settings } = world;
  const saved = savedOf(world, kind);
  const rows = blankRows(world, kind, ids);
  const usual = usualValues(world);
  let row = 0;
  const put: Put = (field, value) => {
    wholeColumnIn(rows, field)[row] = value;
  };
  for (; row < entries.length; row++) {
    let entry = entries[row] as Entry;
    for (const { declaration } of saved) entry = declaration?.complete?.(entry) ?? entry;
    const traits =
      kind === "agents"
        ? usual(speciesIndex(settings, entry.species as string), entry.state as string)
        : undefined;
    for (const [field, value] of traits ?? []) put(field, value);
    let marks = entry.own as Marks | undefined;
    readEntry(saved, entry, world, (field, value) => {
      put(field, value);
      // A save lists what steps change, whether or not it is the agent's own.
      if (traits?.get(field) === value && isTraitValue(field) && !field.component.declaration?.changing)
        marks = withMark(marks, field, value);
    });
    if (marks)
      for (const field of OwnValues.columns) put(field, field === OwnValues.presence ? 1 : (marks as never));
  }
  return rows;
}

export function freshIds(world: MainWorld, kind: Kind, count: number): Int32Array {
  const { nextId } = world.populations[kind];
  checkId(nextId + count - 1);
  return new Int32Array(count).map((_, index) => nextId + index);
}

function checkId(id: number): void {
  if (id > LIMITS.id) throw new SceneError(`the ids have run out: the limit is ${withCommas(LIMITS.id)}`);
}

/** Entries without an id count up from the world's next one, passing over those that others have. */
export function idsFor(nextId: number, entries: readonly { id?: number }[]): Int32Array {
  const taken = new Set<number>();
  for (const [index, { id }] of entries.entries()) {
    if (id === undefined) continue;
    if (taken.has(id))
      throw new SceneError(`another agent already has the id ${id}`, ["agents", index, "id"]);
    taken.add(id);
  }
  let next = nextId;
  return Int32Array.from(entries, ({ id }) => {
    if (id !== undefined) return id;
    while (taken.has(next)) next++;
    checkId(next);
    return next++;
  });
}

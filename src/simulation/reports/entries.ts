/** Spells entities as a scene does, by their components' declarations. */

import { stateNames, stateOf } from "../../components/state.ts";
import type { Column } from "../../ecs/arena.ts";
import { entitiesById, findIndex } from "../../ecs/by-id.ts";
import { asStored, type Component, type Field } from "../../ecs/component.ts";
import type { Entry } from "../../ecs/declaration.ts";
import { savedOf } from "../../ecs/entities.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { columnOf, isOpen } from "../../ecs/storage.ts";
import { shortDecimal } from "../../math/plane.ts";
import type { SavedScene } from "../../scenes/scene.ts";
import { namesInMask } from "../../world/behavior.ts";
import type { MainWorld } from "../../world/world.ts";
import { type FieldValues, usualValues } from "../edits/to-rows.ts";

/** Gives a field's value as a file has it, or undefined if there is none. It holds until the next edit or step. */
function serializerOf(world: MainWorld, kind: Kind, field: Field): (entity: number) => unknown {
  const { spec, component } = field;
  const column = columnOf(world, field);
  if ("slider" in spec) {
    const { implied } = spec;
    // Finding short decimals for every agent's motion would be slow. Adding 0 turns -0, which JSON cannot hold, into 0.
    const isExact = (kind === "agents" && component.declaration?.changing) || field.Type === Float64Array;
    return (entity) => {
      const value = column[entity];
      if (value === Infinity) return null;
      if (implied && Number.isNaN(value)) return implied(world, entity);
      return isExact ? value + 0 : shortDecimal(value);
    };
  }
  if ("options" in spec) return (entity) => spec.options[column[entity]];
  if ("nameOf" in spec && spec.nameOf === "states") return (entity) => stateNames()[column[entity]];
  if ("nameOf" in spec) return (entity) => world.settings.species[column[entity]].name;
  if ("maskWord" in spec) return (entity) => namesInMask(world, entity);
  if ("holds" in spec) return (entity) => structuredClone(column[entity]);
  if (!("refersTo" in spec)) return (entity) => column[entity] !== 0;
  return (entity) =>
    findIndex(entitiesById(world, spec.refersTo), column[entity]) === NONE ? undefined : column[entity];
}

export function serialize(world: MainWorld, kind: Kind, field: Field, entity: number): unknown {
  return serializerOf(world, kind, field)(entity);
}

function putAt(entry: Entry, place: readonly string[], value: unknown): void {
  let owner = entry;
  for (let depth = 0; depth < place.length - 1; depth++) {
    owner[place[depth]] ??= {};
    owner = owner[place[depth]] as Entry;
  }
  owner[place[place.length - 1]] = value;
}

/** One thing to put in an entry, unless the entity lacks the component or its column holds the usual value. */
interface Part {
  readonly place: readonly string[];
  readonly has: Column | undefined;
  readonly column: Column;
  /** NaN, which equals nothing, for what is always listed. */
  readonly usual: number;
  serializer(entity: number): unknown;
}

function partsOf(world: MainWorld, kind: Kind, component: Component, usual: FieldValues | undefined): Part[] {
  const { presence, fields, declaration } = component;
  const traits = declaration?.trait ? usual : undefined;
  const has = presence && columnOf(world, presence);
  const isUsual = Boolean(presence && traits?.get(presence));
  const parts: Part[] = [];
  if (presence && has && (isUsual || (fields.length === 0 && has.length > 0))) {
    const absent = fields.length === 0 ? false : null;
    const serializer = (entity: number): unknown => (has[entity] ? true : absent);
    parts.push({ place: presence.place, has: undefined, column: has, usual: Number(isUsual), serializer });
  }
  const variant = fields.find(({ place }) => `${place}` === "kind");
  for (const field of has?.length === 0 ? [] : fields) {
    if ("from" in field.spec) continue;
    const { onlyFor } = field.spec;
    const plain = serializerOf(world, kind, field);
    const serializer =
      variant && onlyFor
        ? (entity: number) =>
            serialize(world, kind, variant, entity) === onlyFor ? plain(entity) : undefined
        : plain;
    // What steps change is listed even while it happens to be the species' value.
    const expected = declaration?.changing ? undefined : traits?.get(field);
    const column = columnOf(world, field);
    parts.push({ place: field.place, has, column, usual: asStored(field, expected ?? NaN), serializer });
  }
  return parts;
}

/** An agent's entry lists only the traits that it has of its own. References are ids, and those to what is gone are left out. */
export function entriesOf<K extends Kind>(
  world: MainWorld,
  kind: K,
  entities = entitiesById(world, kind).entities,
): Required<SavedScene>[K] {
  const usualOf = usualValues(world);
  const saved = savedOf(world, kind);
  const abridgers = saved.flatMap((each) => (isOpen(world, each) && each.declaration?.abridge) || []);
  const known = new Map<FieldValues | undefined, Part[]>();
  return Array.from(entities, (entity) => {
    const usual =
      kind === "agents" ? usualOf(world.Species.index[entity], stateOf(world, entity)) : undefined;
    const parts = known.get(usual) ?? saved.flatMap((each) => partsOf(world, kind, each, usual));
    known.set(usual, parts);
    let entry: Entry = kind === "agents" ? { id: world.Id.value[entity] } : {};
    for (const part of parts) {
      if (part.column[entity] === part.usual || part.has?.[entity] === 0) continue;
      const value = part.serializer(entity);
      if (value !== undefined) putAt(entry, part.place, value);
    }
    for (const abridge of abridgers) entry = abridge(entry);
    return entry;
  }) as Required<SavedScene>[K];
}

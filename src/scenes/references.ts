import { byKind, COMPONENTS, KINDS, SCENERY } from "../components/index.ts";
import { entitiesById, findEntity, findIndex } from "../ecs/by-id.ts";
import type { Entry } from "../ecs/declaration.ts";
import { countOf, type Entities } from "../ecs/entities.ts";
import { type Place, SceneError } from "../ecs/errors.ts";
import { type Kind, NONE } from "../ecs/kinds.ts";
import type { CheckedScene, Scene, SceneEntities } from "./scene.ts";

/** A file refers to scenery by its place in a list, and a running world by its id. An agent always goes by its id. */

/** The keys of an entry that name another entity. A species and a state have `target` too. */
const REFERENCES = COMPONENTS.flatMap(({ fields }) =>
  fields.flatMap(({ spec, place: [key] }) => ("refersTo" in spec ? [{ key, kind: spec.refersTo }] : [])),
);

/** Undefined drops the reference. */
export type Renumbering = (kind: Kind, number: number, place: Place) => number | undefined;

/** The entry itself if nothing changes, and else a copy. */
function mapEntry<Item extends object>(entry: Item, renumber: Renumbering, place: Place = []): Item {
  let mapped = entry as Entry;
  for (const { key, kind } of REFERENCES) {
    const old = mapped[key];
    const number = typeof old === "number" ? renumber(kind, old, [...place, key]) : old;
    if (number === old) continue;
    mapped = { ...mapped, [key]: number };
    if (number === undefined) delete mapped[key];
    if (number === undefined && key === "path") delete mapped.pathSegment;
  }
  return mapped as Item;
}

export function mapSpecies<Item extends { states?: Record<string, object> }>(
  name: string,
  species: Item,
  renumber: Renumbering,
): Item {
  const place = ["species", name];
  const states = Object.entries(species.states ?? {}).map(([key, state]) => [
    key,
    mapEntry(state, renumber, [...place, "states", key]),
  ]);
  return {
    ...mapEntry(species, renumber, place),
    ...(species.states && { states: Object.fromEntries(states) }),
  };
}

/** Every reference in the lists of a scene, and in its species where it has them by name. */
export function mapReferences<Whole extends SceneEntities & Partial<Pick<Scene, "species">>>(
  scene: Whole,
  renumber: Renumbering,
): Whole {
  const lists = [...KINDS, "spawn" as const].flatMap((list) =>
    scene[list] ? [[list, scene[list].map((entry, index) => mapEntry(entry, renumber, [list, index]))]] : [],
  );
  const species = Object.entries(scene.species ?? {}).map(([name, each]) => [
    name,
    mapSpecies(name, each, renumber),
  ]);
  return {
    ...scene,
    ...Object.fromEntries(lists),
    ...(scene.species && { species: Object.fromEntries(species) }),
  };
}

/** From ids to their places in rising lists. */
export function toPlaces(idsOf: (kind: Kind) => ArrayLike<number>): Renumbering {
  const lists = byKind((kind) => Int32Array.from(kind === "agents" ? [] : idsOf(kind)));
  return (kind, id) => {
    const place = kind === "agents" ? id : findIndex({ count: lists[kind].length, ids: lists[kind] }, id);
    return place === NONE ? undefined : place;
  };
}

/** A checked scene as a world takes it: with ids on its scenery and in its references. */
export function withIds(scene: CheckedScene, targetIds = scene.sceneryIds.targets?.ids): CheckedScene {
  const ids = byKind((kind) => (kind === "targets" ? targetIds : scene.sceneryIds[kind]?.ids));
  if (KINDS.every((kind) => !ids[kind])) return scene;
  const toId: Renumbering = (kind, index, place) => {
    const list = ids[kind];
    if (list && index >= list.length) throw noSuchEntity(kind, index, list.length, place);
    return list ? list[index] : index;
  };
  const mapped = mapReferences(scene, toId);
  const lists = SCENERY.flatMap((kind) =>
    ids[kind] ? [[kind, mapped[kind].map((entry, index) => ({ ...entry, id: ids[kind]?.[index] }))]] : [],
  );
  const species = scene.settings.species.map((each) => mapSpecies(each.name, each, toId));
  return { ...mapped, ...Object.fromEntries(lists), settings: { ...scene.settings, species } };
}

/** Changes nothing, but refuses an id that no entity has. It looks only at the kinds listed. */
export function mustExist(world: Entities, kinds = KINDS): Renumbering {
  return (kind, id, place) => {
    if (!kinds.includes(kind) || findEntity(entitiesById(world, kind), id) !== NONE) return id;
    throw noSuchEntity(kind, id, countOf(world, kind), place);
  };
}

export function checkReferences(world: Entities, entry: object, place: Place): void {
  mapEntry(entry, mustExist(world), place);
}

function noSuchEntity(kind: Kind, id: number, count: number, place: Place): SceneError {
  if (kind === "agents") return new SceneError(`no agent has the id ${id}`, place);
  return new SceneError(`there is no ${kind.slice(0, -1)} ${id}: there are ${count}, counted from 0`, place);
}

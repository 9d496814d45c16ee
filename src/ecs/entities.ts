/**
 * Creating, removing and finding entities. bitECS holds each one's kind and its optional components. A kind's tag
 * stands for the components that all of that kind have, because bitECS keeps a Set of components for each entity,
 * and listing those one by one would take 240 bytes more an agent.
 */

import {
  addComponent,
  addEntity,
  createWorld,
  hasComponent,
  query,
  removeComponent,
  removeEntity,
} from "bitecs";
import type { Component, Field } from "./component.ts";
import type { Kind, KindDeclaration } from "./kinds.ts";
import { columnOf, createStorage, isOpen, keepStore, type OwnedStorage, reserve } from "./storage.ts";

/** The entities of one kind in order of id: the order that every result is defined in. */
export interface EntitiesById {
  readonly count: number;
  readonly entities: Int32Array;
  readonly ids: Int32Array;
}

/** It is also its kind's tag. */
interface Population {
  byId: EntitiesById;
  /** Since the list by id was made: the entities that have been added or removed, and the ids of those removed. */
  touched: number[];
  goneIds: number[];
  nextId: number;
  /** Goes up whenever one is added, removed or edited, so that what is derived from them can keep up. */
  revision: number;
}

export interface Entities extends OwnedStorage {
  readonly ecs: object;
  readonly kinds: readonly KindDeclaration[];
  readonly populations: Record<Kind, Population>;
  /** The highest entity number in use so far. */
  highestEntity: number;
}

type Declarations = Pick<Entities, "components" | "kinds">;

export function createEntities({ components, kinds }: Declarations): Entities {
  const empty = (): Population => ({
    byId: { count: 0, entities: new Int32Array(0), ids: new Int32Array(0) },
    touched: [],
    goneIds: [],
    nextId: 0,
    revision: 0,
  });
  const populations = Object.fromEntries(kinds.map(({ name }) => [name, empty()])) as Entities["populations"];
  return { ...createStorage(components), ecs: createWorld(), kinds, highestEntity: 0, populations };
}

/** The saved components that an entity of this kind has or may have. */
export function savedOf({ components, kinds }: Declarations, kind: Kind): readonly Component[] {
  if (kind === "agents") return components.filter(({ declaration, isScenery }) => declaration && !isScenery);
  return kinds.find(({ name }) => name === kind)?.components ?? [];
}

/** All the state that the entities of a kind now have, besides their ids. */
export function fieldsInUse(world: Entities, kind: Kind): Field[] {
  return savedOf(world, kind).flatMap((component) =>
    !component.isOptional || isOpen(world, component) ? component.columns : [],
  );
}

/** The entities of a kind that have all these components, in no particular order. */
export function membersOf(world: Entities, kind: Kind, having: readonly Component[] = []): ArrayLike<number> {
  return query(world.ecs, [world.populations[kind], ...having.filter(({ presence }) => presence)]);
}

export function isOfKind(world: Entities, entity: number, kind: Kind): boolean {
  return hasComponent(world.ecs, entity, world.populations[kind]);
}

export function countOf(world: Entities, kind: Kind): number {
  return membersOf(world, kind).length;
}

/** Makes room for `count` more entities. */
export function reserveEntities(world: Entities, count: number): void {
  const living = world.kinds.reduce((sum, { name }) => sum + countOf(world, name), 0);
  // bitECS numbers entities from 1, and reuses freed numbers first.
  reserve(world, living + count + 1);
}

/** Creates an entity for each id. Their columns hold whatever was there before: the caller fills them all. */
export function addEntities(world: Entities, kind: Kind, ids: Int32Array): Int32Array {
  reserveEntities(world, ids.length);
  const population = world.populations[kind];
  const entities = ids.map((id) => {
    const entity = addEntity(world.ecs);
    addComponent(world.ecs, entity, population);
    population.touched.push(entity);
    world.Id.value[entity] = id;
    world.highestEntity = Math.max(world.highestEntity, entity);
    population.nextId = Math.max(population.nextId, id + 1);
    return entity;
  });
  if (ids.length > 0) markEdited(world, kind);
  return entities;
}

export function removeEntities(world: Entities, kind: Kind, entities: ArrayLike<number>): void {
  if (entities.length === 0) return;
  const presences = fieldsInUse(world, kind).filter((field) => field === field.component.presence);
  for (const column of presences.map((field) => columnOf(world, field))) {
    for (let index = 0; index < entities.length; index++) column[entities[index]] = 0;
  }
  const { touched, goneIds } = world.populations[kind];
  for (let index = 0; index < entities.length; index++) {
    removeEntity(world.ecs, entities[index]);
    touched.push(entities[index]);
    goneIds.push(world.Id.value[entities[index]]);
  }
  markEdited(world, kind);
}

/** One count for all worlds, so that a keyframe of one is never taken to match another. */
let revisions = 0;

/** Call it after changing what some entities have. A component that nobody has any more gives its memory back. */
export function markEdited(world: Entities, kind: Kind): void {
  world.populations[kind].revision = ++revisions;
  for (const component of savedOf(world, kind)) {
    if (component.isOptional && !isOpen(world, component)) continue;
    keepStore(world, component, membersOf(world, kind, [component]).length > 0);
  }
}

/** Gives an entity an optional component, or takes it away. */
export function setPresence(world: Entities, presence: Field, entity: number, isPresent: boolean): void {
  const { component } = presence;
  if (isPresent) keepStore(world, component, true);
  const column = columnOf(world, presence);
  if (entity >= column.length || (column[entity] !== 0) === isPresent) return;
  column[entity] = Number(isPresent);
  if (isPresent) addComponent(world.ecs, entity, component);
  else removeComponent(world.ecs, entity, component);
}

/**
 * Creating, removing and counting entities. bitECS numbers them, and `mirror.ts` tells it of their components once a
 * program has asked for it.
 */

import { addComponent, addEntity, createWorld, hasComponent } from "bitecs";
import { type Component, type Field, has } from "./component.ts";
import { type Kind, type KindDeclaration, NONE } from "./kinds.ts";
import { type Mirrored, removeMirrored, updateMirror } from "./mirror.ts";
import { columnOf, createStorage, isOpen, keepStore, type OwnedStorage, reserve } from "./storage.ts";

/** The entities of one kind in order of id: the order that every result is defined in. */
export interface EntitiesById {
  readonly count: number;
  readonly entities: Int32Array;
  readonly ids: Int32Array;
}

/** It is also its kind's tag in bitECS. */
interface Population {
  count: number;
  byId: EntitiesById;
  /** Since `byId` was made: the entities that have been added or removed, and the ids of those removed. */
  touched: number[];
  goneIds: number[];
  nextId: number;
  /** Goes up whenever one is added, removed or edited, so that what is derived from them can keep up. */
  revision: number;
}

export interface Entities extends OwnedStorage, Mirrored {
  readonly kinds: readonly KindDeclaration[];
  readonly populations: Record<Kind, Population>;
  /** By name: how many have an optional component. One that nobody ever had is not here. */
  readonly holders: Map<string, number>;
  /** The highest entity number in use so far. */
  highestEntity: number;
}

type Declarations = Pick<Entities, "components" | "kinds">;

export function createEntities({ components, kinds }: Declarations): Entities {
  const byId = (): EntitiesById => ({ count: 0, entities: new Int32Array(0), ids: new Int32Array(0) });
  const empty = (): Population => ({
    count: 0,
    byId: byId(),
    touched: [],
    goneIds: [],
    nextId: 0,
    revision: 0,
  });
  const populations = Object.fromEntries(kinds.map(({ name }) => [name, empty()])) as Entities["populations"];
  const empties = { mirror: undefined, holders: new Map(), highestEntity: 0 };
  return { ...createStorage(components), ecs: createWorld(), kinds, populations, ...empties };
}

const savedOfAgents = new WeakMap<readonly Component[], readonly Component[]>();

/** The saved components that an entity of this kind has or may have. The list is the same one each time. */
export function savedOf({ components, kinds }: Declarations, kind: Kind): readonly Component[] {
  if (kind !== "agents") return kinds.find(({ name }) => name === kind)?.components ?? [];
  if (!savedOfAgents.has(components))
    savedOfAgents.set(
      components,
      components.filter(({ declaration, isScenery }) => declaration && !isScenery),
    );
  return savedOfAgents.get(components) as readonly Component[];
}

/** Those that bitECS is told of. */
export function listedOf(world: Entities, kind: Kind): readonly Component[] {
  return [...savedOf(world, kind), ...((kind === "agents" && world.mirror?.unsaved) || [])];
}

/** All the state that the entities of a kind now have, besides their ids. */
export function fieldsInUse(world: Entities, kind: Kind): Field[] {
  return savedOf(world, kind).flatMap((component) =>
    !component.isOptional || isOpen(world, component) ? component.columns : [],
  );
}

/** Undefined for a number that is free, or that a program has taken for an entity of its own. */
export function kindOf({ ecs, kinds, populations }: Entities, entity: number): Kind | undefined {
  return kinds.find(({ name }) => hasComponent(ecs, entity, populations[name]))?.name;
}

export function countOf(world: Entities, kind: Kind): number {
  return world.populations[kind].count;
}

/** Whether anybody has an optional component. */
export function isHeld({ holders }: Entities, { name }: Component): boolean {
  return Boolean(holders.get(name));
}

/** Makes room for `count` more entities at once. */
export function reserveEntities(world: Entities, count: number): void {
  // bitECS numbers entities from 1, and reuses freed numbers first.
  const least = world.kinds.reduce((sum, { name }) => sum + countOf(world, name), count + 1);
  reserve(world, least);
}

/** Creates an entity for each id. Their columns hold whatever was there before, until `writeRows` fills them. */
export function addEntities(world: Entities, kind: Kind, ids: Int32Array): Int32Array {
  const population = world.populations[kind];
  const entities = ids.map(() => addEntity(world.ecs));
  world.highestEntity = entities.reduce((most, entity) => Math.max(most, entity), world.highestEntity);
  reserve(world, world.highestEntity + 1);
  for (const each of savedOf(world, kind))
    if (each.isScenery && !each.isOptional) keepStore(world, each, true);
  entities.forEach((entity, row) => {
    addComponent(world.ecs, entity, population);
    population.touched.push(entity);
    population.nextId = Math.max(population.nextId, ids[row] + 1);
    world.Id.value[entity] = ids[row];
    world.mirror?.outdated.add(entity);
  });
  population.count += ids.length;
  return entities;
}

export function removeEntities(world: Entities, kind: Kind, entities: ArrayLike<number>): void {
  if (entities.length === 0) return;
  const presences = fieldsInUse(world, kind).filter((field) => field === field.component.presence);
  const population = world.populations[kind];
  for (let index = 0; index < entities.length; index++) {
    const entity = entities[index];
    // First, so that an observer finds it whole.
    removeMirrored(world, entity);
    for (const presence of presences) setPresence(world, presence, entity, false);
    population.touched.push(entity);
    population.goneIds.push(world.Id.value[entity]);
    population.count--;
  }
  markEdited(world, kind);
}

/** One count for all worlds, so that a keyframe of one is never taken to match another. */
let revisions = 0;

/** Call it after changing what some entities have. A component that nobody has any more gives its memory back, if it is among `components`. */
export function markEdited(world: Entities, kind: Kind, components = savedOf(world, kind)): void {
  world.populations[kind].revision = ++revisions;
  if (world.mirror) updateMirror(world, world.populations[kind], listedOf(world, kind));
  for (const component of components)
    if (
      isOpen(world, component) &&
      (component.isOptional ? !isHeld(world, component) : countOf(world, kind) === 0)
    )
      keepStore(world, component, false);
}

/** Gives an entity an optional component, or takes it away. `markEdited` must follow. */
export function setPresence(world: Entities, presence: Field, entity: number, isPresent: boolean): void {
  const { component } = presence;
  if (isPresent) keepStore(world, component, true);
  const column = columnOf(world, presence);
  if (entity >= column.length || (column[entity] !== 0) === isPresent) return;
  column[entity] = Number(isPresent);
  world.holders.set(component.name, (world.holders.get(component.name) ?? 0) + (isPresent ? 1 : -1));
  world.mirror?.outdated.add(entity);
}

/** Gives an entity a component that is one reference, or with NONE takes that away. `markEdited` must follow. */
export function setReference(
  world: Entities,
  { presence, fields }: Component,
  entity: number,
  id: number,
): void {
  setPresence(world, presence as Field, entity, id !== NONE);
  if (id !== NONE) columnOf(world, fields[0])[entity] = id;
}

export function referenceOf(store: { has: Int32Array; id: Int32Array }, entity: number): number {
  return has(store, entity) ? store.id[entity] : NONE;
}

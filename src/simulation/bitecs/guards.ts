/**
 * Opens a world to a program's own bitECS calls. Those that touch Parvi's entities or components are carried out as
 * edits where an edit can do that, and else taken back and refused.
 */

import {
  addComponent,
  addEntity,
  hasComponent,
  Not,
  observe,
  onAdd,
  onRemove,
  onSet,
  removeComponent,
  removeEntity,
  resetWorld,
} from "bitecs";
import { KINDS } from "../../components/index.ts";
import { Previous } from "../../components/motion.ts";
import { WEIGHTS } from "../../components/weights.ts";
import type { Column } from "../../ecs/arena.ts";
import type { Component, ComponentHandle, Field } from "../../ecs/component.ts";
import { kindOf, listedOf } from "../../ecs/entities.ts";
import { SceneError } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { type Mirror, updateMirror } from "../../ecs/mirror.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { findLiving } from "../../ecs/rows.ts";
import { columnOf } from "../../ecs/storage.ts";
import { optionalComponent } from "../../plugins/system-world.ts";
import { checkKeys } from "../../scenes/check-scene.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Editor } from "../edits/edits.ts";
import { setValues } from "../edits/traits.ts";

export interface Host {
  edit(change: Editor): void;
  store(handle: ComponentHandle): unknown;
}

/** `beforeAdding` is called before observers hear of new components. */
export function exposeEcs(world: MainWorld, host: Host, beforeAdding: () => void): void {
  const idle = { removing: NONE, isNotifying: false, errors: [] };
  const mirror = {
    ...idle,
    outdated: new Set<number>(),
    beforeAdding,
    guarded: new Set(),
    unsaved: [Previous],
  };
  world.mirror = mirror;
  const kinds = Array.from({ length: world.highestEntity + 1 }, (_, entity) => kindOf(world, entity));
  // Made afresh, a few at a time: growing each entity's record in place would leave the heap a third empty.
  resetWorld(world.ecs);
  for (const kind of kinds.slice(1)) {
    const entity = addEntity(world.ecs);
    if (kind) addComponent(world.ecs, entity, world.populations[kind]);
    if (kind) mirror.outdated.add(entity);
    if (entity % 256 === 0 || entity === world.highestEntity)
      for (const each of KINDS) updateMirror(world, world.populations[each], listedOf(world, each));
  }
  for (const [entity, kind] of kinds.entries()) if (!kind) removeEntity(world.ecs, entity);
  // These come first among bitECS's queries, so a refusal is heard of by no other.
  for (const kind of KINDS) guardKind(world, mirror, kind, host);
  guardComponents(world, host);
}

/** Call it again whenever the world has new components. */
export function guardComponents(world: MainWorld, host: Host): void {
  const { guarded } = world.mirror as Mirror;
  for (const component of KINDS.flatMap((kind) => listedOf(world, kind))) {
    if (guarded.has(component) || component.name.startsWith(WEIGHTS)) continue;
    guarded.add(component);
    if (component.presence) guardOptional(world, component, component.presence, host);
    else guardRequired(world, component);
    observe(world.ecs, onSet(component.handle), (entity: number, values: Record<string, number>) => {
      const store = host.store(component.handle) as Record<string, Column>;
      checkKeys(values, namesOf(component.fields));
      for (const [name, value] of Object.entries(values)) store[name][entity] = value;
    });
  }
}

/** An entity that is removed through bitECS goes as by `remove`. It cannot lose what all of its kind have. */
function guardKind(world: MainWorld, mirror: Mirror, kind: Kind, host: Host): void {
  const { ecs } = world;
  const tag = world.populations[kind];
  const required = listedOf(world, kind).flatMap(({ presence, handle }) => (presence ? [] : handle));
  observe(ecs, onRemove(tag, ...required), (entity: number) => {
    const { removing } = mirror;
    if (removing === entity) return;
    const lost = required.find((handle) => !hasComponent(ecs, entity, handle));
    if (lost) {
      addComponent(ecs, entity, lost);
      throw new SceneError(`${lost.name} cannot be removed, since all ${kind} have it`);
    }
    try {
      const ids = Int32Array.of(world.Id.value[entity]);
      host.edit((transaction) => transaction.apply({ type: "remove", kind, ids }));
    } finally {
      // If it is still there, this puts it back into the query that it has just left.
      mirror.removing = entity;
      if (kindOf(world, entity))
        for (const change of [removeComponent, addComponent]) change(ecs, entity, tag);
      mirror.removing = removing;
    }
  });
}

function guardRequired(world: MainWorld, component: Component): void {
  const { ecs } = world;
  const { handle } = component;
  const kinds = KINDS.filter((kind) => listedOf(world, kind).includes(component));
  observe(ecs, onAdd(handle, Not(...kinds.map((kind) => world.populations[kind]))), (entity: number) => {
    if (world.mirror?.removing === entity) return;
    removeComponent(ecs, entity, handle);
    throw new SceneError(
      `${handle.name} is only for Parvi's ${kinds.join(", ")}, which simulation.add makes`,
    );
  });
}

function guardOptional(world: MainWorld, { handle }: Component, presence: Field, host: Host): void {
  const { ecs } = world;
  const follow = (entity: number): void => {
    const isPresent = hasComponent(ecs, entity, handle);
    if (isPresent === (columnOf(world, presence)[entity] === 1)) return;
    try {
      optionalComponent(world, handle);
      if (kindOf(world, entity) !== "agents")
        throw new SceneError(`${handle.name} is only for Parvi's agents`);
      const id = world.Id.value[entity];
      host.edit((transaction) =>
        setValues(transaction, findLiving(world, "agents", [id]), new Map([[presence, Number(isPresent)]])),
      );
    } catch (error) {
      if (isPresent !== (columnOf(world, presence)[entity] === 1))
        (isPresent ? removeComponent : addComponent)(ecs, entity, handle);
      throw error;
    }
  };
  for (const hook of [onAdd, onRemove]) observe(ecs, hook(handle), follow);
}

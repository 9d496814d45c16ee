/**
 * Keeps bitECS's record of who has what equal to the columns'. It starts when a program first asks for the bitECS
 * world, since that record takes 250 bytes an agent. Parvi never calls `query` itself: that would commit removals
 * under a program's loop.
 */

import { addComponent, entityExists, hasComponent, removeComponent, removeEntity } from "bitecs";
import type { Component } from "./component.ts";
import { NONE } from "./kinds.ts";
import { columnOf, type Storage } from "./storage.ts";

export interface Mirror {
  /** The entities whose components bitECS has yet to hear of. */
  readonly outdated: Set<number>;
  /** The unsaved components that agents are listed with too. */
  readonly unsaved: readonly Component[];
  /** The components whose adding and removing by the program is watched for. */
  readonly guarded: Set<unknown>;
  beforeAdding(): void;
  /** The entity that Parvi itself is removing, or NONE. */
  removing: number;
  /** True while a program's observers may be running, in the middle of an edit or a step. */
  isNotifying: boolean;
  /** What they have thrown. It waits until the world is whole again. */
  readonly errors: unknown[];
}

export interface Mirrored extends Storage {
  readonly ecs: object;
  mirror: Mirror | undefined;
}

function notifying(mirror: Mirror, change: () => void): void {
  const { isNotifying } = mirror;
  mirror.isNotifying = true;
  try {
    change();
  } catch (error) {
    mirror.errors.push(error);
  }
  mirror.isNotifying = isNotifying;
}

/** For the outdated entities that have `tag`, and may have these components. */
export function updateMirror(world: Mirrored, tag: object, saved: readonly Component[]): void {
  const { ecs, mirror } = world;
  if (!mirror?.outdated.size) return;
  mirror.beforeAdding();
  // From the rarest to Position, so that no query with a `Not` matches an entity that is half made.

  const required = saved.filter(({ presence }) => !presence).reverse();
  const order = [...saved.filter(({ presence }) => presence), ...required];
  const columns = order.map(({ presence }) => presence && columnOf(world, presence));
  for (const entity of mirror.outdated) {
    if (!hasComponent(ecs, entity, tag)) {
      if (!entityExists(ecs, entity)) mirror.outdated.delete(entity);
      continue;
    }
    mirror.outdated.delete(entity);
    order.forEach(({ handle }, index) => {
      const isPresent = !columns[index] || columns[index][entity] === 1;
      if (isPresent === hasComponent(ecs, entity, handle)) return;
      notifying(mirror, () => (isPresent ? addComponent : removeComponent)(ecs, entity, handle));
    });
  }
}

export function removeMirrored({ ecs, mirror }: Mirrored, entity: number): void {
  if (!mirror) return void removeEntity(ecs, entity);
  mirror.removing = entity;
  // An observer that throws cuts a removal short. The next try goes on after it.
  while (entityExists(ecs, entity)) notifying(mirror, () => removeEntity(ecs, entity));
  mirror.removing = NONE;
}

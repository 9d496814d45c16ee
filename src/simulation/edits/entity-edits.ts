/** Adding and removing entities, from input that has yet to be checked. */

import { byKind, KINDS, SCENERY } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { countOf, reserveEntities } from "../../ecs/entities.ts";
import { SceneError, show } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { findLiving, idsOf, type Rows } from "../../ecs/rows.ts";
import { checkNumber } from "../../plugins/queries.ts";
import { checkEntities, checkPointCount } from "../../scenes/check-entities.ts";
import { checkKeys } from "../../scenes/check-scene.ts";
import { mapReferences, mustExist } from "../../scenes/references.ts";
import type { SceneEntities } from "../../scenes/scene.ts";
import { pushedRows } from "../../systems/push.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import { spawnRows } from "./spawn.ts";
import { rowsOf } from "./to-rows.ts";

export type Ids = Record<Kind, number[]>;
export type IdList = ArrayLike<number>;
export type IdLists = Partial<Record<Kind, IdList>>;
/** The other kinds are listed only where they were given. */
export type AddedIds = Pick<Ids, "agents" | "obstacles" | "targets"> & Partial<Ids>;

export function add(transaction: Transaction, entities: SceneEntities): AddedIds {
  const { world } = transaction;
  checkKeys(entities, [...KINDS, "spawn"]);
  const present = byKind((kind) => countOf(world, kind));
  const checked = checkEntities(world, entities, present);

  const named = checked.agents.findIndex(({ id }) => id !== undefined);
  if (named >= 0) throw new SceneError("a new agent cannot choose its id", ["agents", named, "id"]);
  const added = [...populate(transaction, checked)];
  for (const kind of SCENERY) if (checked[kind].length > 0) checkTotals(world, kind);
  const listed = KINDS.filter(
    (kind) => kind in entities || ["agents", "obstacles", "targets"].includes(kind),
  );
  return Object.fromEntries(
    listed.map((kind) => [kind, added.flatMap((rows) => (rows.kind === kind ? Array.from(rows.ids) : []))]),
  ) as AddedIds;
}

/** Spawning goes in batches this large, between which a page can draw its progress. */
export const SPAWN_BATCH = 8192;

/** Adds checked entities, and yields each batch. Scenery goes first, so that spawning can keep clear of them. */
export function* populate(transaction: Transaction, entities: Required<SceneEntities>): Generator<Rows> {
  const { world } = transaction;
  const { spawn } = entities;
  const insert = (rows: Rows): Rows => {
    transaction.apply({ type: "insert", rows });
    return rows;
  };

  const spawned = spawn.reduce((total, { count, ownTarget }) => total + (ownTarget ? 2 * count : count), 0);
  const listed = KINDS.reduce((total, kind) => total + entities[kind].length, 0);
  reserveEntities(world, listed + spawned);
  for (const kind of SCENERY) yield insert(rowsOf(world, kind, entities[kind]));
  mapReferences(entities, mustExist(world, SCENERY));
  yield insert(rowsOf(world, "agents", entities.agents));
  for (const [index, rule] of spawn.entries()) {
    for (let left = rule.count; left > 0; left -= SPAWN_BATCH) {
      yield* spawnRows(world, { ...rule, count: Math.min(left, SPAWN_BATCH) }, ["spawn", index]).map(insert);
    }
  }
  mapReferences(entities, mustExist(world, ["agents"]));
}

/**
 * The entity of each id, once and in order. Ids that no entity has, or has any more, are passed over. Programs rely on
 * that for -1 too, so only some calls can be strict and refuse it.
 */
export function livingEntities(world: MainWorld, kind: Kind, ids: IdList, isStrict = false): Int32Array {
  if (typeof ids !== "object" || typeof ids?.length !== "number")
    throw new SceneError(`must be a list of ids, not ${show(ids)}`, [kind]);
  const checked = new Int32Array(ids.length);
  let isRising = true;
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index];
    if (!Number.isInteger(id))
      throw new SceneError(`an id is a whole number, not ${show(id)}`, [kind, index]);
    if (isStrict && id < 0) throw new SceneError(`an id is 0 or more, not ${id}`, [kind, index]);
    checked[index] = id === (id | 0) ? id : NONE;
    isRising &&= index === 0 || checked[index] > checked[index - 1];
  }
  return findLiving(
    world,
    kind,
    isRising ? checked : checked.sort().filter((id, index) => id !== checked[index - 1]),
  );
}

function livingIds(world: MainWorld, kind: Kind, ids: IdList): Int32Array {
  return idsOf(world, livingEntities(world, kind, ids));
}

export function remove(transaction: Transaction, lists: IdLists): void {
  checkKeys(lists, KINDS);
  const ids = byKind((kind) => livingIds(transaction.world, kind, lists[kind] ?? []));
  for (const kind of KINDS) transaction.apply({ type: "remove", kind, ids: ids[kind] });
}

export function removeAll(transaction: Transaction, kind: Kind): void {
  transaction.apply({ type: "remove", kind, ids: entitiesById(transaction.world, kind).ids.slice() });
}

/** The limits on all the points of one kind of scenery together. */
export function checkTotals(world: MainWorld, kind: Kind): void {
  const { Path, Polygon } = world;
  const entries = Array.from(entitiesById(world, kind).entities, (entity) =>
    kind === "paths"
      ? { points: Path.points[entity] }
      : has(Polygon, entity)
        ? { points: Polygon.points[entity], holes: Polygon.holes[entity] }
        : {},
  );
  checkPointCount(kind, entries);
}

export function push(transaction: Transaction, ids: IdList, x: number, y: number): void {
  const { world } = transaction;
  const impulse = { x: checkNumber(x, ["x"]), y: checkNumber(y, ["y"]) };
  const agents = livingEntities(world, "agents", ids, true);
  transaction.apply({ type: "write", rows: pushedRows(world, agents, impulse) });
}

/** Adding and removing entities, from input that has yet to be checked. */

import { byKind, KINDS, SCENERY } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf, reserveEntities } from "../../ecs/entities.ts";
import { SceneError, show, unknownName } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { findLiving, idsOf, type Rows } from "../../ecs/rows.ts";
import { checkEntities, checkPathPoints } from "../../scenes/check-entities.ts";
import { isRecord } from "../../scenes/check-scene.ts";
import { checkReferences } from "../../scenes/references.ts";
import type { SceneEntities } from "../../scenes/scene.ts";
import { listPaths } from "../../space/paths/paths.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import { spawnRows } from "./spawn.ts";
import { rowsOf } from "./to-rows.ts";

export type Ids = Record<Kind, number[]>;
export type IdList = ArrayLike<number>;
export type IdLists = Partial<Record<Kind, IdList>>;
/** The other kinds are listed only where they were given. */
export type AddedIds = Pick<Ids, "agents" | "obstacles" | "targets"> & Partial<Ids>;

export function checkKeys(value: unknown, known: readonly string[]): void {
  if (!isRecord(value))
    throw new SceneError(`expected an object with any of ${known.join(", ")}, not ${show(value)}`);
  const stray = Object.keys(value).find((key) => !known.includes(key));
  if (stray !== undefined) throw new SceneError(unknownName("key", stray, known));
}

export function add(transaction: Transaction, entities: SceneEntities): AddedIds {
  const { world } = transaction;
  checkKeys(entities, [...KINDS, "spawn"]);
  const present = byKind((kind) => countOf(world, kind));
  const checked = checkEntities(world, entities, present);
  if (checked.paths.length > 0) checkPathPoints([...listPaths(world), ...checked.paths]);
  const named = checked.agents.findIndex(({ id }) => id !== undefined);
  if (named >= 0) throw new SceneError("a new agent cannot choose its id", ["agents", named, "id"]);
  const added = [...populate(transaction, checked)];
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
  const checkAll = (kinds: readonly Kind[]): void => {
    for (const list of ["agents", "spawn"] as const)
      for (const [index, entry] of entities[list].entries())
        checkReferences(world, entry, [list, index], kinds);
  };

  const spawned = spawn.reduce((total, { count, ownTarget }) => total + (ownTarget ? 2 * count : count), 0);
  const listed = KINDS.reduce((total, kind) => total + entities[kind].length, 0);
  reserveEntities(world, listed + spawned);
  for (const kind of SCENERY) yield insert(rowsOf(world, kind, entities[kind]));
  checkAll(SCENERY);
  yield insert(rowsOf(world, "agents", entities.agents));
  for (const [index, rule] of spawn.entries()) {
    for (let left = rule.count; left > 0; left -= SPAWN_BATCH) {
      yield* spawnRows(world, { ...rule, count: Math.min(left, SPAWN_BATCH) }, ["spawn", index]).map(insert);
    }
  }
  checkAll(["agents"]);
}

/** Each id once and in order. Ids that no entity has, or has any more, are passed over. */
export function livingIds(world: MainWorld, kind: Kind, ids: ArrayLike<number>): Int32Array {
  if (typeof ids !== "object" || typeof ids?.length !== "number")
    throw new SceneError(`must be a list of ids, not ${show(ids)}`, [kind]);
  const sorted = Int32Array.from(ids, (id, index) => {
    if (Number.isInteger(id)) return id === (id | 0) ? id : NONE;
    throw new SceneError(`an id is a whole number, not ${show(id)}`, [kind, index]);
  }).sort();
  const distinct = sorted.filter((id, index) => id !== sorted[index - 1]);
  return idsOf(world, findLiving(world, kind, distinct));
}

export function remove(transaction: Transaction, lists: IdLists): void {
  checkKeys(lists, KINDS);
  const ids = byKind((kind) => livingIds(transaction.world, kind, lists[kind] ?? []));
  for (const kind of KINDS) transaction.apply({ type: "remove", kind, ids: ids[kind] });
}

export function removeAll(transaction: Transaction, kind: Kind): void {
  transaction.apply({ type: "remove", kind, ids: entitiesById(transaction.world, kind).ids.slice() });
}

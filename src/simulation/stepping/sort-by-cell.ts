/**
 * Keeps agents that are near each other in the world near each other in memory, so that the time for
 * each agent stays level when the components outgrow the processor's caches. No result depends on it. It stops for good
 * once a program has asked for entity numbers.
 */

import { entitiesById } from "../../ecs/by-id.ts";
import type { Field } from "../../ecs/component.ts";
import { fieldsInUse } from "../../ecs/entities.ts";
import { bitsOf, columnOf } from "../../ecs/storage.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Work } from "./work.ts";

/** Fewer agents than this fit in the caches in any order. */
export const SORT_FROM = 8192;
/** Steps between sorts. */
export const SORT_EVERY = 48;
const SWAPS_AT_A_GO = 16_384;

/**
 * Hands the agents' entity numbers out again in grid order. It spoils the grid, which it needs to be fresh.
 * Agents trade whole rows, ids included, so the page finds each of them intact at every pause.
 */
export function* sortByCell(world: MainWorld): Work {
  const { agents } = world;
  const { count, entities } = entitiesById(world, "agents");
  const fields: Field[] = [];
  for (const field of fieldsInUse(world, "agents")) {
    if (!isUniform(world, field, count)) fields.push(field);
    yield;
  }
  // By entity: the entity that its agent is to become, and that agent's place in the list by id.
  const { cell: goal, place: rank, cellStart } = world.Grid;
  for (let index = 0; index < count; index++) {
    const agent = entities[index];
    goal[agent] = agents[cellStart[goal[agent]] + rank[agent]];
    rank[agent] = index;
  }
  const room = new Int32Array(2 * SWAPS_AT_A_GO);
  for (let index = 0; index < count; ) {
    yield;
    let listed = 0;
    for (; index < count && listed < room.length; listed += 2) {
      const agent = agents[index];
      const other = goal[agent];
      room[listed] = agent;
      room[listed + 1] = other;
      goal[agent] = goal[other];
      goal[other] = other;
      if (goal[agent] === agent) index++;
      if (other === agent) listed -= 2;
    }
    const pairs = room.subarray(0, listed);
    for (const field of fields) swapField(world, field, pairs);
    swapBits(world.Id.value, pairs);
    swapBits(rank, pairs);
    for (let at = 0; at < listed; at++) entities[rank[pairs[at]]] = pairs[at];
  }

  world.sortCount++;
}

/** Most traits are the same for everyone, and checking is quicker than swapping. */
function isUniform(world: MainWorld, field: Field, count: number): boolean {
  const { agents } = world;
  const column = columnOf(world, field);
  if (column.BYTES_PER_ELEMENT !== 4) return false;
  const bits = bitsOf(column);
  const first = bits[agents[0]];
  for (let index = 1; index < count; index++) if (bits[agents[index]] !== first) return false;
  return true;
}

function swapField(world: MainWorld, field: Field, pairs: Int32Array): void {
  const column = columnOf(world, field);
  if (column.BYTES_PER_ELEMENT === 4) {
    swapBits(bitsOf(column), pairs);
    return;
  }
  for (let at = 0; at < pairs.length; at += 2) {
    const first = column[pairs[at]];
    const second = column[pairs[at + 1]];
    column[pairs[at]] = second;
    column[pairs[at + 1]] = first;
  }
}

function swapBits(column: Int32Array, pairs: Int32Array): void {
  for (let at = 0; at < pairs.length; at += 2) {
    const first = column[pairs[at]];
    column[pairs[at]] = column[pairs[at + 1]];
    column[pairs[at + 1]] = first;
  }
}

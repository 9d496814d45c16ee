/** The entities that have all of some components. It goes by the columns, so it works on any thread. */

import { entitiesById } from "./by-id.ts";
import type { Component } from "./component.ts";
import type { Entities } from "./entities.ts";
import type { Kind } from "./kinds.ts";
import { columnOf, type Storage } from "./storage.ts";

/** Agents, unless the query names a component that only some other kind has. */
export function kindFor({ kinds }: Pick<Entities, "kinds">, query: readonly Component[]): Kind | undefined {
  if (!query.some(({ isScenery }) => isScenery)) return "agents";
  return kinds.find(({ components }) => query.every((each) => components.includes(each)))?.name;
}

/** Of entities of the right kind, those that have the optional components too. It may be the same list. */
export function matching(storage: Storage, query: readonly Component[], entities: Int32Array): Int32Array {
  let matches = entities;
  for (const { presence } of query) {
    const column = presence && columnOf(storage, presence);
    if (!column) continue;
    // A typed array's own filter lists the matches in a plain array first.
    const kept = new Int32Array(matches.length);
    let count = 0;
    for (let index = 0; index < matches.length; index++)
      if (column[matches[index]] === 1) kept[count++] = matches[index];
    matches = kept.subarray(0, count);
  }
  return matches;
}

/** In order of id. */
export function select(world: Entities, query: readonly Component[]): Int32Array {
  return matching(world, query, entitiesById(world, kindFor(world, query) as Kind).entities);
}

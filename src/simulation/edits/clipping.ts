/** Copying entities out of a world as plain data, and pasting them into any world. */

import { byKind } from "../../components/index.ts";
import { TIMERS } from "../../components/state.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { findLiving, idsOf } from "../../ecs/rows.ts";
import { settingsAsScene } from "../../scenes/check-scene.ts";
import { mapReferences, mapSpecies, type Renumbering } from "../../scenes/references.ts";
import type { SavedScene, SceneAgent } from "../../scenes/scene.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "../reports/entries.ts";
import type { Transaction } from "./edits.ts";
import { add, type Ids } from "./entity-edits.ts";
import { configure, type Draft, draftOf } from "./settings-edits.ts";

/** In here every reference is an id. */
export interface Clipping {
  entities: Required<Pick<SavedScene, Kind>>;
  /** The ids that the entities had, in the same order. */
  ids: Ids;
  /** Those that the agents and emitters are of. */
  species: Draft["species"];
}

export function clip(world: MainWorld, wanted: Ids): Clipping {
  const living = byKind((kind) => findLiving(world, kind, wanted[kind]));
  const entities = byKind((kind) => entriesOf(world, kind, living[kind])) as Clipping["entities"];

  const used = new Set([...entities.agents, ...entities.emitters].map(({ species }) => species));
  const species = Object.entries(settingsAsScene(world.settings).species).filter(([name]) => used.has(name));
  const ids = byKind((kind) => Array.from(idsOf(world, living[kind])));
  return { entities, ids, species: Object.fromEntries(species) };
}

/** Adds those of a clipping's species that the world has none of by that name. Returns their names. */
export function bringSpecies(transaction: Transaction, { species }: Clipping): string[] {
  const draft = draftOf(transaction.world);
  const missing = Object.keys(species).filter((name) => !Object.hasOwn(draft.species, name));
  const isKnown = (name = ""): boolean => Object.hasOwn(draft.species, name) || missing.includes(name);
  for (const name of missing) {
    const follows = isKnown(species[name].follows) ? species[name].follows : undefined;
    draft.species[name] = {
      ...mapSpecies(name, species[name], () => undefined),
      hunts: species[name].hunts.filter(isKnown),
      follows,
    };
  }
  if (missing.length > 0) configure(transaction, draft);
  return missing;
}

/**
 * Adds a clipping's entities where they were, and returns their ids. Links among them lead to the copies. Links to
 * other entities are kept only if `isHome` says that the ids are this world's.
 */
export function paste(transaction: Transaction, { entities, ids }: Clipping, isHome: boolean): Ids {
  const { world } = transaction;
  const known = new Map(world.settings.species.map((species) => [species.name, species]));

  const forKnown = <Item extends { species?: string[] }>(item: Item): Item => {
    const species = item.species?.filter((name) => known.has(name));
    return { ...item, species: species?.length === 0 && !isHome ? undefined : species };
  };
  // An agent's progress along a path is found afresh, since the copy is somewhere else.
  const agents = entities.agents.map(({ id, path, pathSegment, ...agent }): SceneAgent => {
    if (!Object.hasOwn(known.get(agent.species)?.states ?? {}, agent.state ?? ""))
      for (const key of ["state", ...TIMERS] as const) agent[key] = undefined;
    return agent;
  });
  // A clipping that a browser has kept may lack the key `zones`.
  const lists = {
    ...entities,
    paths: entities.paths.map(forKnown),
    zones: entities.zones?.map(forKnown),
    agents,
  };
  const copies = byKind(
    (kind) => new Map(ids[kind]?.map((id, index) => [id, world.populations[kind].nextId + index])),
  );
  const toCopy: Renumbering = (kind, id) =>
    copies[kind].get(id) ?? (isHome && findEntity(entitiesById(world, kind), id) !== NONE ? id : undefined);
  return { ...byKind((): number[] => []), ...add(transaction, mapReferences(lists, toCopy)) };
}

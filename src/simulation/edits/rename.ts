/** Renaming a species, a state or a zone, and with it whatever refers to it. */

import { entitiesById } from "../../ecs/by-id.ts";
import { SceneError, show } from "../../ecs/errors.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import type { IdList } from "./entity-edits.ts";
import { renamedPage } from "./rename-in-page.ts";
import { configure, draftOf, replaceAll } from "./settings-edits.ts";
import { renameState } from "./state-edits.ts";
import { update } from "./update.ts";

/** Its agents, and its count of catches, stay its own. */
export function renameSpecies(transaction: Transaction, from: string, to: string): void {
  const { world } = transaction;
  speciesIndex(world.settings, from);
  if (to === from) return;
  if (namesOf(world.settings.species).includes(to))
    throw new SceneError(`there is a species called ${show(to)} already`);
  if (to === "" || to === "__proto__") throw new SceneError(`a species cannot be called ${show(to)}`);
  // JavaScript lists such keys first, which would change the order of the species.
  if (/^\d+$/.test(to)) throw new SceneError("a name cannot be just a number");
  const renamed = (name: string): string => (name === from ? to : name);
  const { paths, zones, emitters, ...draft } = draftOf(world);
  const species = Object.entries(draft.species).map(([name, traits]) => [
    renamed(name),
    { ...traits, hunts: traits.hunts.map(renamed), follows: traits.follows && renamed(traits.follows) },
  ]);
  const rename = { kind: "species", from, to } as const;
  const page = renamedPage(world.settings, rename);
  const { settings } = checkScene({ ...draft, species: Object.fromEntries(species), page }, world.registry);
  transaction.apply({ type: "settings", settings, renamed: rename });
  for (const [kind, list] of [
    ["paths", paths],
    ["zones", zones],
  ] as const)
    replaceAll(
      transaction,
      kind,
      list.map((each) => ({ ...each, species: each.species?.map(renamed) })),
    );
}

/** `renameState`, and the page and the start with it. */
export function renameStateInScene(
  transaction: Transaction,
  species: string,
  from: string,
  to: string,
): void {
  if (to === from) return;
  const { world } = transaction;
  const renamed = { kind: "state", species, from, to } as const;
  const page = renamedPage(world.settings, renamed);
  renameState(transaction, species, from, to);
  transaction.apply({ type: "settings", settings: { ...world.settings, page }, renamed });
}

/** Each once, since zones of one name count as one. */
export function zoneNames(world: MainWorld): string[] {
  const { entities } = entitiesById(world, "zones");
  return [...new Set(Array.from(entities, (zone) => world.Zone.name[zone] ?? ""))];
}

/** What refers to a name follows only once no zone has that name. */
export function renameZones(transaction: Transaction, ids: IdList, to = "zone"): void {
  const { world } = transaction;
  const before = zoneNames(world);
  update(transaction, "zones", ids, { name: to });
  const after = zoneNames(world);
  for (const from of before.filter((name) => !after.includes(name))) {
    const draft = draftOf(world);
    for (const { states = {} } of Object.values(draft.species))
      for (const { until } of Object.values(states))
        for (const condition of until) if (condition.zone === from) condition.zone = to;
    const renamed = { kind: "zone", from, to } as const;
    configure(transaction, { ...draft, page: renamedPage(world.settings, renamed) });
    transaction.apply({ type: "settings", settings: world.settings, renamed });
  }
}

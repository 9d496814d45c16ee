import { SceneError, show } from "../../ecs/errors.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import type { Transaction } from "./edits.ts";
import { pageWithName } from "./rename-in-page.ts";
import { draftOf, replaceAll } from "./settings-edits.ts";

/** Renames a species wherever the scene names it. Its agents, and its count of catches, stay its own. */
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
  const page = pageWithName(draft, from, to);
  const { settings } = checkScene({ ...draft, species: Object.fromEntries(species), page }, world.registry);
  transaction.apply({ type: "settings", settings, renamed: [from, to] });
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

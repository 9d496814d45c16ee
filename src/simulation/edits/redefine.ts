/** Changed code for a running scene, as one edit. */

import { customComponents, customField, customName } from "../../components/index.ts";
import { agentsOf } from "../../ecs/by-id.ts";
import { isHeld } from "../../ecs/entities.ts";
import type { ParameterSet } from "../../ecs/parameters.ts";
import { checkScene, isRecord } from "../../scenes/check-scene.ts";
import { valueAt } from "../../scenes/paths.ts";
import { isBehavior, isSystem } from "../../systems/schedule.ts";
import { parametersOf } from "../../world/behavior.ts";
import type { Definition, Registry } from "../../world/world.ts";
import { isUsed } from "../adopt-definitions.ts";
import { isEditable } from "../plugin-origins.ts";
import type { Transaction } from "./edits.ts";
import { fieldsOf, fitDraft } from "./fit-to-registry.ts";
import { configure, type Draft, draftOf } from "./settings-edits.ts";
import { switchRegistry } from "./switch-registry.ts";
import { markOwn } from "./traits.ts";

/** The scene loses what the registry no longer has, and keeps all else. */
export function redefine(transaction: Transaction, registry: Registry): void {
  const { world } = transaction;
  const before = world.registry;
  const draft = draftOf(world);
  const { settings } = checkScene(fitDraft(registry, draft), registry);
  for (const field of customComponents(before).flatMap(({ fields }) => fields))
    if (!customField(registry, customName(field)))
      markOwn(transaction, agentsOf(world), field, () => undefined);
  transaction.apply({ type: "settings", settings, redefinition: { registry, switchRegistry } });

  const next = draftOf(world);
  for (const definition of registry.definitions.filter(isEditable)) {
    const old = before.definitions.find(({ name }) => name === definition.name);
    if (!old) continue;
    const [was, now] = [parametersIn(before, old), parametersIn(registry, definition)];
    // A value that nobody has moved from its default follows a new one.
    for (const values of placesOf(next, definition).map((place) => valueAt(next, place)))
      for (const key of Object.keys(now))
        if (isRecord(values) && values[key] === was[key]?.default) values[key] = now[key].default;
  }
  configure(transaction, next);
}

function parametersIn(registry: Registry, definition: Definition): ParameterSet {
  if (isBehavior(definition)) return parametersOf(definition);
  return (isSystem(definition) ? definition.parameters : fieldsOf(registry, definition.handle.name)) ?? {};
}

/** Where a scene may have values for it. */
function placesOf({ species }: Draft, definition: Definition): string[][] {
  if (isSystem(definition)) return [["systems", definition.name]];
  const tail = isBehavior(definition)
    ? ["behaviors", definition.name]
    : ["components", definition.handle.name];
  return Object.keys(species).map((name) => ["species", name, ...tail]);
}

/**
 * Puts to use the editable definitions that the scene makes no use of, and returns them. Behaviors and components go
 * to one species, with the values that they have in `earlier`, if any. A tag is left for the code to hand out.
 */
export function switchOnUnused(transaction: Transaction, speciesName: string, earlier?: Draft): Definition[] {
  const { world } = transaction;
  const draft = draftOf(world);
  const unused = world.registry.definitions.filter((each) => {
    if (!isEditable(each)) return false;
    if (isBehavior(each) || isSystem(each)) return !isUsed(world, each);
    const isListed = placesOf(draft, each).some((place) => valueAt(draft, place) !== undefined);
    return each.fields.length > 0 && !isListed && !isHeld(world, each);
  });
  for (const definition of unused) {
    const places = placesOf(draft, definition);
    const known = places.filter((place) => valueAt(earlier, place));
    const chosen = places.filter(([root, name]) => root === "systems" || name === speciesName);
    for (const place of known.length > 0 ? known : chosen) {
      const owner = valueAt(draft, place.slice(0, -2)) as Record<string, object>;
      const [list, name] = place.slice(-2);
      owner[list] = { ...owner[list], [name]: valueAt(earlier, place) ?? {} };
      if (isBehavior(definition))
        for (const state of Object.values(draft.species[place[1]].states ?? {}))
          if (state.behaviors) state.behaviors = [...state.behaviors, name];
    }
  }
  if (unused.length > 0) configure(transaction, fitDraft(world.registry, draft));
  return unused;
}

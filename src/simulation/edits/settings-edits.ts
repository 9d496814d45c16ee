/** Changing a running world's settings, and carrying a species' changes over to its agents. */

import { KIND_DECLARATIONS, KINDS } from "../../components/index.ts";
import { SpeciesIndex } from "../../components/species.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { type Place, SceneError } from "../../ecs/errors.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { idsOf } from "../../ecs/rows.ts";
import { checkScene, type SettingsDraft, settingsAsScene } from "../../scenes/check-scene.ts";
import { splitPath, withValue } from "../../scenes/paths.ts";
import { mapReferences, mustExist } from "../../scenes/references.ts";
import type { SavedScene } from "../../scenes/scene.ts";
import type { Settings } from "../../settings/settings.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "../reports/entries.ts";
import type { Transaction } from "./edits.ts";
import { rowsOf, speciesValues } from "./to-rows.ts";
import { byState, passOn } from "./traits.ts";

const SETTING_KINDS = namesOf(KIND_DECLARATIONS.filter((kind) => "isSetting" in kind));
const OTHER_KINDS = KINDS.filter((kind) => !(SETTING_KINDS as Kind[]).includes(kind));
const NOT_SETTINGS = [...OTHER_KINDS, "spawn", "step", "time", "nextId", "sceneryIds", "emitterProgress"];

/** All that `set` can reach, in the form that a file has it, as a copy that is free to change. */
export type Draft = SettingsDraft & Required<Pick<SavedScene, (typeof SETTING_KINDS)[number]>>;

export function draftOf(world: MainWorld): Draft {
  const lists = SETTING_KINDS.map((kind) => [kind, entriesOf(world, kind)]);
  return { ...settingsAsScene(world.settings), ...Object.fromEntries(lists) };
}

export function set(transaction: Transaction, path: string | Place, value: unknown): void {
  const scene = draftOf(transaction.world);
  const place = typeof path === "string" ? splitPath(scene, path) : path;
  if (NOT_SETTINGS.includes(String(place[0])))
    throw new SceneError("is not a setting; entities change through add, update and remove", place);
  if (place[0] === "species" && (place[2] === "caught" || place[2] === "entered"))
    throw new SceneError("is not a setting, but a count of what has happened", place);
  configure(transaction, withValue(scene, place, value));
}

/** Takes on a changed draft. A species that is no longer there takes its agents with it. */
export function configure(transaction: Transaction, scene: unknown): void {
  const { world } = transaction;
  const before = world.settings;
  const { settings, ...lists } = checkScene(scene, world.registry);
  const listed = draftOf(world);
  // A setting may still name a target that has gone, but no new one can.
  const named = new Set<number>();
  mapReferences(listed, (_, id) => named.add(id) && id);
  const check = mustExist(world);
  mapReferences({ ...settingsAsScene(settings), ...lists }, (kind, id, place) =>
    named.has(id) ? id : check(kind, id, place),
  );
  renumberSpecies(transaction, before, settings);
  transaction.apply({ type: "settings", settings });
  // They may hold their species' numbers.
  const isRenumbered = `${namesOf(before.species)}` !== `${namesOf(settings.species)}`;
  for (const kind of SETTING_KINDS)
    if (isRenumbered || JSON.stringify(lists[kind]) !== JSON.stringify(listed[kind]))
      replaceAll(transaction, kind, lists[kind]);
  settings.species.forEach((species, index) => {
    const old = before.species.find(({ name }) => name === species.name);
    if (!old || JSON.stringify(old) === JSON.stringify(species)) return;
    const context = { registry: world.registry, settings: before };
    // Those whose state is gone start over in the first.
    for (const [state, group] of byState(world, agentsOfSpecies(world, index)))
      passOn(transaction, group, speciesValues(context, old, state), speciesValues(world, species, state));
  });
}

/** Makes a kind's entities those of a list. The nth keeps its id, so that a selection outlasts a change to it. */
export function replaceAll(transaction: Transaction, kind: Kind, entries: readonly object[]): void {
  const { world } = transaction;

  const ids = entitiesById(world, kind).ids.slice();
  const kept = Math.min(ids.length, entries.length);
  transaction.apply({ type: "write", rows: rowsOf(world, kind, entries.slice(0, kept), ids.slice(0, kept)) });
  transaction.apply({ type: "remove", kind, ids: ids.slice(kept) });
  transaction.apply({ type: "insert", rows: rowsOf(world, kind, entries.slice(kept)) });
}

export function agentsOfSpecies(world: MainWorld, species: number): Int32Array {
  return entitiesById(world, "agents").entities.filter((agent) => world.Species.index[agent] === species);
}

function renumberSpecies(transaction: Transaction, before: Settings, after: Settings): void {
  const { world } = transaction;
  const numbers = before.species.map(({ name }) => namesOf(after.species).indexOf(name));
  const { entities } = entitiesById(world, "agents");
  if (numbers.every((number, index) => number === index)) return;
  const orphans = entities.filter((agent) => numbers[world.Species.index[agent]] < 0);
  transaction.apply({ type: "remove", kind: "agents", ids: idsOf(world, orphans) });
  const others = entitiesById(world, "agents").entities;
  transaction.rewrite("agents", others, SpeciesIndex.field.index, (number) => numbers[number]);
}

/** The scene lists a built-in system only while it is off. */
export function switchSystem(transaction: Transaction, name: string, isOn: boolean): void {
  const { [name]: listed, ...others } = transaction.world.settings.systems ?? {};
  const isCustom = transaction.world.registry.schedule.some((system) => system.name === name && system.after);
  const systems = isOn && !isCustom ? others : { ...others, [name]: { ...listed, enabled: isOn } };
  set(transaction, "systems", Object.keys(systems).length > 0 ? systems : undefined);
}

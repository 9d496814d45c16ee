/** Adding, renaming and removing species by hand. */

import { namesOf } from "../../ecs/parameters.ts";
import { SPECIES_COLORS } from "../../scenes/check-scene.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { renameSpecies } from "../../simulation/edits/rename.ts";
import { configure, draftOf, set } from "../../simulation/edits/settings-edits.ts";
import { duplicateSpecies } from "../../simulation/edits/species-edits.ts";
import { CountChange } from "../../simulation/history/start.ts";
import type { Page } from "../page.ts";
import { freeName } from "./free-name.ts";
import type { Sandbox } from "./sandbox.ts";

const NEW_SPECIES_COUNT = 20;

/** `define` makes the species. It is then given some agents. */
function introduce(sandbox: Sandbox, label: string, name: string, count: number, define: Editor): void {
  const change: Editor = (transaction) => {
    const { species } = sandbox.settings;
    const color =
      SPECIES_COLORS.find((candidate) => species.every((each) => each.color !== candidate)) ??
      SPECIES_COLORS[species.length % SPECIES_COLORS.length];
    define(transaction);
    set(transaction, ["species", name, "color"], color);
    add(transaction, { spawn: [{ species: name, count }] });
    sandbox.view.coloring = "species";
  };
  sandbox.attempt(label, change, new CountChange(name, count));
}

export function addSpecies(sandbox: Sandbox): void {
  const { settings } = sandbox;
  const name = freeName(namesOf(settings.species), "species", settings.species.length + 1);
  const { name: _, catch: __, follows, states, ...traits } = settings.species[0];
  introduce(sandbox, "add a species", name, NEW_SPECIES_COUNT, (transaction) =>
    set(transaction, ["species", name], { ...traits, hunts: [] }),
  );
}

export function duplicate({ sandbox, population }: Page, original: string): void {
  const name = freeName(namesOf(sandbox.settings.species), original.replace(/\d+$/, ""), 2);
  const count = Math.min(population.countOf(original), NEW_SPECIES_COUNT);
  introduce(sandbox, `duplicate ${original}`, name, count, (transaction) =>
    duplicateSpecies(transaction, original, name),
  );
}

export async function rename(sandbox: Sandbox, from: string, to: string): Promise<void> {
  await sandbox.edit(`rename ${from}`, (transaction) => renameSpecies(transaction, from, to));
  if (sandbox.brush.speciesName === from) sandbox.brush.speciesName = to;
}

export function removeSpecies(sandbox: Sandbox, name: string): void {
  if (sandbox.settings.species.length === 1) {
    sandbox.toasts.say("A scene needs at least one species. Set its count to 0 to empty it.");
    return;
  }
  sandbox.attempt(`remove ${name}`, (transaction) => {
    const draft = draftOf(transaction.world);
    delete draft.species[name];
    for (const other of Object.values(draft.species)) {
      other.hunts = other.hunts.filter((prey) => prey !== name);
      if (other.follows === name) other.follows = undefined;
    }
    if (draft.page.player === name) draft.page.player = undefined;
    draft.emitters = draft.emitters.filter(({ species }) => species !== name);
    for (const each of [...draft.paths, ...draft.zones])
      each.species &&= each.species.filter((other) => other !== name);
    configure(transaction, draft);
  });
}

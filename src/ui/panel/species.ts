import type { GUI } from "lil-gui";
import { type Component, defaultOf, isParameter } from "../../ecs/component.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { valueAt } from "../../scenes/paths.ts";
import { traits } from "../../scenes/schema.ts";
import type { Species } from "../../settings/settings.ts";
import { resetToSpecies } from "../../simulation/edits/group-edits.ts";
import { setHunt } from "../../simulation/edits/species-edits.ts";
import { isEditable } from "../../simulation/plugin-origins.ts";
import { parametersOf } from "../../world/behavior.ts";
import type { Behavior } from "../../world/world.ts";
import { element } from "../dom.ts";
import { openEditor } from "../editor/open.ts";
import type { Page } from "../page.ts";
import { presenceLabel } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { addSpecies, duplicate, removeSpecies, rename } from "../state/species.ts";
import { addBehaviorList, isEmpty } from "./brush.ts";
import {
  addButtons,
  addColor,
  addLiveFolder,
  addName,
  addOption,
  addSetting,
  addUpdater,
  FOUND,
  Row,
  styleAs,
} from "./controls.ts";
import { addFolder, withPath } from "./labels.ts";
import { addCountControl, speciesSignature } from "./scene.ts";
import { addTargetChoice } from "./scenery.ts";
import { addStatesFolder } from "./states.ts";

export function addSpeciesFolder(gui: GUI, page: Page): void {
  const { sandbox } = page;
  const ruleHelp =
    "Write a behavior, a component or a system of your own, and apply it to this scene (Ctrl+E).";
  addButtons(gui, ["Write a rule", () => openEditor(page), ruleHelp]);
  const signature = (): unknown => [
    speciesSignature(page),
    sandbox.definitions,
    sandbox.settings.species.map((each) => [
      !each.catch,
      each.hunts.length > 0,
      ...traits(sandbox.world.registry).map((trait) => isGiven(each, trait)),
    ]),
  ];
  const speciesFolder = addLiveFolder(gui, "Species", signature, (folder) => {
    for (const species of sandbox.settings.species)
      addOneSpecies(addFolder(folder, species.name, species.name).close(), page, species);
    const help = "A new flock, with the first species' traits.";
    addButtons(folder, ["Add a species", () => addSpecies(sandbox), help]);
  }).close();
  // An empty scene is one to build.
  page.scenes.onOpen.add(() => {
    if (isEmpty(sandbox)) speciesFolder.open();
  });
}

/** Those that show under its switch. Whoever has just written a parameter should not have to look for it. */
function mainKeysOf(behavior: Behavior): string[] {
  return ["weight", ...(isEditable(behavior) ? Object.keys(behavior.parameters ?? {}) : [])];
}

function isInSomeState(species: Species | undefined, behavior: string): boolean {
  return Object.values(species?.states ?? {}).some(({ behaviors }) => behaviors?.includes(behavior));
}

function isGiven(species: Species, { presence }: Component): boolean {
  return !presence || (valueAt(species, presence.place) ?? false) !== false;
}

function addOneSpecies(folder: GUI, page: Page, species: Species): void {
  const { sandbox } = page;
  const { name } = species;
  const place = ["species", name];
  const index = sandbox.settings.species.indexOf(species);
  const now = (): Species => sandbox.settings.species[index] ?? species;
  const recolor = (color: string, gesture: object): Promise<void> =>
    sandbox.set("color", [...place, "color"], color, gesture);

  addName(folder, name, (text) => rename(sandbox, name, text));
  withPath(
    addColor(folder, () => now().color, recolor),
    [...place, "color"],
  );
  addSetting(folder, sandbox, [...place, "shape"]);
  addCountControl(folder, page, name, "count");
  addHunts(folder, sandbox, now);
  const isUsed = (behavior: string): boolean =>
    behavior in species.behaviors || isInSomeState(species, behavior);
  addBehaviorList(folder, sandbox.world.registry, isUsed, (list, behavior) => {
    styleAs("behavior", addSetting(list, sandbox, [...place, "behaviors", behavior.name, "enabled"]));
    addDetails(list, sandbox, { species: index, behavior, keys: mainKeysOf(behavior) });
  });
  const names = namesOf(sandbox.settings.species);
  const leader = (): string => now().follows ?? name;
  const follow = (other: string): Promise<void> => sandbox.set("leader", [...place, "follows"], other);
  const followHelp = "The oldest agent of this species is the leader.";
  if (names.length > 1)
    withPath(addOption(folder, "follows", followHelp, leader, follow, names), [...place, "follows"]);
  const aim = (id: number | undefined): Promise<void> => sandbox.set("target", [...place, "target"], id);
  const target = addTargetChoice(
    folder,
    sandbox,
    "target",
    "Where those without a target of their own head for. With none, the nearest.",
    () => now().target,
    aim,
  );
  withPath(target, [...place, "target"]);
  addStatesFolder(folder, sandbox, now);
  addTraits(addFolder(folder, "Body, speed and sight"), sandbox, now);

  const tuning = addFolder(folder, "Fine tuning").close();
  addSetting(tuning, sandbox, [...place, "combine"]);
  for (const behavior of sandbox.world.registry.behaviors) {
    const keys = Object.keys(parametersOf(behavior)).filter((key) => !mainKeysOf(behavior).includes(key));
    const heading = new Row(tuning, "heading", [element("strong", {}, inWords(behavior.name))]);
    addDetails(tuning, sandbox, { species: index, behavior, keys, heading });
  }
  addButtons(folder, [
    "Reset agents",
    () => sandbox.attempt("reset agents", (transaction) => resetToSpecies(transaction, index)),
    "An agent with a value of its own ignores that slider. This takes such values away.",
  ]);
  addButtons(
    folder,
    ["Duplicate species", () => duplicate(page, name), "A new species just like it, with a few agents."],
    ["Remove species", () => removeSpecies(sandbox, name)],
  );
}

function addHunts(folder: GUI, sandbox: Sandbox, now: () => Species): void {
  const { name, hunts } = now();
  const place = ["species", name, "catch"];
  for (const prey of namesOf(sandbox.settings.species).filter((other) => other !== name)) {
    const toggle = async (isOn: boolean): Promise<void> => {
      const raised = await sandbox.edit("who hunts whom", (transaction) =>
        setHunt(transaction, name, prey, isOn),
      );
      if (raised.length > 0) sandbox.toasts.say(`Raised for the hunt: ${raised.join(", ")}.`);
    };
    const help = "It pursues and catches them, and they flee. It is made fast and keen-eyed enough.";
    const isHunted = (): boolean => now().hunts.includes(prey);
    const control = addOption(folder, `hunts ${prey}`, help, isHunted, toggle);
    styleAs("behavior", withPath(control, ["species", name, "hunts"]));
  }
  if (hunts.length === 0) return;
  const catches = (): boolean => now().catch !== undefined;
  const setCatching = (isOn: boolean): Promise<void> => sandbox.set("catching", place, isOn ? {} : undefined);
  const help = "Whether prey within reach is caught.";
  styleAs("detail", withPath(addOption(folder, "catches", help, catches, setCatching), place));
  for (const key of ["radius", "prey"]) styleAs("detail", addSetting(folder, sandbox, [...place, key]));
}

function addTraits(folder: GUI, sandbox: Sandbox, now: () => Species): void {
  const place = ["species", now().name];
  for (const component of traits(sandbox.world.registry)) {
    const { presence, fields, declaration } = component;
    if (presence) {
      const present = fields.length === 0 ? true : declaration?.key ? {} : defaultOf(fields[0]);
      const toggle = (isTicked: boolean): Promise<void> =>
        sandbox.set(presenceLabel(component), [...place, ...presence.place], isTicked ? present : undefined);
      const isOn = (): boolean => isGiven(now(), component);
      const control = addOption(folder, presenceLabel(component), component.summary, isOn, toggle);
      withPath(control, [...place, ...presence.place]);
    }
    if (isGiven(now(), component))
      for (const field of fields.filter(isParameter)) addSetting(folder, sandbox, [...place, ...field.place]);
  }
}

type Details = { species: number; behavior: Behavior; keys: string[]; heading?: Row };

/** Some of a behavior's parameters, shown for as long as any agent or state has the behavior. */
function addDetails(folder: GUI, sandbox: Sandbox, { species, behavior, keys, heading }: Details): void {
  const place = ["species", sandbox.settings.species[species].name, "behaviors", behavior.name];
  const details = keys.map((key) => addSetting(folder, sandbox, [...place, key]));
  styleAs("detail", ...details);
  const showDetails = (): void => {
    const owner = sandbox.settings.species[species];
    const isOn =
      details.some((detail) => detail?.domElement.classList.contains(FOUND)) ||
      owner?.behaviors[behavior.name]?.enabled ||
      isInSomeState(owner, behavior.name) ||
      sandbox.world.counts.species[species]?.uses.includes(behavior.name);
    for (const detail of [heading, ...details]) detail?.show(Boolean(isOn));
  };
  addUpdater(folder, showDetails);
}

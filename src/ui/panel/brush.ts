import type { GUI } from "lil-gui";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf } from "../../ecs/entities.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { update } from "../../simulation/edits/update.ts";
import type { Behavior, Registry } from "../../world/world.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { brushSpawn } from "../tools/agents.ts";
import { addButtons, addLiveFolder, addNote, addOption } from "./controls.ts";
import { addFolder, setSubject } from "./labels.ts";
import { speciesSignature } from "./scene.ts";

/** Lists every behavior: those that `isCommon` picks at once, and the others folded away. */
export function addBehaviorList(
  folder: GUI,
  { behaviors }: Registry,
  isCommon: (name: string) => boolean,
  addOne: (folder: GUI, behavior: Behavior) => void,
): void {
  for (const behavior of behaviors.filter(({ name }) => isCommon(name))) addOne(folder, behavior);
  const others = addFolder(folder, "More behaviors").close();
  for (const behavior of behaviors.filter(({ name }) => !isCommon(name))) addOne(others, behavior);
}

/** The list with `name` last, or without it. */
export function withTick(names: readonly string[], name: string, isOn: boolean): string[] {
  return [...names.filter((other) => other !== name), ...(isOn ? [name] : [])];
}

/** Whether the scene has no agents, and nothing that would make any. */
export function isEmpty({ world }: Sandbox): boolean {
  return countOf(world, "agents") + countOf(world, "emitters") === 0;
}

export function addSpeciesChoice(folder: GUI, sandbox: Sandbox): void {
  const { brush, settings } = sandbox;
  const chosen = (): string => brush.species(sandbox.settings).name;
  const choose = (name: string): void => brush.chooseSpecies(name);
  if (settings.species.length > 1)
    addOption(folder, "species", "The species of new agents.", chosen, choose, namesOf(settings.species));
}

export function addBrushFolder(gui: GUI, page: Page): void {
  const { sandbox, scenes } = page;
  const { brush, selection, toasts } = sandbox;
  const signature = (): string => `${speciesSignature(page)} ${brush.speciesName} ${sandbox.definitions}`;
  const brushFolder = addLiveFolder(gui, "Behavior brush", signature, (folder) => {
    const ticked = (): string[] => brush.behaviors(sandbox.settings);
    const applyTo = (whom: string, ids: () => ArrayLike<number>): void => {
      if (ids().length === 0) toasts.say("There are no agents to apply the brush to. Select some with V.");
      else
        sandbox.attempt(`apply the brush to ${whom}`, (transaction) =>
          update(transaction, "agents", ids(), { behaviors: ticked() }),
        );
    };
    addNote(folder, () => "New agents get the ticked behaviors.");
    addSpeciesChoice(folder, sandbox);
    const { behaviors } = brush.species(sandbox.settings);
    const isListed = (name: string): boolean => name in behaviors;
    addBehaviorList(folder, sandbox.world.registry, isListed, (list, { name, summary }) => {
      const tick = (isOn: boolean): void => {
        brush.ticked = withTick(ticked(), name, isOn);
      };
      addOption(list, inWords(name), summary, () => ticked().includes(name), tick);
    });
    const toAll = (): void => applyTo("all", () => entitiesById(sandbox.world, "agents").ids);
    const toSelection = (): void => applyTo("the selection", () => selection.ids.agents);
    addButtons(
      folder,
      ["Apply to all", toAll, "Give every agent just the ticked behaviors."],
      ["Apply to selection", toSelection, "Give the selected agents just the ticked behaviors."],
    );
    const scatter = (): void => {
      const { region } = scenes.spawnRule(brush.species(sandbox.settings).name);
      sandbox.add("add 20 agents", { spawn: [brushSpawn(sandbox, 20, region)] });
    };
    addButtons(folder, ["Add 20 at random", scatter]);
  });
  setSubject(brushFolder, "brush");
  // An empty scene has nothing to show until the brush is used.
  scenes.onOpen.add(() => brushFolder.open(isEmpty(sandbox)));
  brushFolder.close();
}

import type { GUI } from "lil-gui";
import { entitiesById } from "../../ecs/by-id.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { update } from "../../simulation/edits/update.ts";
import type { Behavior, Registry } from "../../world/world.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { brushSpawn } from "../tools/agents.ts";
import { addButtons, addLiveFolder, addNote, addOption } from "./controls.ts";
import { speciesSignature } from "./scene.ts";

/** Lists every behavior: those that `isCommon` picks at once, and the others folded away. */
export function addBehaviorList(
  folder: GUI,
  { behaviors }: Registry,
  isCommon: (name: string) => boolean,
  addOne: (folder: GUI, behavior: Behavior) => void,
): void {
  for (const behavior of behaviors.filter(({ name }) => isCommon(name))) addOne(folder, behavior);
  const others = folder.addFolder("More behaviors").close();
  for (const behavior of behaviors.filter(({ name }) => !isCommon(name))) addOne(others, behavior);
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
    const applyTo = (label: string, ids: () => ArrayLike<number>): void => {
      if (ids().length === 0) toasts.say("There are no agents to apply the brush to. Select some with V.");
      else
        sandbox.attempt(label, (transaction) =>
          update(transaction, "agents", ids(), { behaviors: ticked() }),
        );
    };
    addNote(folder, () => "New agents get the ticked behaviors.");
    addSpeciesChoice(folder, sandbox);
    const listed = brush.species(sandbox.settings).behaviors;
    addBehaviorList(
      folder,
      sandbox.world.registry,
      (name) => name in listed,
      (list, { name, summary }) => {
        const tick = (isOn: boolean): void => {
          brush.ticked = [...ticked().filter((other) => other !== name), ...(isOn ? [name] : [])];
        };
        addOption(list, inWords(name), summary, () => ticked().includes(name), tick);
      },
    );
    addButtons(
      folder,
      [
        "Apply to all",
        () => applyTo("apply the brush to all", () => entitiesById(sandbox.world, "agents").ids),
        "Give every agent just the ticked behaviors.",
      ],
      [
        "Apply to selection",
        () => applyTo("apply the brush to the selection", () => selection.ids.agents),
        "Give the selected agents just the ticked behaviors.",
      ],
    );
    addButtons(folder, [
      "Add 20 at random",
      () => {
        const { region } = scenes.spawnRule(brush.species(sandbox.settings).name);
        sandbox.attempt("add 20 agents", (transaction) =>
          add(transaction, { spawn: [brushSpawn(sandbox, 20, region)] }),
        );
      },
    ]);
  });
  // An empty scene has nothing to show until the brush is used.
  scenes.onOpen.add(() => brushFolder.open(entitiesById(sandbox.world, "agents").count === 0));
  brushFolder.close();
}

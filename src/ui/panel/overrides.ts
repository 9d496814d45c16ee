/** What the selected agents do of their own: their target, their leader, their behaviors and those behaviors' weights. */

import type { Controller, GUI } from "lil-gui";
import { hasBit } from "../../components/behavior-mask.ts";
import { weightOverrides } from "../../components/weights.ts";
import { type Field, has } from "../../ecs/component.ts";
import { NONE } from "../../ecs/kinds.ts";
import { inWords } from "../../ecs/parameters.ts";
import { switchBehavior } from "../../simulation/edits/group-edits.ts";
import { bitOf } from "../../world/behavior.ts";
import { button, element, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Link } from "../state/selection.ts";
import { firstOf, linkedTo } from "../state/selection.ts";
import { settingAt } from "../state/settings.ts";
import { LINK_TOOLS } from "../tools/links.ts";
import type { Tool } from "../tools/tool.ts";
import { addBehaviorList } from "./brush.ts";
import { addButtons, addControl, addOption, addUpdater, Row, styleAs } from "./controls.ts";

/** Whether a field's controls are in this file, and so are not made from its declaration. */
export function hasOwnControls({ place }: Field): boolean {
  return ["target", "leader", "weights"].includes(place[0]);
}

export function addLink(folder: GUI, page: Page, link: Link): void {
  const { sandbox } = page;
  const linked = (): number | undefined =>
    sandbox.world.Id.value[linkedTo(sandbox.world, firstOf(sandbox, "agents"), link)];
  const clear = (): Promise<void> => sandbox.updateSelected(`clear the ${link}`, "agents", { [link]: null });
  addPicker(folder, page, LINK_TOOLS[link], `own ${link}`, linked, clear);
}

/** Shows an id, which `tool` picks on the stage. */
export function addPicker(
  folder: GUI,
  { sandbox, pointer }: Page,
  tool: Tool,
  label: string,
  get: () => number | undefined,
  drop: () => Promise<void>,
): void {
  const status = element("span");
  const choose = button("Pick", () => (pointer.tool === tool ? pointer.escape() : pointer.useOnce(tool)));
  const clear = button("Clear", () => drop().catch(sandbox.toasts.fail));
  choose.ariaLabel = tool.name;
  clear.ariaLabel = `Clear the ${label.replace("own ", "")}`;
  new Row(folder, "slot", [status, choose, clear], () => {
    setText(status, `${label}: ${get() === undefined ? "none" : `#${get()}`}`);
    choose.ariaPressed = String(pointer.tool === tool);
  }).updateDisplay();
}

export function addOwnBehaviors(folder: GUI, sandbox: Sandbox): void {
  const { selection } = sandbox;
  const isOn = (name: string): boolean => {
    const first = firstOf(sandbox, "agents");
    return first !== NONE && hasBit(sandbox.world.BehaviorMask, first, bitOf(sandbox.world.registry, name));
  };
  addBehaviorList(folder, sandbox.world.registry, isOn, (list, { name, summary }) => {
    const toggle = (isTicked: boolean): Promise<void> =>
      sandbox.edit(inWords(name), (transaction) =>
        switchBehavior(transaction, selection.ids.agents, name, isTicked),
      );
    const control = addOption(list, inWords(name), summary, () => isOn(name), toggle);
    const weight = addWeight(list, sandbox, name);
    styleAs("behavior", control);
    styleAs("detail", weight);
    addUpdater(list, () => weight?.show(isOn(name)));
  });
  const reset = (): void => {
    const weights = Object.fromEntries(sandbox.world.registry.behaviors.map(({ name }) => [name, null]));
    sandbox.updateSelected("reset weights", "agents", { weights }).catch(sandbox.toasts.fail);
  };
  addButtons(folder, ["Use the species' weights", reset, "Takes away the weights that were set here."]);
}

/** It shows the species' weight until the agents are given one of their own. */
function addWeight(folder: GUI, sandbox: Sandbox, behavior: string): Controller | undefined {
  const first = (): number => firstOf(sandbox, "agents");
  const species = sandbox.settings.species[sandbox.world.Species.index[first()]];
  const usual = species && settingAt(sandbox, ["species", species.name, "behaviors", behavior, "weight"]);
  if (!usual) return undefined;
  const label = `own ${inWords(behavior)} weight`;
  return addControl(folder, {
    ...usual,
    path: undefined,
    get() {
      const own = weightOverrides(sandbox.world, behavior);
      return own && first() !== NONE && has(own, first()) ? own.value[first()] : usual.get();
    },
    set: (weight, gesture) =>
      sandbox.updateSelected(label, "agents", { weights: { [behavior]: Number(weight) } }, gesture),
  });
}

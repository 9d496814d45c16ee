/** A species' states, each as a folder: what it gives an agent, and what ends it. */

import type { GUI } from "lil-gui";
import { Limits } from "../../components/limits.ts";
import { inWords } from "../../ecs/parameters.ts";
import { SPECIES_COLORS } from "../../scenes/check-scene.ts";
import { enabledBehaviors, type Species } from "../../settings/settings.ts";
import { STATE_LIMITS, type StateSettings } from "../../settings/states.ts";
import type { Editor, Transaction } from "../../simulation/edits/edits.ts";
import { renameStateInScene } from "../../simulation/edits/rename.ts";
import { addState, changeState, makeStateFirst, removeState } from "../../simulation/edits/state-edits.ts";
import { labelOf } from "../state/binding.ts";
import { freeName } from "../state/free-name.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { inUnits } from "../state/units.ts";
import { addBehaviorList, withTick } from "./brush.ts";
import { addConditions, type StateHandle, shapeOf } from "./conditions.ts";
import { addButtons, addColor, addControl, addLiveFolder, addName, addNote, addOption } from "./controls.ts";
import { addFolder, withPath } from "./labels.ts";
import { addTargetChoice } from "./scenery.ts";

export function addStatesFolder(parent: GUI, sandbox: Sandbox, species: () => Species): void {
  const names = (): string[] => Object.keys(species().states ?? {});
  const signature = (): unknown =>
    Object.entries(species().states ?? {}).map(([name, { until }]) => [name, until.map(shapeOf)]);
  let justNamed: string | undefined;
  addLiveFolder(parent, "States", signature, (folder) => {
    const [first] = names();
    addNote(folder, () =>
      first === undefined
        ? "With states, agents switch their own behaviors, limits and color."
        : `New agents start in ${first}.`,
    );
    for (const name of names())
      addOneState(
        addFolder(folder, name, name).open(name === justNamed),
        sandbox,
        species,
        name,
        (newName) => {
          justNamed = newName;
        },
      );
    const add: Editor = (transaction) => {
      justNamed = freeName(names(), "state", names().length + 1);
      addState(transaction, species().name, justNamed, first && unusedColor(sandbox));
    };
    addButtons(folder, ["Add a state", () => sandbox.attempt("add a state", add)]);
  }).close();
}

function unusedColor({ settings }: Sandbox): string | undefined {
  const used = settings.species.flatMap((each) =>
    [each, ...Object.values(each.states ?? {})].map(({ color }) => color),
  );
  return SPECIES_COLORS.find((color) => !used.includes(color));
}

function addOneState(
  folder: GUI,
  sandbox: Sandbox,
  species: () => Species,
  name: string,
  onRename: (name: string) => void,
): void {
  const owner = species().name;
  const state: StateHandle = {
    name,
    path: ["species", owner, "states", name],
    names: Object.keys(species().states ?? {}),
    now: () => species().states?.[name] ?? { until: [] },
    change: (label, change, gesture) =>
      sandbox.edit(
        `${label} of ${name}`,
        (transaction) => changeState(transaction, owner, name, change),
        gesture,
      ),
  };
  const { now, change, path } = state;
  addName(folder, name, (text) =>
    sandbox.edit(`rename ${name}`, (transaction) => {
      renameStateInScene(transaction, owner, name, text);
      onRename(text);
    }),
  );
  const recolor = (color: string, gesture: object): Promise<void> =>
    change("color", () => ({ color }), gesture);
  withPath(
    addColor(folder, () => now().color ?? species().color, recolor),
    [...path, "color"],
  );
  for (const key of STATE_LIMITS) {
    const parameter = inUnits(sandbox.settings, Limits.declaration.fields[key]);
    const label = labelOf(key, parameter);
    addControl(folder, {
      label,
      path: () => [...path, key],
      parameter,
      get: () => (now()[key] === undefined ? species() : now())[key] ?? Infinity,
      set: (value, gesture) => change(label, () => ({ [key]: value === Infinity ? null : value }), gesture),
    });
  }
  const choice = addTargetChoice(
    folder,
    sandbox,
    "target",
    "Where agents head for when they enter this state.",
    () => now().target,
    (target) => change("target", () => ({ target })),
  );
  withPath(choice, [...path, "target"]);

  const ticked = ({ behaviors }: StateSettings): string[] => behaviors ?? enabledBehaviors(species());
  const has = (behavior: string): boolean => ticked(now()).includes(behavior);
  addBehaviorList(folder, sandbox.world.registry, has, (list, { name: behavior, summary }) => {
    const tick = (isOn: boolean): Promise<void> =>
      change(inWords(behavior), (old) => ({ behaviors: withTick(ticked(old), behavior, isOn) }));
    withPath(
      addOption(list, inWords(behavior), summary, () => has(behavior), tick),
      [...path, "behaviors"],
    );
  });
  addConditions(folder, sandbox, state);

  const attempt =
    (label: string, edit: (transaction: Transaction, species: string, name: string) => void) => (): void =>
      sandbox.attempt(label, (transaction) => edit(transaction, owner, name));
  const inherited = Object.fromEntries(
    ["color", "behaviors", "target", ...STATE_LIMITS].map((key) => [key, undefined]),
  );
  const reset = attempt(`reset ${name}`, (...place) => changeState(...place, () => inherited));
  addButtons(
    folder,
    ["Make first", attempt(`make ${name} first`, makeStateFirst), "New agents start in the first state."],
    ["Reset", reset, "Go back to the species' color, limits and behaviors."],
    ["Remove", attempt(`remove ${name}`, removeState), "Remove this state. Its agents go to the first."],
  );
}

/** The panel's building blocks: controls made from parameter declarations, and folders that keep up with the world. */

import { Controller, type GUI } from "lil-gui";
import type { Place } from "../../ecs/errors.ts";
import { button, changeDetector, element, setText } from "../dom.ts";
import { isTabbing, rememberFocus } from "../input/focus.ts";
import { asPercentage, type Binding, inPlainWords, type Value } from "../state/binding.ts";
import { fieldBinding } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { settingAt } from "../state/settings.ts";
import { ErrorLine } from "./error-line.ts";
import { addFolder, nameInputs, withBinding, withProperty } from "./labels.ts";
import { NumberController } from "./number-controller.ts";

/** A list's values, or its values by the words that it shows for them. */
type Options = readonly Value[] | Record<string, Value>;

/** The class of the row that a search has led to. It shows even if it has no effect at present. */
export const FOUND = "found";

export function addControl(folder: GUI, binding: Binding): Controller {
  const shown = asPercentage(binding);
  const { label, fullLabel = label, parameter, get, set } = shown;
  let controller: Controller;
  if ("slider" in parameter) {
    controller = new NumberController(folder, shown, parameter);
    if (parameter.unit) controller.$name.append(element("small", {}, ` ${parameter.unit}`));
    controller.domElement.title = inPlainWords(parameter.help);
  } else {
    const options =
      "options" in parameter
        ? Object.fromEntries(parameter.options.map((option) => [inPlainWords(option), option]))
        : undefined;
    controller = addOption(folder, label, parameter.help, get, (value) => set(value, {}, true), options);
    nameInputs(controller, fullLabel);
  }
  return withBinding(controller, binding);
}

export function addSetting(folder: GUI, sandbox: Sandbox, place: Place): Controller | undefined {
  const binding = settingAt(sandbox, place);
  return binding && addControl(folder, binding);
}

/** A switch, or with `options` a list. A change that `set` refuses is explained under it. */
export function addOption<T extends Value>(
  folder: GUI,
  label: string,
  help: string,
  get: () => T,
  set: (value: T) => unknown,
  options?: Options,
): Controller {
  const errorLine = new ErrorLine();
  const change = (value: T): unknown => errorLine.attempt(() => set(value));
  const holder = Object.defineProperty({ value: get() }, "value", { get, set: change });
  const controller = folder.add(holder, "value", options).name(label);
  controller.domElement.title = inPlainWords(help);
  controller.domElement.append(errorLine.element);
  nameInputs(controller, label);
  return controller;
}

/** The same, for a list whose options come and go. */
export function addChangingOption<T extends Value>(
  folder: GUI,
  label: string,
  help: string,
  get: () => T,
  set: (value: T) => unknown,
  options: () => Options,
): Controller {
  const list = addOption(folder, label, help, get, set, options());
  const hasChanged = changeDetector();
  addUpdater(folder, () => hasChanged(options()) && list.options(options()));
  return list;
}

/** A switch or a list for a property of one of the page's own objects. */
export function addProperty<Owner>(
  folder: GUI,
  owner: Owner,
  key: keyof Owner,
  label: string,
  help: string,
  options?: Options,
): void {
  const set = (value: Value): object => Object.assign(owner as object, { [key]: value });
  withProperty(
    addOption(folder, label, help, () => owner[key] as Value, set, options),
    owner,
    String(key),
  );
}

/** A "behavior" is in bold, and a "detail" is indented under one. */
export function styleAs(className: "behavior" | "detail", ...controls: (Controller | undefined)[]): void {
  for (const control of controls) control?.domElement.classList.add(className);
}

/** A row with any content, and what to do to keep it fresh. */
export class Row extends Controller {
  constructor(
    folder: GUI,
    className: string,
    content: readonly Node[],
    private readonly refresh?: () => void,
  ) {
    super(folder, {}, "", className);
    this.$name.remove();
    this.$widget.append(...content);
    nameInputs(this);
  }

  override updateDisplay(): this {
    this.refresh?.();
    return this;
  }
}

/** Runs `update` now, and on each refresh while the folder is in sight. */
export function addUpdater(folder: GUI, update: () => unknown): void {
  new Row(folder, "updater", [], update).hide().updateDisplay();
}

export type ButtonSpec = [label: string | (() => string), run: () => unknown, help?: string];

export function addButtons(folder: GUI, ...specs: ButtonSpec[]): Row {
  const labelOf = ([label]: ButtonSpec): string => (typeof label === "string" ? label : label());
  const buttons = specs.map((spec) => button(labelOf(spec), spec[1], { title: spec[2] ?? "" }));
  return new Row(folder, "buttons", buttons, () => {
    for (const [index, spec] of specs.entries()) setText(buttons[index], labelOf(spec));
  });
}

export function addReadout(folder: GUI, label: string, read: () => string, ariaLive = "off"): Row {
  const value = element("output", { ariaLive }, read());
  return new Row(folder, "readout", [element("span", {}, label), value], () => setText(value, read()));
}

/** A line of explanation, which hides while it is empty. */
export function addNote(folder: GUI, read: () => string): Row {
  const text = element("p");
  const row: Row = new Row(folder, "note", [text], () => {
    setText(text, read());
    row.show(read() !== "");
  });
  return row.updateDisplay();
}

type Retype = (text: string) => Promise<void>;
type Recolor = (color: string, gesture: object) => Promise<void>;

/** A color picker, whose color is also shown beside the folder's title. */
export function addColor(folder: GUI, get: () => string, change: Recolor): Row {
  let gesture = {};
  const input = element("input", { type: "color", oninput: () => void change(input.value, gesture) });
  input.onchange = () => {
    gesture = {};
  };
  folder.$title.classList.add("species");
  return new Row(folder, "readout", [element("label", {}, "color", input)], () => {
    const color = get();
    input.value = color.length === 4 ? color.replace(/[^#]/g, "$&$&") : color;
    folder.$title.style.setProperty("--species", color);
  }).updateDisplay();
}

/** Text that is taken when it is complete. Enter completes it, and with Shift breaks the line if there are several. */
export function addText(folder: GUI, label: string, get: () => string, change: Retype, rows = 1): Row {
  const input: HTMLInputElement | HTMLTextAreaElement =
    rows > 1 ? element("textarea", { rows }) : element("input", { type: "text", spellcheck: false });
  const errorLine = new ErrorLine(input);
  let isTyping = false;
  const take = (): void => {
    if (isTyping) void errorLine.attempt(() => change(input.value.trim()));
    isTyping = false;
  };
  input.autocomplete = "off";
  input.onblur = take;
  input.oninput = () => {
    isTyping = true;
  };
  input.onkeydown = (event) => {
    if (event.key === "Escape") {
      isTyping = false;
      input.blur();
    } else if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      take();
      if (!isTabbing()) input.blur();
    }
  };
  const row = new Row(folder, "readout", [element("label", {}, label, input)], () => {
    if (!isTyping && input.value !== get()) input.value = get();
  });
  row.domElement.append(errorLine.element);
  return row.updateDisplay();
}

/** A number with no slider. With `clear`, its field may be left empty. */
export function addNumber(
  folder: GUI,
  label: string,
  get: () => number | undefined,
  set: (value: number) => Promise<void>,
  clear?: () => Promise<void>,
): void {
  const change: Retype = (text) => {
    if (text === "" && clear) return clear();
    const value = Number(text.replace(",", ".") || Number.NaN);
    if (!Number.isFinite(value)) throw new Error("It must be a number.");
    return set(value);
  };
  addText(folder, label, () => `${get() ?? ""}`, change);
}

/** The name of what a folder is about. A new name rebuilds the folder. */
export function addName(folder: GUI, name: string, rename: Retype): void {
  addText(folder, "name", () => name, rename);
}

type Build = (folder: GUI) => void;

/** Each live folder's check of its signature, which runs on every refresh, even while the folder is closed. */
const rebuilders = new WeakMap<GUI, () => void>();

/** A folder that is filled by `build`, and emptied and filled again whenever `signature` changes as JSON. */
export function addLiveFolder(parent: GUI, title: string, signature: () => unknown, build: Build): GUI {
  const folder = addFolder(parent, title);
  const hasChanged = changeDetector();
  rebuilders.set(folder, () => {
    if (!hasChanged(signature())) return;
    const restoreFocus = rememberFocus(folder.domElement);
    const before = folder.foldersRecursive().map((child) => [pathOf(child, folder), !child._closed] as const);
    for (const child of [...folder.children]) child.destroy();
    build(folder);
    for (const child of folder.foldersRecursive()) rebuilders.get(child)?.();
    const openness = new Map(before);
    const after = folder.foldersRecursive();
    for (const [index, child] of after.entries()) {
      // A folder that was renamed is known by its place.
      const byPlace = after.length === before.length && before[index][1];
      child.open(openness.get(pathOf(child, folder)) ?? (byPlace || !child._closed));
    }
    restoreFocus();
  });
  return folder;
}

function pathOf(folder: GUI, root: GUI): string {
  return folder === root ? "" : `${pathOf(folder.parent, root)}/${folder._title}`;
}

const followers = new WeakMap<GUI, () => void>();

/** `follow` runs on every refresh, once the folder and all within it are up to date. */
export function onRefresh(folder: GUI, follow: () => void): void {
  followers.set(folder, follow);
}

export function refreshPanel(folder: GUI, isVisible = true): void {
  rebuilders.get(folder)?.();
  const isOpen = isVisible && !folder._closed;
  if (isOpen) for (const controller of folder.controllers) controller.updateDisplay();
  for (const child of folder.folders) refreshPanel(child, isOpen);
  followers.get(folder)?.();
}

/** One field of some entities. */
export function addField(folder: GUI, ...subject: Parameters<typeof fieldBinding>): void {
  addControl(folder, fieldBinding(...subject));
}

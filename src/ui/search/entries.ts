/** All that the search can find. It is read from the commands and the panel, so neither has to register anything. */

import { type Controller, GUI } from "lil-gui";
import { KINDS } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { presetNames, presetScene } from "../../scenes/presets.ts";
import { addToolOptions } from "../cards/toolbar.ts";
import { isTouchScreen } from "../dom.ts";
import type { Command } from "../input/keyboard.ts";
import type { Page } from "../page.ts";
import { FOUND, refreshPanel } from "../panel/controls.ts";
import { addInspectorFolder } from "../panel/inspector.ts";
import { inputsOf, scenePathOf } from "../panel/labels.ts";
import { TOOLS } from "../tools/index.ts";
import type { Searchable } from "./rank.ts";

export interface Entry extends Searchable {
  shortcut?: string;
  run(): unknown;
}

export interface Sources {
  commands: Record<string, Command[]>;
  panel: GUI;
  toolOptions: GUI;
  /** Brings both up to date. */
  refresh(): void;
}

interface Control {
  controller: Controller;
  input: HTMLElement;
  /** It is known by this, since a folder may be rebuilt while the search is open. */
  name: string;
}

function listControls(gui: GUI): Control[] {
  return gui.controllersRecursive().flatMap((controller) =>
    inputsOf(controller).map((input) => ({
      controller,
      input,
      name: input.ariaLabel ?? input.textContent ?? "",
    })),
  );
}

/** From the outermost, without the root. */
function foldersTo(folder: GUI): GUI[] {
  return folder.parent ? [...foldersTo(folder.parent), folder] : [];
}

function trailOf(folder: GUI): string {
  return foldersTo(folder)
    .map(({ _title }) => _title)
    .join(" › ");
}

function openUpTo(folder: GUI): void {
  for (const each of [folder.root, ...foldersTo(folder)]) each.open().show();
  refreshPanel(folder.root);
}

/** Presses a button, and gives any other control the focus. */
function activate(gui: GUI, name: string): void {
  const control = listControls(gui).find((each) => each.name === name);
  if (!control) throw new Error(`The control "${name}" is no longer there.`);
  const { controller, input } = control;
  const row = controller.domElement;
  for (const old of document.querySelectorAll(`.${FOUND}`)) old.classList.remove(FOUND);
  row.classList.add(FOUND);
  openUpTo(controller.parent);
  row.scrollIntoView({ block: "center" });
  if (input instanceof HTMLButtonElement) input.click();
  // Whoever has typed a search will type the number too, but a phone's keyboard would cover the scene.
  else ((!isTouchScreen() && row.querySelector<HTMLElement>("[type=range] + input")) || input).focus();
}

function describe({ controller, input, name }: Control): Searchable {
  const options = input instanceof HTMLSelectElement ? [...input.options].map(({ text }) => text) : [];
  const path = scenePathOf(controller) ?? [];
  return {
    title: name,
    context: trailOf(controller.parent),
    keywords: [input.title, controller.domElement.title, ...options, ...path].join(" "),
    isDormant: controller._hidden,
  };
}

/** The settings that `build` would make, found by making them off the page. */
function previewSettings(build: (gui: GUI) => void): Searchable[] {
  const gui = new GUI({ autoPlace: false });
  build(gui);
  refreshPanel(gui);
  const settings = listControls(gui).filter(({ input }) => !(input instanceof HTMLButtonElement));
  const found = settings.map(describe);
  gui.destroy();
  return found;
}

export function listEntries(page: Page, { commands, panel, toolOptions, refresh }: Sources): Entry[] {
  const { sandbox, scenes, pointer } = page;
  const { selection } = sandbox;
  const reach = (gui: GUI, setting: Searchable, prepare?: () => unknown): Entry => ({
    ...setting,
    run() {
      prepare?.();
      refresh();
      activate(gui, setting.title);
    },
  });
  refresh();

  const keyed = Object.entries(commands).flatMap(([context, group]) =>
    group
      .filter(([keys, does]) => does !== "" && !/^(Arrow|Ctrl\+K)/.test(keys))
      .map(([keys, title, run]) => ({ title, context, shortcut: keys.split(" ")[0], run })),
  );
  const controls = listControls(panel)
    .filter(({ name }) => !keyed.some(({ title }) => title === name))
    .map((control) => reach(panel, describe(control)));
  const folders = panel
    .foldersRecursive()
    .filter(({ children }) => children.length > 0)
    .map((folder) => {
      const trail = trailOf(folder);
      const run = (): void => {
        const present = panel.foldersRecursive().find((each) => trailOf(each) === trail) ?? panel;
        openUpTo(present);
        present.domElement.scrollIntoView({ block: "nearest" });
        present.$title.focus();
      };
      return { title: folder._title, context: trailOf(folder.parent) || "Panel", run };
    });
  const ofTools = TOOLS.flatMap((tool) =>
    previewSettings((gui) => addToolOptions(gui, sandbox, tool)).map((setting) =>
      reach(toolOptions, { ...setting, context: tool.name }, () => Object.assign(pointer, { tool })),
    ),
  );
  // A kind's settings show only with one of them selected, so a hit selects the first.
  const ofUnselected = KINDS.filter((kind) => selection.ids[kind].length === 0).flatMap((kind) => {
    const [id] = entitiesById(sandbox.world, kind).ids;
    if (id === undefined) return [];
    const ids = { [kind]: [id] };
    const settings = selection.preview(ids, () => previewSettings((gui) => addInspectorFolder(gui, page)));
    return settings.map((setting) => reach(panel, { ...setting, isDormant: true }, () => selection.set(ids)));
  });
  const presets = presetNames.map((preset) => {
    const { name = preset, description } = presetScene(preset);
    const run = (): unknown => scenes.openPreset(preset);
    return { title: name, context: "Open a preset", keywords: `${preset} ${description}`, run };
  });
  return [...keyed, ...controls, ...presets, ...folders, ...ofTools, ...ofUnselected];
}

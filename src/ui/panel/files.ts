import type { GUI } from "lil-gui";
import { showVersions } from "../cards/versions.ts";
import { button, element } from "../dom.ts";
import { recordVideo, savePicture, VIDEO_SECONDS } from "../files/capture.ts";
import { chooseFile, chooseFiles } from "../files/download.ts";
import { exportPage } from "../files/export.ts";
import { LEVEL_ENDINGS, openLevel } from "../files/levels.ts";
import { SceneStore } from "../files/storage.ts";
import { openTracks, TRACK_ENDINGS } from "../files/tracks.ts";
import {
  exportObstacles,
  importObstacles,
  noteLaterEdits,
  openFiles,
  saveScene,
  shareLink,
} from "../files/transfer.ts";
import type { Page } from "../page.ts";
import type { ButtonSpec } from "./controls.ts";
import { addButtons, addLiveFolder, addNote, Row } from "./controls.ts";

export function addFilesFolder(gui: GUI, page: Page): void {
  const { sandbox, scenes, storage } = page;
  const open = (): void =>
    chooseFiles(`.jsonc,.html,.mjs,.js,${LEVEL_ENDINGS},${TRACK_ENDINGS}`, (files) => openFiles(page, files));
  const openList = (): void => chooseFile(".txt,.csv,.tsv,.dat", (file) => importObstacles(page, file));
  const share = (what: "moment" | "start"): unknown => shareLink(page, what).catch(sandbox.toasts.fail);
  const startHelp = "Restart, and a link to the start, then give this very moment.";
  const versionsHelp = "Every scene that you edit is kept in this browser as you go.";
  const buttons: ButtonSpec[] = [
    [
      "Save file",
      () => saveScene(page),
      "This moment, which goes on exactly from here, and its start (Ctrl+S).",
    ],
    ["Open file", open, "A scene, an exported page or a plugin. Or drop it on the page."],
    ["Link to this moment", () => share("moment"), "A long link that holds every agent."],
    ["Link to the start", () => share("start"), "A link to what Restart would run."],
    ["Make this the start", () => scenes.startHere(), startHelp],
    ["Recent versions", () => showVersions(page), versionsHelp],
    ["Import obstacles", openList, "Replace the obstacles with a list of x;y lines."],
    ["Export obstacles", () => exportObstacles(page)],
    [
      "Open level",
      () => chooseFiles(LEVEL_ENDINGS, (files) => openLevel(page, files, true)),
      "A Tiled map with its tilesets, or a WKT floor plan.",
    ],
    [
      "Open tracks",
      () => chooseFile(TRACK_ENDINGS, (file) => openTracks(page, file)),
      "Recorded positions, as PedPy text or CSV.",
    ],
    ["New scene in metres", () => scenes.openBlank("m"), "A blank scene for people."],
    [
      "Export HTML",
      () => exportPage(page),
      "One file with the page and the start, which plays with no network.",
    ],
    ["Save picture", () => savePicture(sandbox), "A PNG of the view."],
    ["Record video", () => recordVideo(sandbox), `Up to ${VIDEO_SECONDS} seconds of the view.`],
  ];
  const slots = (): string[] => storage.stored;
  addLiveFolder(gui, "Files and sharing", slots, (folder) => {
    for (let index = 0; index < buttons.length; index += 2)
      addButtons(folder, ...buttons.slice(index, index + 2));
    addNote(folder, () => "Slots in this browser:");
    addSlotForm(folder, page);
    for (const key of slots()) addSlot(folder, page, key);
  }).close();
}

function addSlotForm(folder: GUI, { sandbox, storage }: Page): void {
  const { toasts } = sandbox;
  const field = element("input", { type: "text", placeholder: "name", ariaLabel: "Slot name" });
  field.maxLength = 80;
  const save = (): void => {
    const name = field.value.trim() || sandbox.settings.name || "scene";
    const write = async (replaces: boolean): Promise<void> => {
      const replace = { label: "Replace it", run: () => write(true).catch(toasts.fail) };
      if (!(await storage.saveSlot(name, replaces)))
        return toasts.say(`There is a slot called ${name} already.`, replace);
      toasts.say(`Saved to the slot ${name}`);
      noteLaterEdits(sandbox);
    };
    write(false).catch(toasts.fail);
  };
  field.onkeydown = ({ key }) => {
    if (key === "Enter") save();
  };
  new Row(folder, "slot", [field, button("Save slot", save)]);
}

function addSlot(folder: GUI, { sandbox: { toasts }, storage }: Page, key: string): void {
  const label = SceneStore.labelOf(key);
  const remove = async (): Promise<void> => {
    const restore = await storage.delete(key);
    toasts.say(`Deleted ${label}`, { label: "Undo", run: () => restore().catch(toasts.fail) });
  };
  new Row(folder, "slot", [
    element("span", { title: label }, label),
    button("Open", () => storage.open(key), { ariaLabel: `Open ${label}` }),
    button("Delete", () => remove().catch(toasts.fail), { ariaLabel: `Delete ${label}` }),
  ]);
}

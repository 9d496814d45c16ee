/** The lil-gui panel: one folder a file. At first it shows the scene's own controls, and the rest as they apply. */

import { GUI } from "lil-gui";
import { addLessonFolder } from "../lesson/folder.ts";
import { addLessonSwitch } from "../lesson/switch.ts";
import "../styles/lesson.css";
import type { Page } from "../page.ts";
import { addBenchmarkFolder } from "./benchmark.ts";
import { addBrushFolder } from "./brush.ts";
import { addButtons, refreshPanel } from "./controls.ts";
import { addExperimentFolder } from "./experiment.ts";
import { addFilesFolder } from "./files.ts";
import { addInspectorFolder } from "./inspector.ts";
import { addSceneFolder } from "./scene.ts";
import { addSpeciesFolder } from "./species.ts";
import { addStatisticsFolder } from "./statistics.ts";
import { addSystemsFolder } from "./systems.ts";
import { addTracksFolder } from "./tracks.ts";
import { addViewFolder } from "./view.ts";
import { addWorldFolder } from "./world.ts";

/** These decide for themselves when they show. */
const PRIMARY = [addLessonSwitch, addInspectorFolder, addTracksFolder, addSceneFolder];

/** These are behind "All settings" until something opens them. A folder that is listed here is also searched. */
const SECONDARY = [
  addBrushFolder,
  addSpeciesFolder,
  addWorldFolder,
  addViewFolder,
  addStatisticsFolder,
  addExperimentFolder,
  addLessonFolder,
  addSystemsFolder,
  addBenchmarkFolder,
  addFilesFolder,
];

export function createPanel(page: Page, container: HTMLElement, isOpen: boolean): GUI {
  const gui = new GUI({ container, title: "Controls" });
  for (const add of PRIMARY) add(gui, page);
  let showsAll = false;
  const toggle = (): void => {
    showsAll = !showsAll;
    for (const folder of secondary) (showsAll ? folder : folder.close()).show(showsAll);
  };
  const help = "Species, the world, overlays, statistics, systems, files and sharing.";
  const more = addButtons(gui, [() => (showsAll ? "Fewer settings" : "All settings"), toggle, help]);
  more.domElement.classList.add("more");

  const first = gui.folders.length;
  for (const add of SECONDARY) add(gui, page);
  const secondary = gui.folders.slice(first);
  const hideClosed = (): void => {
    for (const folder of secondary) folder.show(showsAll || !folder._closed);
  };
  hideClosed();
  // After the folders' own listeners, which open those that the new scene calls for.
  page.scenes.onOpen.add(hideClosed);

  gui.open(isOpen);
  refreshPanel(gui);
  gui.onOpenClose((folder) => {
    if (!folder._closed && secondary.includes(folder)) folder.show();
    queueMicrotask(() => refreshPanel(gui));
  });
  return gui;
}

/** The lil-gui panel: one folder a file, the common controls open and the rest folded. */
import { GUI } from "lil-gui";
import type { Page } from "../page.ts";
import { addBenchmarkFolder } from "./benchmark.ts";
import { addBrushFolder } from "./brush.ts";
import { refreshPanel } from "./controls.ts";
import { addFilesFolder } from "./files.ts";
import { addInspectorFolder } from "./inspector.ts";
import { addSceneFolder } from "./scene.ts";
import { addSpeciesFolder } from "./species.ts";
import { addStatisticsFolder } from "./statistics.ts";
import { addSystemsFolder } from "./systems.ts";
import { addTracksFolder } from "./tracks.ts";
import { addViewFolder } from "./view.ts";
import { addWorldFolder } from "./world.ts";

const SCENE = [
  addInspectorFolder,
  addTracksFolder,
  addSceneFolder,
  addBrushFolder,
  addSpeciesFolder,
  addWorldFolder,
];
const TOOLS = [addViewFolder, addStatisticsFolder, addSystemsFolder, addBenchmarkFolder, addFilesFolder];

export function createPanel(page: Page, container: HTMLElement, isOpen: boolean): GUI {
  const gui = new GUI({ container, title: "Controls" });
  for (const add of [...SCENE, ...TOOLS]) add(gui, page);
  gui.open(isOpen);
  refreshPanel(gui);
  gui.onOpenClose(() => queueMicrotask(() => refreshPanel(gui)));
  return gui;
}

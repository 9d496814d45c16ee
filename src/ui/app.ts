/** Puts the page together and runs it. */

import { View } from "../render/view.ts";
import { createEngine } from "../simulation/create.ts";
import { createCaption } from "./cards/caption.ts";
import { Toasts } from "./cards/toasts.ts";
import { createToolbar } from "./cards/toolbar.ts";
import { createTransport } from "./cards/transport.ts";
import { element, onCapture } from "./dom.ts";
import { offerKeptRules } from "./editor/kept-rules.ts";
import { openEditor } from "./editor/open.ts";
import { Rules } from "./editor/rules.ts";
import { asksForPause, asksForTracks, followAddress } from "./files/address.ts";
import { ServedPlugins } from "./files/plugins.ts";
import { SceneStore } from "./files/storage.ts";
import { openServedTracks } from "./files/tracks.ts";
import { acceptDrops } from "./files/transfer.ts";
import { listCommands } from "./input/commands.ts";
import { listenToKeys } from "./input/keyboard.ts";
import { Pointer } from "./input/pointer.ts";
import type { Page } from "./page.ts";
import { refreshPanel } from "./panel/controls.ts";
import { createPanel } from "./panel/index.ts";
import { showSearch } from "./search/dialog.ts";
import { isSmallWindow } from "./stage/layout.ts";
import { Stage } from "./stage/stage.ts";
import { Population } from "./state/population.ts";
import { Sandbox } from "./state/sandbox.ts";
import { Scenes } from "./state/scenes.ts";
import { StatsLog } from "./state/stats-log.ts";
import { watchStopCondition } from "./state/stop-watcher.ts";
import { Tracks } from "./state/tracks.ts";

/** How often numbers in the controls are refreshed while the simulation runs. */
const REFRESH_MS = 150;

export async function startPage(container: HTMLElement): Promise<Page> {
  const view = new View(container);
  const toasts = new Toasts();
  const engine = await createEngine({ species: { boid: {} } }, { onNotice: toasts.fail });
  const sandbox = new Sandbox(engine, view, toasts);
  const rules = new Rules(sandbox);
  const scenes = new Scenes(sandbox);
  const stage = new Stage(sandbox);
  const page: Page = {
    sandbox,
    scenes,
    rules,
    stage,
    population: new Population(sandbox, scenes),
    pointer: new Pointer(sandbox, stage),
    storage: new SceneStore(sandbox, scenes, rules),
    statsLog: new StatsLog(sandbox),
    tracks: new Tracks(sandbox, scenes, stage),
  };
  scenes.onReopen.add(() => page.statsLog.resume());
  rules.show = (text) => void openEditor(page, text);
  scenes.offerPlugin = (opening, name) => offerKeptRules(page, opening, name);
  const plugins = new ServedPlugins(sandbox, scenes);
  await plugins.load();
  scenes.onOpen.add(() => {
    const { colorBy = "species", trails = false } = sandbox.settings.page;
    view.coloring = colorBy;
    view.overlays.trails = trails;
    sandbox.brush.reset(sandbox.settings);
    page.pointer.takeSceneTool(sandbox.settings);
    stage.fit(true);
  });
  view.canvas.ariaLabel = "The simulation";
  const interrupted = "The graphics were interrupted. The simulation goes on, and the picture will return.";
  view.canvas.addEventListener("webglcontextlost", () => toasts.insist("context", interrupted));
  view.canvas.addEventListener("webglcontextrestored", () => toasts.dismiss("context"));
  acceptDrops(page);
  watchStopCondition(sandbox, page.tracks);

  const refreshControls = addControls(page);
  sandbox.player.isPaused = asksForPause();
  await followAddress(page);
  if (asksForTracks()) openServedTracks(page).catch(toasts.fail);
  void page.storage.start();
  void plugins.follow();
  runFrames(page, refreshControls);
  return page;
}

/** Returns the function that brings them up to date. */
function addControls(page: Page): () => void {
  const search = (): void =>
    showSearch(page, { commands: groups, panel, toolOptions: toolbar.options, refresh });
  const groups = listCommands(page, search);
  const commands = Object.values(groups).flat();
  listenToKeys(commands, () => page.stage.isBenchmarking);

  const caption = createCaption(page);
  const toolbar = createToolbar(page, search);
  const transport = createTransport(page.sandbox, commands);
  const side = element("aside", { className: "panel", ariaLabel: "Settings" });
  const bars = [toolbar.status, toolbar.buttons, transport.element];
  const footer = element("footer", {}, page.sandbox.toasts.element, ...bars);
  document.body.append(page.stage.labels, caption.element, footer, side);
  const panel = createPanel(page, side, !isSmallWindow());
  const refresh = (): void => {
    for (const part of [caption, toolbar, transport]) part.refresh();
    refreshPanel(panel);
    // While the benchmark has the view, the scene is out of sight and must not be edited.
    const folders = panel.folders
      .filter(({ _title }) => _title !== "Benchmark")
      .map(({ domElement }) => domElement);
    for (const part of [...folders, ...bars]) part.inert = page.stage.isBenchmarking;
  };
  return refresh;
}

function runFrames({ sandbox, rules, pointer, stage, tracks }: Page, refreshControls: () => void): void {
  let refreshedAt = -Infinity;
  // After any input the controls answer on the very next frame.
  onCapture(["pointerup", "keydown", "change", "click"], () => {
    refreshedAt = -Infinity;
  });
  const frame = (now: number): void => {
    requestAnimationFrame(frame);
    sandbox.player.frame(now);
    rules.follow();
    pointer.frame();
    if (now - refreshedAt >= REFRESH_MS) {
      refreshedAt = now;
      refreshControls();
      tracks.noteLateZones();
    }
    stage.frame();
  };
  frame(performance.now());
}

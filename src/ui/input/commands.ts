/** Every command, in one table that the keys, the help card and the search all read. */

import { entitiesById } from "../../ecs/by-id.ts";
import { remove } from "../../simulation/edits/entity-edits.ts";
import { showHelp } from "../cards/help.ts";
import { openEditor } from "../editor/open.ts";
import { saveScene } from "../files/transfer.ts";
import type { Page } from "../page.ts";
import { copySelection, duplicateSelection, pasteCopied } from "../state/clipboard.ts";
import { chosenPoint, removePoint } from "../state/points.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { toggleTheme } from "../state/theme.ts";
import { TOOLS } from "../tools/index.ts";
import type { Tool } from "../tools/tool.ts";
import type { Command } from "./keyboard.ts";

/** Slow motion and fast forward, as multiples of real time. */
export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 8];

const PAN_PIXELS = 80;
const ZOOM_FACTOR = 1.4;

export function toggleFullScreen(): void {
  const request = document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen?.();
  // An embedding page may forbid it, and then nothing happens.
  request?.catch(() => {});
}

export function deleteSelection(sandbox: Sandbox): void {
  const { ids } = sandbox.selection;
  sandbox.attempt("delete", (transaction) => remove(transaction, ids));
}

/** The camera goes along, or the agent might be out of sight. */
function selectNextAgent({ world, selection }: Sandbox): void {
  const { ids } = entitiesById(world, "agents");
  const next = ids.find((id) => id > (selection.ids.agents[0] ?? -1)) ?? ids[0];
  selection.set({ agents: next === undefined ? [] : [next] });
  selection.isFollowed = next !== undefined;
}

export function listCommands(page: Page, search: () => void): Record<string, Command[]> {
  const { sandbox, scenes, stage, pointer } = page;
  const { player, engine, selection } = sandbox;
  const { camera } = sandbox.view;
  const setSpeed = (timeScale = engine.timeScale): object => Object.assign(engine, { timeScale });
  const pan = (dx: number, dy: number): void => {
    camera.pan(dx, dy);
    pointer.aim();
  };
  const arrows = (held: string, does: string, pixels: number): Command[] => [
    [`${held}ArrowLeft`, does, () => pan(pixels, 0)],
    [`${held}ArrowRight`, "", () => pan(-pixels, 0)],
    [`${held}ArrowUp`, "", () => pan(0, pixels)],
    [`${held}ArrowDown`, "", () => pan(0, -pixels)],
  ];
  const choose = (tool: Tool): void => {
    pointer.tool = tool;
    // So that Enter and the arrows go to the tool, and not to whichever control was used last.
    sandbox.view.canvas.focus();
  };
  const toggleFollowing = (): void => {
    selection.isFollowed = !selection.isFollowed && selection.ids.agents.length > 0;
  };
  const deleteChosen = (): unknown =>
    chosenPoint(sandbox) === undefined ? deleteSelection(sandbox) : removePoint(sandbox);
  const groups: Record<string, Command[]> = {
    Tools: TOOLS.map((tool) => [tool.key, tool.name, () => choose(tool)]),
    Time: [
      ["Space", "Pause or play", () => Object.assign(player, { isPaused: !player.isPaused })],
      [".", "Take one step", () => player.advance("step")],
      ["B", "Go back one step", () => sandbox.seek(sandbox.world.step - 1).catch(sandbox.toasts.fail)],
      [",", "Run one system", () => player.advance("system")],
      ["[", "Slower", () => setSpeed(SPEEDS.findLast((speed) => speed < engine.timeScale))],
      ["]", "Faster", () => setSpeed(SPEEDS.find((speed) => speed > engine.timeScale))],
      ["R", "Restart", () => scenes.restart()],
    ],
    Edit: [
      ["Ctrl+Z", "Undo", () => sandbox.revert("undo")],
      ["Ctrl+Shift+Z Ctrl+Y", "Redo", () => sandbox.revert("redo")],
      ["Ctrl+S", "Save file", () => saveScene(page)],
      ["Ctrl+E", "Write a rule", () => openEditor(page)],
      ["N", "Follow the next agent", () => selectNextAgent(sandbox)],
      ["Delete Backspace", "Delete the selection", deleteChosen],
      ["Ctrl+D", "Duplicate", () => duplicateSelection(sandbox)],
      ["Ctrl+C", "Copy", () => copySelection(sandbox)],
      ["Ctrl+V", "Paste", () => pasteCopied(sandbox)],
      ["Escape", "Cancel or deselect", () => pointer.escape() || selection.set({})],
      ["Enter", "Use the tool at the center", () => pointer.pressCenter(false)],
      ["Shift+Enter", "Drag from there", () => pointer.pressCenter(true)],
    ],
    View: [
      ["+ =", "Zoom in", () => camera.zoomBy(ZOOM_FACTOR)],
      ["-", "Zoom out", () => camera.zoomBy(1 / ZOOM_FACTOR)],
      ...arrows("", "Pan", PAN_PIXELS),
      ...arrows("Shift+", "", PAN_PIXELS / 8),
      ["0", "Fit the world", () => stage.fit()],
      ["C", "Follow the selection", toggleFollowing],
      ["F", "Full screen", toggleFullScreen],
      ["D", "Dark or light theme", toggleTheme],
      ["Ctrl+K /", "Search", search],
      ["?", "Help", () => showHelp(groups)],
    ],
  };
  return groups;
}

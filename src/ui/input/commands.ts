/** Every keyboard command, in one table that the keys and the help card both read. */

import { entitiesById } from "../../ecs/by-id.ts";
import { remove } from "../../simulation/edits/entity-edits.ts";
import { saveScene } from "../files/transfer.ts";
import type { Page } from "../page.ts";
import { copySelection, duplicateSelection, pasteCopied } from "../state/clipboard.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { TOOLS } from "../tools/index.ts";
import type { Tool } from "../tools/tool.ts";

export interface Command {
  /** As `KeyboardEvent.key` names them, with Ctrl+ and Shift+ before. The help card shows the first. */
  keys: string[];
  does: string;
  run(): unknown;
}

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

export function listCommands(page: Page, showHelp: () => void): Record<string, Command[]> {
  const { sandbox, scenes, stage, pointer } = page;
  const { player, engine, selection } = sandbox;
  const { camera } = sandbox.view;
  const command = (keys: string, does: string, run: () => unknown): Command => ({
    keys: keys.split(" "),
    does,
    run,
  });
  const setSpeed = (timeScale = engine.timeScale): object => Object.assign(engine, { timeScale });
  const pan = (key: string, x: number, y: number, pixels: number): Command =>
    command(key, "", () => {
      camera.pan(x * pixels, y * pixels);
      pointer.aim();
    });
  const arrows = (held: string, does: string, pixels: number): Command[] => [
    { ...pan(`${held}ArrowLeft`, 1, 0, pixels), does },
    pan(`${held}ArrowRight`, -1, 0, pixels),
    pan(`${held}ArrowUp`, 0, 1, pixels),
    pan(`${held}ArrowDown`, 0, -1, pixels),
  ];
  const choose = (tool: Tool): void => {
    pointer.tool = tool;
    // So that Enter and the arrows go to the tool, and not to whichever control was used last.
    sandbox.view.canvas.focus();
  };
  return {
    Tools: TOOLS.map((tool) => command(tool.key, tool.name, () => choose(tool))),
    Time: [
      command("Space", "Pause or play", () => Object.assign(player, { isPaused: !player.isPaused })),
      command(".", "Take one step", () => player.advance("step")),
      command("B", "Go back one step", () => sandbox.seek(sandbox.world.step - 1).catch(sandbox.toasts.fail)),
      command(",", "Run one system", () => player.advance("system")),
      command("[", "Slower", () => setSpeed(SPEEDS.findLast((speed) => speed < engine.timeScale))),
      command("]", "Faster", () => setSpeed(SPEEDS.find((speed) => speed > engine.timeScale))),
      command("R", "Restart", () => scenes.restart()),
    ],
    Edit: [
      command("Ctrl+Z", "Undo", () => sandbox.revert("undo")),
      command("Ctrl+Shift+Z Ctrl+Y", "Redo", () => sandbox.revert("redo")),
      command("Ctrl+S", "Save a file", () => saveScene(page)),
      command("N", "Follow the next agent", () => selectNextAgent(sandbox)),
      command("Delete Backspace", "Delete the selection", () => deleteSelection(sandbox)),
      command("Ctrl+D", "Duplicate", () => duplicateSelection(sandbox)),
      command("Ctrl+C", "Copy", () => copySelection(sandbox)),
      command("Ctrl+V", "Paste", () => pasteCopied(sandbox)),
      command("Escape", "Cancel or deselect", () => pointer.escape() || selection.set({})),
      command("Enter", "Use the tool at the center", () => pointer.pressCenter(false)),
      command("Shift+Enter", "Drag from there", () => pointer.pressCenter(true)),
    ],
    View: [
      command("+ =", "Zoom in", () => camera.zoomBy(ZOOM_FACTOR)),
      command("-", "Zoom out", () => camera.zoomBy(1 / ZOOM_FACTOR)),
      ...arrows("", "Pan", PAN_PIXELS),
      ...arrows("Shift+", "", PAN_PIXELS / 8),
      command("0", "Fit the world", () => stage.fit()),
      command("C", "Follow the selection", () =>
        Object.assign(selection, { isFollowed: !selection.isFollowed && selection.ids.agents.length > 0 }),
      ),
      command("F", "Full screen", toggleFullScreen),
      command("?", "This card", showHelp),
    ],
  };
}

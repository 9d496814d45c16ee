/** The buttons that copy the selection, and that choose and remove its points. */

import type { GUI } from "lil-gui";
import { readable } from "../dom.ts";
import type { Page } from "../page.ts";
import { copySelection, duplicateSelection, pasteCopied } from "../state/clipboard.ts";
import { choosePoint, chosenPoint, removePoint, selectedShape } from "../state/points.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { selectTool } from "../tools/select.ts";
import { addButtons, addReadout } from "./controls.ts";

export function addClipboardButtons(folder: GUI, sandbox: Sandbox): void {
  addButtons(
    folder,
    ["Duplicate", () => duplicateSelection(sandbox), "Ctrl+D"],
    ["Copy", () => copySelection(sandbox), "Ctrl+C"],
    ["Paste", () => pasteCopied(sandbox), "Ctrl+V"],
  );
}

/** Walks through the points of the selected path or polygon, for those who cannot click one. */
export function addPointButtons(folder: GUI, { sandbox, stage, pointer }: Page): void {
  if (!selectedShape(sandbox)) return;
  const describe = (): string => {
    const [index, { point }] = [chosenPoint(sandbox), sandbox.selection];
    return point && index !== undefined
      ? `${index + 1}, at ${readable(point.x)}, ${readable(point.y)}`
      : "none";
  };
  const walk = (by: number) => (): void => {
    choosePoint(sandbox, (chosenPoint(sandbox) ?? (by > 0 ? -1 : 0)) + by);
    // The chosen point is drawn with the handles.
    if (!pointer.tool.hasHandles) pointer.tool = selectTool;
    stage.invalidate();
  };
  addReadout(folder, "chosen point", describe, "polite");
  addButtons(
    folder,
    ["Previous point", walk(-1)],
    ["Next point", walk(1)],
    ["Remove point", () => removePoint(sandbox), "Delete"],
  );
}

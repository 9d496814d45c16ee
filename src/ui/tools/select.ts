import { MousePointer2 } from "lucide";
import { KINDS } from "../../components/index.ts";
import { findLiving } from "../../ecs/rows.ts";
import type { Point } from "../../math/plane.ts";
import { STAGE } from "../../render/colors.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { place, readPlaces } from "../../simulation/edits/group-edits.ts";
import { idsInBox, pickWithin, zoneAt } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Stroke, Tool } from "./tool.ts";

export const REACH_PIXELS = { mouse: 9, touch: 18 };

export const selectTool: Tool = {
  name: "Select and move",
  key: "V",
  icon: MousePointer2,
  hint: "Click anything to inspect it. Drag it or its handles, or a box over many.",
  hasHandles: true,
  begin(sandbox, { point, shiftKey, device }) {
    const { selection } = sandbox;
    const near = pickWithin(sandbox, point, REACH_PIXELS[device]);
    const hit = near ?? zoneAt(sandbox.world, point);
    const click = (): void => selection.set(hit ? { [hit.kind]: [hit.id] } : {}, shiftKey);
    const isSelected = hit && selection.ids[hit.kind].includes(hit.id);
    // A drag inside a zone draws a box, until the zone is selected.
    if (!near && !isSelected) return { ...boxStroke(sandbox, point, shiftKey), click };
    if (!isSelected) click();
    return { ...moveStroke(sandbox, point), click };
  },
};

function boxStroke(sandbox: Sandbox, start: Point, isAdded: boolean): Stroke {
  let box = { left: start.x, top: start.y, right: start.x, bottom: start.y };
  return {
    drag({ x, y }) {
      const [left, right] = [Math.min(start.x, x), Math.max(start.x, x)];
      box = { left, right, top: Math.min(start.y, y), bottom: Math.max(start.y, y) };
    },
    drop: () => sandbox.selection.set(idsInBox(sandbox.world, box), isAdded),
    draw(pen) {
      const { left, top, right, bottom } = box;
      pen.ink(STAGE.calm, 0.1).box(left, top, right, bottom);
      pen.ink(STAGE.calm, 0.9).frame(left, top, right, bottom);
    },
  };
}

function moveStroke(sandbox: Sandbox, start: Point): Stroke {
  const { world, selection, engine } = sandbox;
  const starts = KINDS.map((kind) => readPlaces(world, kind, findLiving(world, kind, selection.ids[kind])));
  const gesture = {};
  let at = start;
  let done = { at, version: engine.version };
  // On every frame, not only on a move, so that an agent in the hand does not fly out of it.
  const hold = (): void => {
    if (done.at === at && (done.version === engine.version || selection.ids.agents.length === 0)) return;
    const move: Editor = (transaction) => {
      for (const rows of starts) place(transaction, rows, at.x - start.x, at.y - start.y);
    };
    sandbox.attempt("move", move, gesture);
    done = { at, version: engine.version };
  };
  return {
    drag(point) {
      at = point;
      selection.isFollowed = false;
    },
    hold,
    drop: hold,
  };
}

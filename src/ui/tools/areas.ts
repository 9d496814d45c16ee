/** The tools that draw rectangles and polygons, as obstacles, doors or zones. */

import { Pentagon, Square } from "lucide";
import type { Points } from "../../ecs/declaration.ts";
import { length, type Point } from "../../math/plane.ts";
import { boundsOf } from "../../math/polygon.ts";
import { STAGE } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { zoneNames } from "../../simulation/edits/rename.ts";
import { readable } from "../dom.ts";
import { freeName } from "../state/free-name.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";
import { addCrowd, addRoom } from "./rooms.ts";
import { snapped } from "./snap.ts";
import type { Tool } from "./tool.ts";

/** A click this near the first corner, or the last, ends a polygon. */
const CLOSING_PIXELS = 10;

const ZONES = {
  "slow ground": { name: "mud", speed: 0.4 },
  exit: { name: "exit", exit: true },
  zone: { name: "zone" },
};

async function addArea(sandbox: Sandbox, points: Points): Promise<void> {
  const { areaKind } = sandbox.brush;
  if (areaKind === "room" || areaKind === "agents")
    return (areaKind === "room" ? addRoom : addCrowd)(sandbox, boundsOf(points));
  return sandbox.edit(`add ${areaKind === "slow ground" ? areaKind : `the ${areaKind}`}`, (transaction) => {
    if (areaKind === "obstacle" || areaKind === "door") {
      add(transaction, { obstacles: [{ points, ...(areaKind === "door" && { open: false }) }] });
      return;
    }
    const taken = zoneNames(transaction.world);
    const { name, ...effect } = ZONES[areaKind];
    const { zones } = add(transaction, {
      zones: [{ points, ...effect, name: taken.includes(name) ? freeName(taken, name, 2) : name }],
    });
    sandbox.selection.set({ zones });
  });
}

function cornerAt(sandbox: Sandbox, point: Point): [number, number] {
  const { x, y } = snapped(sandbox, point);
  return [x, y];
}

function drawDraft(pen: Pen, points: Points): void {
  if (points.length > 2) pen.ink(STAGE.ink, 0.12).fill([points]);
  pen.ink(STAGE.ink, 0.8).outline([points]);
}

export const rectangleTool: Tool = {
  name: "Draw rectangles",
  key: "X",
  icon: Square,
  hint: "Drag from corner to corner, for an obstacle, a room, a zone or a crowd.",
  keyboardHint: "Move with the arrow keys. Enter ends the rectangle, and Escape drops it.",
  hasHandles: true,
  begin(sandbox, { point }) {
    const [x, y] = cornerAt(sandbox, point);
    let [x2, y2] = [x, y];
    const corners = (): Points => [
      [x, y],
      [x2, y],
      [x2, y2],
      [x, y2],
    ];
    return {
      click: () => sandbox.toasts.say("Drag to draw a rectangle."),
      drag(to) {
        [x2, y2] = cornerAt(sandbox, to);
      },
      drop() {
        if (x !== x2 && y !== y2) addArea(sandbox, corners()).catch(sandbox.toasts.fail);
      },
      draw: (pen) => drawDraft(pen, corners()),
      hint: () =>
        `${readable(Math.abs(x2 - x), 4)} by ${readable(Math.abs(y2 - y), 4)} ${unitOf(sandbox.settings)}`,
    };
  },
};

/** A polygon that is refused is left as it is, to be taken up again or dropped. */
function finishPolygon(sandbox: Sandbox): void {
  const { brush, toasts } = sandbox;
  const { corners } = brush;
  if (corners.length < 3) return void toasts.say("A polygon needs three corners. Escape drops it.");
  brush.corners = [];
  addArea(sandbox, corners).catch((error: unknown) => {
    brush.corners = corners.slice(0, -1);
    toasts.fail(error);
  });
}

export const polygonTool: Tool = {
  name: "Draw polygons",
  key: "G",
  icon: Pentagon,
  hint: "Click each corner, and then the first again. Escape drops it.",
  begin(sandbox, { point }) {
    const { brush, view } = sandbox;
    let at = point;
    const put = (): void => {
      const isAt = (corner?: readonly number[]): boolean =>
        corner !== undefined &&
        length(corner[0] - at.x, corner[1] - at.y) * view.camera.zoom < CLOSING_PIXELS;
      if (isAt(brush.corners[0]) || isAt(brush.corners.at(-1))) finishPolygon(sandbox);
      else brush.corners = [...brush.corners, cornerAt(sandbox, at)];
    };
    return {
      click: put,
      drag(to) {
        at = to;
      },
      drop: put,
    };
  },
  draft: {
    isBegun: ({ brush }) => brush.corners.length > 0,
    finish: finishPolygon,
    drop({ brush }) {
      brush.corners = [];
    },
    draw(pen, { brush: { corners } }, tip) {
      drawDraft(pen, tip ? [...corners, [tip.x, tip.y]] : corners);
      for (const [index, [x, y]] of corners.entries()) pen.ring(x, y, index === 0 ? 6 : 3, 1);
    },
  },
};

import { Eraser } from "lucide";
import type { Point } from "../../math/plane.ts";
import { STAGE } from "../../render/colors.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { remove } from "../../simulation/edits/entity-edits.ts";
import { idsNear } from "../state/picking.ts";
import { evenly, type Tool } from "./tool.ts";

const ERASER_PIXELS = 16;

export const eraseTool: Tool = {
  name: "Erase",
  key: "E",
  icon: Eraser,
  hint: "Click or drag over anything. A path goes by its middle line, and a zone by its edge.",
  begin(sandbox, { point }) {
    const radius = ERASER_PIXELS / sandbox.view.camera.zoom;
    const gesture = {};
    let at = point;
    const erase = (points: Point[]): void => {
      const change: Editor = (transaction) => {
        for (const each of points) remove(transaction, idsNear(transaction.world, each, radius));
      };
      sandbox.attempt("erase", change, gesture);
    };
    const paint = evenly(point, radius / 2, erase);
    return {
      click: () => erase([point]),
      drag(to) {
        at = to;
        paint(to);
      },
      draw: (pen) => pen.ink(STAGE.ink, 0.8).ring(at.x, at.y, ERASER_PIXELS, 0.1),
    };
  },
};

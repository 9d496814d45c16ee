/** The tools that handle what is already there: select and move, erase, lure, and pan. */

import { Eraser, Hand, Magnet, MousePointer2 } from "lucide";
import { KINDS } from "../../components/index.ts";
import { findLiving } from "../../ecs/rows.ts";
import type { Point } from "../../math/plane.ts";
import { STAGE } from "../../render/colors.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { remove } from "../../simulation/edits/entity-edits.ts";
import { place, readPlaces } from "../../simulation/edits/group-edits.ts";
import { idsInBox, idsNear, pickWithin, zoneAt } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { evenly, type Stroke, type Tool } from "./tool.ts";

export const REACH_PIXELS = { mouse: 9, touch: 18 };
const ERASER_PIXELS = 16;
const LURE_PIXELS = 170;
const TAKEOVER_PIXELS = 14;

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

/** A click draws them in for this long, or nothing would be seen of it. */
const MIN_LURE_MS = 1500;
/** Lets go of a lure that outlasts its click. */
let endLingering: (() => void) | undefined;

export const lureTool: Tool = {
  name: "Lure",
  key: "L",
  icon: Magnet,
  hint: "Click or hold to draw agents in, or to scare them off. Shift does the opposite.",
  hintIn: ({ page: { player } }) => player && `Hold to steer the ${player} yourself. Let go to hand it back.`,
  begin(sandbox, { point, shiftKey }) {
    const takesOver = sandbox.settings.page.player;
    const radius = (takesOver ? TAKEOVER_PIXELS : LURE_PIXELS) / sandbox.view.camera.zoom;
    const scares = !takesOver && sandbox.brush.lureScares !== shiftKey;
    const put = (at: Point | null): void =>
      sandbox.attempt(null, (transaction) =>
        transaction.apply({ type: "lure", lure: at && { ...at, radius, scares, takesOver } }),
      );
    endLingering?.();
    put(point);
    const pressedAt = performance.now();
    const release = (): void => {
      const left = takesOver || !sandbox.player.isRunning ? 0 : MIN_LURE_MS - (performance.now() - pressedAt);
      const timer = setTimeout(() => endLingering?.(), left);
      const end = (): void => {
        clearTimeout(timer);
        endLingering = undefined;
        sandbox.onLeave.delete(end);
        put(null);
      };
      endLingering = end;
      sandbox.onLeave.add(end);
      if (left <= 0) end();
    };
    return { drag: put, release };
  },
};

export const panTool: Tool = {
  name: "Pan",
  key: "H",
  icon: Hand,
  hint: "Drag to pan. With any tool, scroll or pinch to zoom, and pan with two fingers or the middle button.",
  begin({ view: { camera }, selection }, { point }) {
    return {
      drag({ x, y }) {
        selection.isFollowed = false;
        camera.pan((x - point.x) * camera.zoom, (y - point.y) * camera.zoom);
      },
    };
  },
};

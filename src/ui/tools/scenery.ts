/** The tools that place obstacles, walls, targets, emitters and paths. */

import { Circle, Crosshair, Slash, Sparkles, Spline } from "lucide";
import { Emitter } from "../../components/emitter.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { length, type Point } from "../../math/plane.ts";
import { parseColor, STAGE } from "../../render/colors.ts";
import { drawEmitter } from "../../render/emitters.ts";
import { drawPath } from "../../render/scenery.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { update } from "../../simulation/edits/update.ts";
import type { Polyline } from "../../space/paths/paths.ts";
import { readable } from "../dom.ts";
import { unitOf } from "../state/units.ts";
import { snapped, snapToWall } from "./snap.ts";
import { evenly, type Stroke, type Tool } from "./tool.ts";

const PATH_SPACING_PIXELS = 28;
/** A wall's radius, as a share of the brush's. */
export const WALL_SHARE = 0.2;

export const obstacleTool: Tool = {
  name: "Add obstacles",
  key: "O",
  icon: Circle,
  hint: "Click to add an obstacle, drag to paint.",
  begin(sandbox, { point }) {
    const radius = sandbox.brush.obstacleRadius;
    const gesture = {};
    const paint = (label: string, points: Point[]): void =>
      sandbox.add(label, { obstacles: points.map((each) => ({ ...each, radius })) }, gesture);
    return {
      click: () => paint("add an obstacle", [point]),
      drag: evenly(point, Math.max(radius, 4 / sandbox.view.camera.zoom), (points) =>
        paint("paint obstacles", points),
      ),
    };
  },
};

export const wallTool: Tool = {
  name: "Draw walls",
  key: "W",
  icon: Slash,
  hint: "Drag to draw a wall. Its ends snap to those of other walls.",
  keyboardHint: "Move with the arrow keys. Enter ends the wall, and Escape drops it.",
  begin(sandbox, { point, isKeyboard }) {
    const radius = sandbox.brush.obstacleRadius * WALL_SHARE;
    // The arrow keys move in even steps already.
    const snap = isKeyboard ? snapToWall : snapped;
    const start = snap(sandbox, point);
    let end = start;
    return {
      click: () => sandbox.toasts.say("Drag to draw a wall."),
      drag(to) {
        end = snap(sandbox, to);
      },
      hint: () => `${readable(length(end.x - start.x, end.y - start.y), 4)} ${unitOf(sandbox.settings)} long`,
      drop() {
        if (end.x === start.x && end.y === start.y) return;
        const { drawsDoors } = sandbox.brush;
        const wall = { ...start, x2: end.x, y2: end.y, radius, ...(drawsDoors && { open: false }) };
        sandbox.add(drawsDoors ? "add a door" : "add a wall", { obstacles: [wall] });
      },
      draw: (pen) => pen.ink(STAGE.ink, 0.7).capsule(start.x, start.y, end.x, end.y, radius, 0.3),
    };
  },
};

export const targetTool: Tool = {
  name: "Place targets",
  key: "T",
  icon: Crosshair,
  hint: "Click to place a target for seek, flee and arrive.",
  begin(sandbox, { point }) {
    const gesture = {};
    let id: number | undefined;
    const put = (at: Point): void => {
      const change: Editor = (transaction) => {
        const { world } = transaction;
        id ??= world.settings.page.oneTarget ? entitiesById(world, "targets").ids[0] : undefined;
        if (id === undefined) [id] = add(transaction, { targets: [at] }).targets;
        else update(transaction, "targets", [id], at);
      };
      sandbox.attempt("place a target", change, gesture);
    };
    return { click: () => put(point), drag: put };
  },
};

export const emitterTool: Tool = {
  name: "Place emitters",
  key: "M",
  icon: Sparkles,
  hint: "Click to place an emitter of new agents, or drag out its disc.",
  hasHandles: true,
  begin(sandbox, { point }) {
    const { name, color } = sandbox.brush.species(sandbox.settings);
    const { width, height } = sandbox.settings.world;
    // The default would fill a world that is measured in small units.
    let radius = Math.min(Emitter.declaration.fields.radius.default, (width + height) / 100);
    const put = (): void =>
      sandbox.attempt("add an emitter", (transaction) => {
        const { emitters } = add(transaction, { emitters: [{ ...point, species: name, radius }] });
        sandbox.selection.set({ emitters });
      });
    return {
      click: put,
      drag({ x, y }) {
        radius = Number(length(x - point.x, y - point.y).toPrecision(3));
      },
      drop: put,
      draw: (pen) =>
        drawEmitter(pen.at(point.x, point.y), radius, parseColor(color), sandbox.view.camera.zoom),
    };
  },
};

export const pathTool: Tool = {
  name: "Draw paths",
  key: "P",
  icon: Spline,
  hint: "Drag to draw a path. End where you began to make a loop.",
  keyboardHint: "Move with the arrow keys. Enter adds a point; twice, or at the start, it ends the path.",
  begin(sandbox, { point, isKeyboard }) {
    const spacing = PATH_SPACING_PIXELS / sandbox.view.camera.zoom;
    const path: Polyline = { points: [], radius: Number((0.75 * spacing).toPrecision(2)), loop: false };
    const drop = (): void => {
      if (path.points.length > 1) sandbox.add("add a path", { paths: [path] });
    };
    if (isKeyboard) return { ...cornerByCorner(path, point, spacing / 4), drop };
    return {
      click: () => sandbox.toasts.say("Drag to draw a path."),
      drag: evenly(point, spacing, (points) => {
        for (const { x, y } of points) path.points.push([brief(x), brief(y)]);
        const [x, y] = path.points[path.points.length - 1];
        path.loop = path.points.length > 5 && length(x - point.x, y - point.y) < 1.5 * spacing;
      }),
      drop,
      draw(pen) {
        if (path.points.length > 1) drawPath(pen, path, STAGE.ink);
      },
    };
  },
};

function brief(value: number): number {
  return Number(value.toPrecision(6));
}

/** Fills in `path`. A corner within `reach` of the last one ends it, and one at the start closes it. */
function cornerByCorner(path: Polyline, start: Point, reach: number): Stroke {
  const { points } = path;
  let tip = start;
  const isAt = ([x, y]: readonly number[]): boolean => length(x - tip.x, y - tip.y) < reach;
  points.push([brief(start.x), brief(start.y)]);
  return {
    drag(point) {
      tip = point;
    },
    corner({ x, y }) {
      path.loop = points.length > 2 && isAt(points[0]);
      if (path.loop || isAt(points[points.length - 1])) return false;
      points.push([brief(x), brief(y)]);
      return true;
    },
    draw: (pen) => drawPath(pen, { ...path, points: [...points, [tip.x, tip.y]] }, STAGE.ink),
  };
}

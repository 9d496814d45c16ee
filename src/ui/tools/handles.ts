/** The handles that reshape the selected entity, when it is the only one. */

import { mapPoints, type Rings } from "../../components/polygon.ts";
import type { Points } from "../../ecs/declaration.ts";
import { type Kind, type Kinds, NONE } from "../../ecs/kinds.ts";
import { length, type Point } from "../../math/plane.ts";
import type { Camera } from "../../render/camera.ts";
import { STAGE } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import { type Changes, update } from "../../simulation/edits/update.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import { isTouchScreen } from "../dom.ts";
import { choosePoint, chosenPoint, selectedKind } from "../state/points.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { firstOf } from "../state/selection.ts";
import { snapToWall } from "./snap.ts";
import type { Press, Stroke } from "./tool.ts";

const RADIUS_PIXELS = { mouse: 5.5, touch: 9 };
const REACH_PIXELS = { mouse: 10, touch: 22 };
/** A handle keeps this far from what it must not cover, so that a finger can tell the two apart. */
const CLEAR_PIXELS = 30;
/** A level can have thousands of corners. With more than this in view, zooming in brings out their handles. */
const MAX_CORNER_HANDLES = 300;

interface Handle extends Point {
  /** What undo calls the drag. */
  label: string;
  /** For one on a point: its number, counted through all the shape's rings. */
  index?: number;
  looks?: "faint" | "grip";
  /** What the entity becomes when the handle is here. */
  changes(to: Point, shiftKey?: boolean): Changes[Kind];
}

function handlesOf(sandbox: Sandbox): Handle[] {
  const { world, view } = sandbox;
  const kind = selectedKind(sandbox);
  if (!kind || kind === "agents" || firstOf(sandbox, kind) === NONE) return [];
  const entities = Int32Array.of(firstOf(sandbox, kind));
  const pixel = 1 / view.camera.zoom;
  if (kind === "paths") return pathHandles(entriesOf(world, kind, entities)[0], view.camera);
  if (kind === "targets") {
    const [{ x, y, within }] = entriesOf(world, kind, entities);
    return within === undefined ? [] : [radiusHandle({ x, y }, within, pixel, "within")];
  }
  const [entry]: object[] = entriesOf(world, kind, entities);
  if ("points" in entry) return polygonHandles(entry as Rings, view.camera);
  // A wind has no place, and only a wall has a far end.
  const { x, y, x2, y2, radius } = entry as Partial<Record<"x" | "y" | "x2" | "y2" | "radius", number>>;
  if (x === undefined || y === undefined || radius === undefined) return [];
  if (x2 === undefined || y2 === undefined) return [radiusHandle({ x, y }, radius, pixel)];
  const snap = (to: Point): Point => snapToWall(sandbox, to, world.Id.value[entities[0]]);
  const wall = (start: Point, end: Point): Changes["obstacles"] => ({ ...start, x2: end.x, y2: end.y });
  const label = "move a wall's end";
  const grip = gripAbove(y < y2 ? { x, y } : { x: x2, y: y2 }, pixel, (dx, dy) =>
    wall({ x: x + dx, y: y + dy }, { x: x2 + dx, y: y2 + dy }),
  );
  return [
    ...(length(x2 - x, y2 - y) < 2 * CLEAR_PIXELS * pixel ? [grip] : []),
    { x, y, label, changes: (to) => wall(snap(to), { x: x2, y: y2 }) },
    { x: x2, y: y2, label, changes: (to) => wall({ x, y }, snap(to)) },
  ];
}

function radiusHandle({ x, y }: Point, radius: number, pixel: number, key = "radius"): Handle {
  const out = Math.max(radius, CLEAR_PIXELS * pixel);
  const radiusAt = (to: Point): number => Math.max(radius + length(to.x - x, to.y - y) - out, pixel);
  const changes = (to: Point): Changes[Kind] => ({ [key]: Number(radiusAt(to).toPrecision(4)) });
  return { x: x + out, y, label: "resize", changes };
}

/** One on each corner in view, and one halfway along each long edge. A corner that is dragged onto the next goes. */
function cornerHandles(
  points: Points,
  isLoop: boolean,
  fewest: number,
  camera: Camera,
  what: string,
  put: (points: Points) => Changes[Kind],
): Handle[] {
  const { left, top, right, bottom } = camera.bounds(CLEAR_PIXELS);
  const isNear = ([x, y]: readonly number[], to: Point, pixels: number): boolean =>
    length(x - to.x, y - to.y) * camera.zoom < pixels;
  const handles = points.flatMap(([x, y], index): Handle[] => {
    const [before, next] = [index - 1, index + 1].map((at) =>
      isLoop ? points.at(at % points.length) : points[at],
    );
    const moved = (to: Point): Points =>
      points.length > fewest &&
      [before, next].some((other) => other && isNear(other, to, RADIUS_PIXELS.mouse))
        ? points.toSpliced(index, 1)
        : points.with(index, [to.x, to.y]);
    const corner: Handle = { x, y, index, label: `move a ${what}'s point`, changes: (to) => put(moved(to)) };
    if (!next || isNear(next, corner, 3 * CLEAR_PIXELS)) return [corner];
    const changes = (to: Point): Changes[Kind] => put(points.toSpliced(index + 1, 0, [to.x, to.y]));
    return [
      corner,
      {
        x: (x + next[0]) / 2,
        y: (y + next[1]) / 2,
        label: `add a point to a ${what}`,
        looks: "faint",
        changes,
      },
    ];
  });
  return handles.filter(({ x, y }) => x > left && x < right && y > top && y < bottom);
}

function gripOf(rings: Rings, { zoom }: Camera): Handle {
  const [x, y] = rings.points.reduce((highest, point) => (point[1] < highest[1] ? point : highest));
  return gripAbove({ x, y }, 1 / zoom, (dx, dy) => mapPoints(rings, (oldX, oldY) => [oldX + dx, oldY + dy]));
}

function pathHandles({ points, loop = false }: Kinds["paths"], camera: Camera): Handle[] {
  return [
    ...cornerHandles(points, loop, loop ? 3 : 2, camera, "path", (changed) => ({ points: changed })),
    gripOf({ points }, camera),
  ];
}

function polygonHandles({ points, holes }: Rings, camera: Camera): Handle[] {
  const rings = [points, ...(holes ?? [])];
  let pointsBefore = 0;
  const handles = rings.flatMap((ring, index) => {
    const put = (changed: Points): Rings =>
      index === 0 ? { points: changed, holes } : { points, holes: holes?.with(index - 1, changed) };
    const own = cornerHandles(ring, true, 3, camera, "polygon", put);
    for (const handle of own) if (handle.index !== undefined) handle.index += pointsBefore;
    pointsBefore += ring.length;
    const isRectangle =
      ring.length === 4 &&
      ring.every(([x, y], at) => (x === ring[(at + 1) % 4][0]) !== (y === ring[(at + 1) % 4][1]));
    // A rectangle stays one, unless Shift is held.
    const resizing = (handle: Handle): Handle => ({
      ...handle,
      changes: (to, shiftKey) =>
        shiftKey
          ? handle.changes(to)
          : put(ring.map(([x, y]) => [x === handle.x ? to.x : x, y === handle.y ? to.y : y])),
    });
    return own.map((handle) => (isRectangle && !handle.looks ? resizing(handle) : handle));
  });
  return [...(handles.length > MAX_CORNER_HANDLES ? [] : handles), gripOf({ points, holes }, camera)];
}

/** Moves the whole, where handles can lie so close that there is no line left between them to drag it by. */
function gripAbove(top: Point, pixel: number, shifted: (dx: number, dy: number) => Changes[Kind]): Handle {
  const [x, y] = [top.x, top.y - 1.5 * CLEAR_PIXELS * pixel];
  return { x, y, label: "move", looks: "grip", changes: (to) => shifted(to.x - x, to.y - y) };
}

export function drawHandles(pen: Pen, sandbox: Sandbox): void {
  const handles = handlesOf(sandbox);
  if (handles.length === 0) return;
  const radius = RADIUS_PIXELS[isTouchScreen() ? "touch" : "mouse"];
  const arm = (1.6 * radius) / sandbox.view.camera.zoom;
  for (const { x, y, looks } of handles) {
    const size = radius * (looks === "grip" ? 2.2 : looks === "faint" ? 0.8 : 1);
    pen.ink(STAGE.floor).ring(x, y, size + 1.5, 1);
    pen.ink(STAGE.ink).ring(x, y, size, looks ? 0.1 : 1);
    if (looks !== "grip") continue;
    pen.at(x, y);
    for (const reach of [-arm, arm]) {
      pen.arrow(reach, 0, arm / 2.5, 1.2);
      pen.arrow(0, reach, arm / 2.5, 1.2);
    }
    pen.at(0, 0);
  }
  const { point } = sandbox.selection;
  if (point && chosenPoint(sandbox) !== undefined)
    pen.ink(STAGE.alarm).ring(point.x, point.y, radius + 4, 0.7);
}

/** The click or drag of the handle that is nearest to a press, if one is within reach. */
export function grabHandle(sandbox: Sandbox, { point, device, shiftKey }: Press): Stroke | undefined {
  const distanceOf = ({ x, y }: Point): number => length(x - point.x, y - point.y) * sandbox.view.camera.zoom;
  const [handle] = handlesOf(sandbox)
    .filter((each) => distanceOf(each) <= REACH_PIXELS[device])
    .sort((one, other) => distanceOf(one) - distanceOf(other));
  const kind = selectedKind(sandbox);
  if (!handle || !kind) return undefined;
  const ids = sandbox.selection.ids[kind];
  const gesture = {};
  let edited: Promise<void> | undefined;
  return {
    click() {
      if (handle.index === undefined || handle.index === chosenPoint(sandbox))
        sandbox.selection.point = undefined;
      else choosePoint(sandbox, handle.index);
    },
    drag({ x, y }) {
      // By as much as the pointer has moved, so that a handle that is grabbed off its center does not jump.
      const changes = handle.changes({ x: handle.x + x - point.x, y: handle.y + y - point.y }, shiftKey);
      // A polygon may cross itself on the way, which is no matter unless the drag ends there.
      edited = sandbox.edit(handle.label, (transaction) => update(transaction, kind, ids, changes), gesture);
      edited.catch(() => {});
    },
    drop: () => void edited?.catch(sandbox.toasts.fail),
  };
}

import { allocateBuffer, sharedCopy } from "../ecs/arena.ts";
import type { Point } from "../math/plane.ts";
import { boundsOf, forEachEdge, orient, type Ring } from "../math/polygon.ts";
import {
  CAPSULE,
  CAPSULE_OFFSETS,
  type CapsuleGrid,
  cellAlong,
  gridCapsules,
  imagesAlong,
  NO_CAPSULES,
  span,
} from "./grid/capsule-grid.ts";

/** Tells whether a point is in any of some polygons, by its winding number, at a cost that hardly grows with them. */

const { X, Y, EXTENT_X, EXTENT_Y } = CAPSULE_OFFSETS;

/** Its capsules are the edges. */
export interface PolygonIndex extends CapsuleGrid {
  /** By cell: the winding number at its reference point. */
  readonly windings: Int32Array;
}

/** Where in a cell its reference point is. No edge of a drawn level is likely to pass through there. */
const [REFERENCE_X, REFERENCE_Y] = [Math.SQRT1_2, Math.LOG10E];

export const NO_POLYGONS: PolygonIndex = { ...NO_CAPSULES, windings: new Int32Array(0) };

type Wrap = { readonly periodX: number; readonly periodY: number };
const NO_WRAP: Wrap = { periodX: Infinity, periodY: Infinity };

/** Each polygon is its outline and its holes. In a wrapping world, it is listed wherever it overlaps that. */
export function gridEdges(
  polygons: readonly (readonly Ring[])[],
  { periodX, periodY } = NO_WRAP,
): CapsuleGrid {
  const list: number[] = [];
  for (const rings of polygons) {
    const { x: left, y: top, width, height } = boundsOf(rings[0]);
    // Enough that rounding cannot leave an edge out of a cell that it touches.
    const radius = 1e-9 * (Math.abs(left) + Math.abs(top) + width + height) + 1e-30;
    for (const imageY of imagesAlong(top, height, 0, periodY))
      for (const imageX of imagesAlong(left, width, 0, periodX))
        forEachEdge(orient(rings), (x, y, dx, dy) =>
          list.push(x + (imageX - left), y + (imageY - top), dx, dy, radius),
        );
  }
  const edges = sharedCopy(Float64Array, list);
  const [[left, right], [top, bottom]] = [span(edges, 0), span(edges, 1)];
  return gridCapsules(edges, left, top, right - left, bottom - top);
}

export function indexPolygons(polygons: readonly (readonly Ring[])[], wrap = NO_WRAP): PolygonIndex {
  if (polygons.length === 0) return NO_POLYGONS;
  const grid = gridEdges(polygons, wrap);
  const { capsules, left, top, cellSize, columns, rows } = grid;
  const windings = new Int32Array(allocateBuffer(4 * columns * rows));
  // Each edge changes the number at the first reference point to its right in each row, and so at all the later ones.
  for (let at = 0; at < capsules.length; at += CAPSULE) {
    const [fromY, extentY] = [capsules[at + Y], capsules[at + EXTENT_Y]];
    const lastRow = cellAlong(fromY + Math.max(extentY, 0) - top, 1 / cellSize, rows);
    for (let row = cellAlong(fromY + Math.min(extentY, 0) - top, 1 / cellSize, rows); row <= lastRow; row++) {
      const y = top + (row + REFERENCE_Y) * cellSize;
      if (fromY > y === fromY + extentY > y) continue;
      const crossing = capsules[at + X] + (capsules[at + EXTENT_X] * (y - fromY)) / extentY;
      let column = cellAlong(crossing - left, 1 / cellSize, columns);
      if (sideOf(capsules, at, left + (column + REFERENCE_X) * cellSize, y) === Number(extentY > 0)) column++;
      if (column < columns) windings[row * columns + column] += extentY > 0 ? -1 : 1;
    }
  }
  for (let cell = 0; cell < windings.length; cell++)
    if (cell % columns > 0) windings[cell] += windings[cell - 1];
  return { ...grid, windings };
}

/** 0 or 1. A point on the edge's line counts as a little to the right, or failing that a little below. */
function sideOf(edges: Float64Array, at: number, x: number, y: number): number {
  const extentX = edges[at + EXTENT_X];
  const extentY = edges[at + EXTENT_Y];
  return (extentX * (y - edges[at + Y]) - extentY * (x - edges[at + X]) || -extentY || extentX) > 0 ? 1 : 0;
}

/** A point on a top or a left edge is inside, so that polygons that lie side by side share none. */
export function contains(index: PolygonIndex, { x, y }: Point): boolean {
  const { capsules, cellStart, entries, cellSize, columns, left, top } = index;
  const column = Math.floor((x - left) / cellSize);
  const row = Math.floor((y - top) / cellSize);
  if (!(column >= 0 && row >= 0 && column < columns && row < index.rows)) return false;
  const cell = row * columns + column;
  const fromX = left + (column + REFERENCE_X) * cellSize;
  const fromY = top + (row + REFERENCE_Y) * cellSize;
  let winding = index.windings[cell];
  // Counts the edges that are crossed on the way from the reference point: first up or down, and then across.
  for (let entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
    const at = entries[entry] * CAPSULE;
    const atTurn = sideOf(capsules, at, fromX, y);
    if (capsules[at + X] > fromX !== capsules[at + X] + capsules[at + EXTENT_X] > fromX)
      winding += atTurn - sideOf(capsules, at, fromX, fromY);
    if (capsules[at + Y] > y !== capsules[at + Y] + capsules[at + EXTENT_Y] > y)
      winding += sideOf(capsules, at, x, y) - atTurn;
  }
  return winding !== 0;
}

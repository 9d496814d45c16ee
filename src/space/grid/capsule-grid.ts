import { clamp, length } from "../../math/plane.ts";
import { countingSort } from "./counting-sort.ts";

/** A grid of capsules, each of which is a segment and a radius. */

/** The places of a capsule's numbers. A file copies them into constants of its own, which V8 folds into its code. */
export const CAPSULE_OFFSETS = { X: 0, Y: 1, EXTENT_X: 2, EXTENT_Y: 3, RADIUS: 4 } as const;

export const CAPSULE = 5;
const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

export interface CapsuleGrid {
  readonly capsules: Float64Array;
  readonly left: number;
  readonly top: number;
  readonly cellSize: number;
  readonly columns: number;
  readonly rows: number;
  /** Cell c lists `entries[cellStart[c]]` up to `entries[cellStart[c + 1]]`. */
  readonly cellStart: Int32Array;
  readonly entries: Int32Array;
}

type Layout = Omit<CapsuleGrid, "capsules" | "cellStart" | "entries">;

export const NO_CAPSULES: CapsuleGrid = {
  capsules: new Float64Array(0),
  left: 0.5,
  top: 0.5,
  cellSize: 0.5,
  columns: 0,
  rows: 0,
  cellStart: new Int32Array(2),
  entries: new Int32Array(0),
};

/** A few capsules get a finer grid, so that most agents are in an empty cell. */
const CELLS_PER_CAPSULE_IF_FEW = 48;

const FEW_CELLS = 2048;

const ENTRIES_PER_CAPSULE = 20;

/** Sorts capsules into cells that cover a box. What lies beyond it counts as in the nearest cell. */
export function gridCapsules(
  capsules: Float64Array,
  left: number,
  top: number,
  width: number,
  height: number,
): CapsuleGrid {
  if (capsules.length === 0) return NO_CAPSULES;
  const layout = layOut(capsules, left, top, width, height);
  const [cellStart, entries] = countingSort(layout.columns * layout.rows, (add) =>
    forEachCell(capsules, layout, add),
  );
  return { capsules, ...layout, cellStart, entries };
}

export function span(capsules: Float64Array, axis: number): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < capsules.length; at += CAPSULE) {
    const extent = capsules[at + EXTENT_X + axis];
    low = Math.min(low, capsules[at + axis] + Math.min(extent, 0) - capsules[at + RADIUS]);
    high = Math.max(high, capsules[at + axis] + Math.max(extent, 0) + capsules[at + RADIUS]);
  }
  return [low, high];
}

/** Long or wide capsules fill many cells each, so cells grow until the entries fit a budget. */
function layOut(capsules: Float64Array, left: number, top: number, width: number, height: number): Layout {
  const count = capsules.length / CAPSULE;
  const cells = Math.max(count, Math.min(CELLS_PER_CAPSULE_IF_FEW * count, FEW_CELLS));
  let cellSize = Math.max(Math.sqrt((width * height) / cells), width / cells, height / cells);
  for (; ; cellSize *= 1.5) {
    const columns = Math.ceil(width / cellSize);
    const rows = Math.ceil(height / cellSize);
    let entries = 0;
    for (let at = 0; at < capsules.length; at += CAPSULE) {
      const across = (2 * capsules[at + RADIUS]) / cellSize + 1;
      const along = across + length(capsules[at + EXTENT_X], capsules[at + EXTENT_Y]) / cellSize;
      entries += Math.min(columns * rows, across * along);
    }
    if (entries <= ENTRIES_PER_CAPSULE * count) return { left, top, cellSize, columns, rows };
  }
}

type CellVisitor = (cell: number, capsule: number) => void;

/** Visits, row by row, the cells that each capsule may touch. */
function forEachCell(capsules: Float64Array, layout: Layout, visit: CellVisitor): void {
  const { left, top, cellSize, columns, rows } = layout;
  const columnAt = (x: number): number => cellAlong(x - left, 1 / cellSize, columns);
  const rowAt = (y: number): number => cellAlong(y - top, 1 / cellSize, rows);
  for (let capsule = 0; capsule < capsules.length / CAPSULE; capsule++) {
    const at = capsule * CAPSULE;
    const x = capsules[at + X];
    const y = capsules[at + Y];
    const extentX = capsules[at + EXTENT_X];
    const extentY = capsules[at + EXTENT_Y];
    const radius = capsules[at + RADIUS];
    const lastRow = rowAt(y + Math.max(extentY, 0) + radius);
    for (let row = rowAt(y + Math.min(extentY, 0) - radius); row <= lastRow; row++) {
      // Only the part of the axis within `radius` of this row can reach into it.
      const enters = extentY === 0 ? 0 : clamp((top + row * cellSize - radius - y) / extentY, 0, 1);
      const leaves = extentY === 0 ? 1 : clamp((top + (row + 1) * cellSize + radius - y) / extentY, 0, 1);
      const first = columnAt(x + Math.min(enters * extentX, leaves * extentX) - radius);
      const last = columnAt(x + Math.max(enters * extentX, leaves * extentX) + radius);
      for (let column = first; column <= last; column++) visit(row * columns + column, capsule);
    }
  }
}

/** `scale` is cells a unit of length. */
export function cellAlong(distance: number, scale: number, cells: number): number {
  const cell = distance * scale;
  return cell <= 0 ? 0 : cell >= cells ? cells - 1 : cell | 0;
}

/** Where along one axis the copies of a capsule start that overlap a wrapping world: three at most. */
export function imagesAlong(start: number, extent: number, radius: number, period: number): number[] {
  if (period === Infinity) return [start];
  const home = start - Math.floor((start + extent / 2) / period) * period;
  return [home - period, home, home + period].filter(
    (image) => image + Math.max(extent, 0) + radius >= 0 && image + Math.min(extent, 0) - radius <= period,
  );
}

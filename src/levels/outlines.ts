import type { Rings } from "../components/polygon.ts";
import type { Points } from "../ecs/declaration.ts";
import { overLimit } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";

/** Merges the solid cells of a grid into polygons, in time that is in proportion to the cells. */

export interface TileGrid {
  columns: number;
  rows: number;
  /** Row by row: 1 where it is solid. */
  cells: Uint8Array;
}

/** Right, down, left and up. An outline runs along a cell's top, right, bottom and left side in these directions. */
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];
/** The corner of the cell that each side starts at. */
const START_X = [0, 1, 1, 0];
const START_Y = [0, 0, 1, 1];

/** In cells. Those that meet only at a corner are not joined there. */
export function traceOutlines(grid: TileGrid): Rings[] {
  const { columns, rows, cells } = grid;
  const isSolid = (x: number, y: number): boolean =>
    x >= 0 && y >= 0 && x < columns && y < rows && cells[y * columns + x] !== 0;
  const labels = labelComponents(grid);
  const isTopTraced = new Uint8Array(cells.length);
  const polygons: Rings[] = [];
  let corners = 0;

  const trace = (firstX: number, firstY: number): Points => {
    const ring: Points = [];
    let [x, y, side] = [firstX, firstY, 0];
    do {
      if (side === 0) isTopTraced[y * columns + x] = 1;
      const left = (side + 3) % 4;
      const before = side;
      if (!isSolid(x + STEP_X[side], y + STEP_Y[side])) side = (side + 1) % 4;
      else {
        x += STEP_X[side];
        y += STEP_Y[side];
        if (isSolid(x + STEP_X[left], y + STEP_Y[left]))
          [x, y, side] = [x + STEP_X[left], y + STEP_Y[left], left];
      }
      if (side !== before) ring.push([x + START_X[side], y + START_Y[side]]);
      if (corners + ring.length > LIMITS.polygonPoints)
        throw overLimit("corners of polygons", LIMITS.polygonPoints);
    } while (x !== firstX || y !== firstY || side !== 0);
    corners += ring.length;
    return [...ring.splice(-1), ...ring];
  };

  for (let y = 0, cell = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++, cell++) {
      if (!cells[cell] || isTopTraced[cell] || isSolid(x, y - 1)) continue;
      // A component is first met at its top, which is on its outline.
      const polygon = polygons[labels[cell] - 1];
      if (!polygon) polygons.push({ points: trace(x, y) });
      else {
        polygon.holes ??= [];
        polygon.holes.push(trace(x, y));
      }
    }
  }
  return polygons;
}

/** Numbers the connected groups of solid cells from 1, in the order of their first cells. */
function labelComponents({ columns, cells }: TileGrid): Int32Array {
  const labels = new Int32Array(cells.length);
  const stack: number[] = [];
  let count = 0;
  const visit = (cell: number): void => {
    if (cell < 0 || cell >= cells.length || !cells[cell] || labels[cell] !== 0) return;
    labels[cell] = count;
    stack.push(cell);
  };
  for (let first = 0; first < cells.length; first++) {
    if (!cells[first] || labels[first] !== 0) continue;
    count++;
    for (visit(first); stack.length > 0; ) {
      const cell = stack.pop() as number;
      visit(cell - columns);
      visit(cell + columns);
      if (cell % columns > 0) visit(cell - 1);
      if (cell % columns < columns - 1) visit(cell + 1);
    }
  }
  return labels;
}

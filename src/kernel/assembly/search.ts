// The runs of records under the observers' box, in slot order: the SIMD version of ../../space/grid/cell-ranges.ts.
import { cellStart } from "./columns";
import { boxHigh, boxLow } from "./observers";
import { columns, firstCell, recordAt, rows, scales } from "./setup";

const MAX_CELL: i32 = 0x10000000;

/** The column and row of a place, before folding, in the first two lanes. */
// @inline
export function cellOf(place: v128): v128 {
  const cell = i32x4.trunc_sat_f64x2_s_zero(f64x2.floor(f64x2.mul(place, scales)));
  return i32x4.min_s(i32x4.max_s(cell, i32x4.splat(-MAX_CELL)), i32x4.splat(MAX_CELL));
}

// @inline
export function fold(cell: i32, count: i32): i32 {
  if (u32(cell) < u32(count)) return cell;
  const rest = cell % count;
  return rest < 0 ? rest + count : rest;
}

let firstColumn: i32 = 0;
let endColumn: i32 = 0;
/** What hangs over the grid's far side comes back in at 0, and so goes first. */
let foldedColumns: i32 = 0;
let foldedRows: i32 = 0;
/** Between the folded rows and the rest. */
let skippedRows: i32 = 0;

/** Out of `selectRun`: the addresses of its first record, and of the one after its last. */
export let runStart: usize = 0;
export let runEnd: usize = 0;

/** Returns their number. */
// @inline
export function findRuns(): i32 {
  const corner = cellOf(boxLow);
  const span = i32x4.sub(cellOf(boxHigh), corner);
  const columnCount = min(i32x4.extract_lane(span, 0) + 1, columns);
  const rowCount = min(i32x4.extract_lane(span, 1) + 1, rows);
  const column = fold(i32x4.extract_lane(corner, 0), columns);
  const row = fold(i32x4.extract_lane(corner, 1), rows);
  firstColumn = column;
  endColumn = min(column + columnCount, columns);
  foldedColumns = max(column + columnCount - columns, 0);
  foldedRows = max(row + rowCount - rows, 0);
  skippedRows = row - foldedRows;
  return foldedColumns > 0 ? 2 * rowCount : rowCount;
}

// @inline
export function selectRun(run: i32): void {
  let row = run;
  let from = firstColumn;
  let to = endColumn;
  if (foldedColumns > 0) {
    row >>= 1;
    if ((run & 1) === 0) {
      from = 0;
      to = foldedColumns;
    }
  }
  const rowStart = firstCell + (row < foldedRows ? row : row + skippedRows) * columns;
  runStart = recordAt(cellStart[rowStart + from]);
  runEnd = recordAt(cellStart[rowStart + to]);
}

// Walks the cells under the observers' box in slot order: the SIMD version of ../../space/grid/cell-ranges.ts.
import { cellStart } from "./columns";
import { bottom, left, right, top } from "./observers";
import { columns, firstCell, RECORD_BYTES, recordAt, rows, xScale, yScale } from "./setup";
import { addRun } from "./sums";

const COUNT_ONLY: i32 = -1;
const MAX_CELL: i32 = 0x10000000;

// @inline
export function cellOf(scaled: f64): i32 {
  // Saturating SIMD conversion: the scalar one costs a chain of branches.
  const cell = i32x4.extract_lane(i32x4.trunc_sat_f64x2_s_zero(f64x2.floor(f64x2.splat(scaled))), 0);
  return min(max(cell, -MAX_CELL), MAX_CELL);
}

// @inline
export function fold(cell: i32, count: i32): i32 {
  if (u32(cell) < u32(count)) return cell;
  const rest = cell % count;
  return rest < 0 ? rest + count : rest;
}

/** Adds every `stride`-th candidate, from the `offset`-th on, to a sum. Returns the number of candidates. */
// @inline
export function walkCells(sum: i32, stride: i32, offset: i32): i32 {
  const leftCell = cellOf(left * xScale);
  const topCell = cellOf(top * yScale);
  const columnCount = min(cellOf(right * xScale) - leftCell + 1, columns);
  const rowCount = min(cellOf(bottom * yScale) - topCell + 1, rows);
  const firstColumn = fold(leftCell, columns);
  const firstRow = fold(topCell, rows);
  // What hangs over the grid's far side comes back in at 0, and so goes first.
  const foldedColumns = max(firstColumn + columnCount - columns, 0);
  const foldedRows = max(firstRow + rowCount - rows, 0);

  let candidates = 0;
  let skip = offset;
  for (let index = 0; index < rowCount; index++) {
    const row = index < foldedRows ? index : firstRow + index - foldedRows;
    const rowStart = firstCell + row * columns;
    for (let part = foldedColumns > 0 ? 0 : 1; part < 2; part++) {
      const fromColumn = part === 0 ? 0 : firstColumn;
      const toColumn = part === 0 ? foldedColumns : firstColumn + columnCount - foldedColumns;
      const from = cellStart[rowStart + fromColumn];
      const to = cellStart[rowStart + toColumn];
      candidates += to - from;
      if (sum === COUNT_ONLY) continue;
      addRun(sum, recordAt(from + skip), recordAt(to), usize(stride) * RECORD_BYTES);
      if (stride > 1) skip = fold(skip - (to - from), stride);
    }
  }
  return candidates;
}

export function countCandidates(): i32 {
  return walkCells(COUNT_ONLY, 1, 0);
}

import type { Space } from "../space.ts";
import { cellOf, fold, type GridPlan } from "./grid-plan.ts";

/** The runs of grid slots that may hold an agent within `reach` of a point, in slot order. */
export class CellRanges {
  x = 0.5;
  y = 0.5;
  reach = 0.5;

  count = 0;
  starts = new Int32Array(0);
  ends = new Int32Array(0);
  /** The runs' total length. */
  candidates = 0;

  find(world: Space<"grid">, species: number): void {
    this.findIn(world, world.counts.species[species].grid, world.Grid.cellStart);
  }

  findIn(world: Space, grid: GridPlan, cellStart: Int32Array): void {
    const { firstCell, columns, rows, xScale, yScale } = grid;
    const margin = this.reach * 1.000001 + world.rules.slack;
    const leftCell = cellOf((this.x - margin) * xScale);
    const topCell = cellOf((this.y - margin) * yScale);
    const columnCount = Math.min(cellOf((this.x + margin) * xScale) - leftCell + 1, columns);
    const rowCount = Math.min(cellOf((this.y + margin) * yScale) - topCell + 1, rows);
    const firstColumn = fold(leftCell, columns);
    const firstRow = fold(topCell, rows);
    // What hangs over the grid's far side comes back in at 0, and so goes first.
    const foldedColumns = Math.max(firstColumn + columnCount - columns, 0);
    const foldedRows = Math.max(firstRow + rowCount - rows, 0);

    if (this.starts.length < 2 * rows) {
      this.starts = new Int32Array(2 * rows);
      this.ends = new Int32Array(2 * rows);
    }
    this.count = 0;
    this.candidates = 0;
    for (let index = 0; index < rowCount; index++) {
      const row = firstCell + columns * (index < foldedRows ? index : firstRow + index - foldedRows);
      if (foldedColumns > 0) this.add(cellStart[row], cellStart[row + foldedColumns]);
      this.add(cellStart[row + firstColumn], cellStart[row + firstColumn + columnCount - foldedColumns]);
    }
  }

  private add(start: number, end: number): void {
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
    this.candidates += end - start;
  }
}

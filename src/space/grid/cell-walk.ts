import { type CapsuleGrid, cellAlong } from "./capsule-grid.ts";

/** Walks a capsule grid's cells under a box, a row at a time. Its methods are small, so that hot loops inline them. */
export class CellWalk {
  /** The entries of the current row. */
  from = 0;
  to = 0;
  private row = 0;
  private lastRow = 0;
  private firstColumn = 0;
  private lastColumn = 0;

  begin(index: CapsuleGrid, x: number, y: number, reachX: number, reachY: number): void {
    const { left, top, columns, rows } = index;
    const scale = 1 / index.cellSize;
    this.firstColumn = cellAlong(x - reachX - left, scale, columns);
    this.lastColumn = cellAlong(x + reachX - left, scale, columns);
    this.row = cellAlong(y - reachY - top, scale, rows);
    this.lastRow = cellAlong(y + reachY - top, scale, rows);
  }

  nextRow({ cellStart, columns }: CapsuleGrid): boolean {
    if (this.row > this.lastRow || columns === 0) return false;
    this.from = cellStart[this.row * columns + this.firstColumn];
    this.to = cellStart[this.row++ * columns + this.lastColumn + 1];
    return true;
  }
}

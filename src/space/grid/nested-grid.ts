import { clamp } from "../../math/plane.ts";

/**
 * Finds a point's nearest neighbor at any range. A crowded cell gets a grid of its own when a search first comes to
 * it, so tight clumps and far strays cost little, and nothing is built for places that nobody asks about.
 */

const END = -1;
const POINTS_A_CELL = 2;
/** So that the cells stay in the cache while a million points are dealt out to them. */
const MAX_CELLS = 65_536;
const CROWDED_FROM = 48;

interface Level {
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** 0 if all its points are in one place. */
  cellSize: number;
  columns: number;
  rows: number;
  /** By cell: the first point of its list, and how many it has. */
  heads: Int32Array;
  counts: Int32Array;
  inner: Map<number, Level>;
}

const squared = (dx: number, dy: number): number => dx * dx + dy * dy;

export class NestedGrid {
  private readonly root: Level;
  /** The search in hand: who asks, from where, and the least squared distance so far. */
  private asker = 0;
  private fromX = 0.5;
  private fromY = 0.5;
  private least = 0.5;

  /** It takes `next` for its linked lists. There must be at least two points. */
  constructor(
    private readonly x: ArrayLike<number>,
    private readonly y: ArrayLike<number>,
    private readonly next: Int32Array,
  ) {
    for (let point = 0; point < x.length; point++) next[point] = point + 1;
    next[x.length - 1] = END;
    this.root = this.divide(0, x.length);
  }

  /** Where the plane wraps, all the points must lie within one period. */
  distanceToNearest(point: number, periodX: number, periodY: number): number {
    const { root } = this;
    const x = this.x[point];
    const y = this.y[point];
    // Only the images beyond the nearer edges can be nearer than the point itself.
    const shiftX = x < (root.left + root.right) / 2 ? periodX : -periodX;
    const shiftY = y < (root.top + root.bottom) / 2 ? periodY : -periodY;
    this.asker = point;
    this.least = Infinity;
    for (let image = 0; image < (periodX < Infinity ? 4 : 1); image++) {
      this.fromX = image & 1 ? x + shiftX : x;
      this.fromY = image & 2 ? y + shiftY : y;
      this.search(root);
    }
    return Math.sqrt(this.least);
  }

  /** Deals one list out to the cells of a new level. */
  private divide(first: number, count: number): Level {
    const { x, y, next } = this;
    let [left, top, right, bottom] = [x[first], y[first], x[first], y[first]];
    for (let point = first; point !== END; point = next[point]) {
      if (x[point] < left) left = x[point];
      if (x[point] > right) right = x[point];
      if (y[point] < top) top = y[point];
      if (y[point] > bottom) bottom = y[point];
    }
    const [width, height] = [right - left, bottom - top];
    const cells = Math.min(count / POINTS_A_CELL, MAX_CELLS);
    const cellSize = Math.max(Math.sqrt((width * height) / cells), Math.max(width, height) / cells);
    const scale = cellSize > 0 ? 1 / cellSize : 0;
    const columns = Math.floor(width * scale) + 1;
    const rows = Math.floor(height * scale) + 1;
    const heads = new Int32Array(columns * rows).fill(END);
    const counts = new Int32Array(columns * rows);
    for (let point = first; point !== END; ) {
      const following = next[point];
      const cell = (((y[point] - top) * scale) | 0) * columns + (((x[point] - left) * scale) | 0);
      next[point] = heads[cell];
      heads[cell] = point;
      counts[cell]++;
      point = following;
    }
    return { left, top, right, bottom, cellSize, columns, rows, heads, counts, inner: new Map() };
  }

  /** Goes outward from the nearest cell, ring by ring. */
  private search(level: Level): void {
    const { left, top, cellSize, columns, rows } = level;
    const x = clamp(this.fromX, left, level.right);
    const y = clamp(this.fromY, top, level.bottom);
    const outside = squared(x - this.fromX, y - this.fromY);
    if (outside >= this.least) return;
    if (cellSize === 0) {
      this.least = outside;
      return;
    }
    const column = Math.min(Math.floor((x - left) / cellSize), columns - 1);
    const row = Math.min(Math.floor((y - top) / cellSize), rows - 1);
    this.searchCell(level, column, row);
    for (let ring = 1; ring < Math.max(columns, rows); ring++) {
      if (outside + squared((ring - 1) * cellSize, 0) >= this.least) return;
      for (let down = Math.max(row - ring, 0); down <= Math.min(row + ring, rows - 1); down++) {
        const isWholeRow = Math.abs(down - row) === ring;
        const first = isWholeRow ? Math.max(column - ring, 0) : column - ring;
        const last = Math.min(column + ring, columns - 1);
        for (let across = first; across <= last; across += isWholeRow ? 1 : 2 * ring)
          if (across >= 0) this.searchCell(level, across, down);
      }
    }
  }

  private searchCell(level: Level, column: number, row: number): void {
    const { x, y, next, fromX, fromY } = this;
    const { cellSize, heads, counts, inner } = level;
    const gapX = Math.max(Math.abs(level.left + (column + 0.5) * cellSize - fromX) - cellSize / 2, 0);
    const gapY = Math.max(Math.abs(level.top + (row + 0.5) * cellSize - fromY) - cellSize / 2, 0);
    if (squared(gapX, gapY) >= this.least) return;
    const cell = row * level.columns + column;
    if (counts[cell] >= CROWDED_FROM) {
      if (!inner.has(cell)) inner.set(cell, this.divide(heads[cell], counts[cell]));
      this.search(inner.get(cell) as Level);
      return;
    }
    for (let point = heads[cell]; point !== END; point = next[point]) {
      const apart = squared(x[point] - fromX, y[point] - fromY);
      if (apart < this.least && point !== this.asker) this.least = apart;
    }
  }
}

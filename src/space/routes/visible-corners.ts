/**
 * For each cell of a grid, the corners that may be in sight from somewhere in it. A corner is left out only where
 * it is surely hidden, so a search of one cell's list finds what a search of every corner would.
 */

import { clamp, length } from "../../math/plane.ts";
import { CAPSULE, CAPSULE_OFFSETS, span } from "../grid/capsule-grid.ts";
import { CellWalk } from "../grid/cell-walk.ts";
import { countingSort } from "../grid/counting-sort.ts";
import { checkBudget, MAX_LISTED } from "./budget.ts";
import { CORNER } from "./corners.ts";
import { entryOf, HOME, IMAGES, type InflatedObstacles } from "./inflated-obstacles.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

interface Layout {
  readonly left: number;
  readonly top: number;
  readonly columns: number;
  readonly rows: number;
  /** Cells a unit of length. */
  readonly xScale: number;
  readonly yScale: number;
  readonly isOpen: boolean;
}

export interface VisibleCorners extends Layout {
  /** One more cell follows the last, for everywhere beyond the grid of an open world. */
  readonly cellStart: Int32Array;
  /** As `entryOf` makes them. */
  readonly entries: Int32Array;
}

const CELLS_PER_CORNER = 6;
const MAX_CELLS = 2 ** 19;

export function findVisibleCorners(inflated: InflatedObstacles, corners: Float64Array): VisibleCorners {
  const count = corners.length / CORNER;
  const layout = layOut(inflated, corners);
  const sweep = new Sweep(inflated, layout);
  for (let corner = 0; corner < count; corner++) sweep.lookFrom(corners, corner);

  const { pairs, used } = sweep;
  const [cellStart, entries] = countingSort(layout.columns * layout.rows + 1, (add) => {
    for (let at = 0; at < used; at += 2) add(pairs[at], pairs[at + 1]);
  });
  return { ...layout, cellStart, entries };
}

function layOut({ grid, edge, width, height }: InflatedObstacles, corners: Float64Array): Layout {
  const isOpen = edge === "open";
  const [[left, right], [top, bottom]] = [width, height].map((size, axis) => {
    if (!isOpen) return [0, size];
    // Wide enough for the corners, which stand out from their circles.
    let [low, high] = span(grid.capsules, axis);
    for (let at = axis; at < corners.length; at += CORNER)
      [low, high] = [Math.min(low, corners[at]), Math.max(high, corners[at])];
    if (low > high) return [0, size];
    return [Math.min(low - (high - low) / 16, 0), Math.max(high + (high - low) / 16, size)];
  });
  const cells = clamp((CELLS_PER_CORNER * corners.length) / CORNER, 16, MAX_CELLS);
  const columns = clamp(Math.round(Math.sqrt((cells * (right - left)) / (bottom - top))), 1, cells);
  const rows = Math.max(Math.round(cells / columns), 1);
  const [xScale, yScale] = [columns / (right - left), rows / (bottom - top)];
  return { left, top, columns, rows, xScale, yScale, isOpen };
}

/** The cell whose list holds for a point. */
export function cellAt(layout: Layout, x: number, y: number): number {
  const { left, top, columns, rows, xScale, yScale, isOpen } = layout;
  const column = (x - left) * xScale;
  const row = (y - top) * yScale;
  if (isOpen && !(column >= 0 && row >= 0 && column < columns && row < rows)) return columns * rows;
  return (clamp(row, 0, rows - 1) | 0) * columns + (clamp(column, 0, columns - 1) | 0);
}

const ALL_ROUND = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
  [1, 0],
];

const walk = new CellWalk();

/** Shines beams from a corner. One that grows wider than a cell is split, and one that a single obstacle spans ends. */
class Sweep {
  /** Pairs of a cell and an entry. */
  pairs = new Int32Array(4096);
  used = 0;

  private corner = 0;
  private x = 0.5;
  private y = 0.5;
  private readonly step: number;
  /** By cell of each image: the last corner that listed it, plus 1. */
  private readonly listedBy: Int32Array;
  /** The capsules that the beam and its forebears have met, since a narrower beam may be stopped by one of them. */
  private readonly candidates: number[] = [];

  constructor(
    private readonly inflated: InflatedObstacles,
    private readonly layout: Layout,
  ) {
    this.step = 1 / Math.min(layout.xScale, layout.yScale);
    this.listedBy = new Int32Array((layout.columns * layout.rows + 1) * IMAGES);
  }

  /** A route that bends here comes in along the polygon, or from between it and its circle. */
  lookFrom(corners: Float64Array, corner: number): void {
    const [x, y, beforeX, beforeY, afterX, afterY] = corners.subarray(corner * CORNER);
    const inward = -1 / length(beforeX + afterX, beforeY + afterY);
    const rays =
      beforeX === 0 && beforeY === 0
        ? ALL_ROUND
        : [
            [-beforeY, beforeX],
            [-afterY, afterX],
            [inward * (beforeX + afterX), inward * (beforeY + afterY)],
            [beforeY, -beforeX],
            [afterY, -afterX],
          ];
    this.corner = corner;
    this.x = x;
    this.y = y;
    for (let ray = 1; ray < rays.length; ray++)
      this.castBeam(rays[ray - 1][0], rays[ray - 1][1], rays[ray][0], rays[ray][1], 0, Infinity);
  }

  /** The beam between two unit vectors, from one distance to another. */
  private castBeam(
    firstX: number,
    firstY: number,
    lastX: number,
    lastY: number,
    from: number,
    to: number,
  ): void {
    const { candidates, step, x, y } = this;
    const { grid, margin, isOpen } = this.inflated;
    const inherited = candidates.length;
    const spread = length(lastX - firstX, lastY - firstY);
    let tested = 0;
    let end = to;
    for (let near = from; near < end; near += step) {
      if (Math.min(near + step, end) * spread > step) {
        const scale = 1 / length(firstX + lastX, firstY + lastY);
        const middleX = scale * (firstX + lastX);
        const middleY = scale * (firstY + lastY);
        this.castBeam(firstX, firstY, middleX, middleY, near, end);
        this.castBeam(middleX, middleY, lastX, lastY, near, end);
        break;
      }
      const lowX = Math.min(firstX, lastX);
      const highX = Math.max(firstX, lastX);
      const lowY = Math.min(firstY, lastY);
      const highY = Math.max(firstY, lastY);
      const middle = near + step / 2;
      const centerX = x + (middle * (lowX + highX)) / 2;
      const centerY = y + (middle * (lowY + highY)) / 2;
      for (walk.begin(grid, centerX, centerY, step / 2, step / 2); walk.nextRow(grid); ) {
        for (let entry = walk.from; entry < walk.to; entry++)
          if (
            !isOpen[grid.entries[entry]] &&
            !candidates.includes(grid.entries[entry], Math.max(candidates.length - 16, 0))
          )
            candidates.push(grid.entries[entry]);
      }
      // A capsule is convex, so if both of the beam's edges pass through it, so does all between them.
      for (; tested < candidates.length; tested++) {
        const first = this.hitDistance(candidates[tested], firstX, firstY);
        if (first < end)
          end = Math.min(end, Math.max(first, this.hitDistance(candidates[tested], lastX, lastY)));
      }
      if (end <= near) break;
      const far = Math.min(near + step, end);
      // The arc at the far end bulges out of the box around its ends.
      const bulge = (far * spread * spread) / 4 + margin;
      const isInside = this.list(
        x + Math.min(near * lowX, far * lowX) - bulge,
        y + Math.min(near * lowY, far * lowY) - bulge,
        x + Math.max(near * highX, far * highX) + bulge,
        y + Math.max(near * highY, far * highY) + bulge,
      );
      if (!isInside) break;
    }
    candidates.length = inherited;
  }

  /** A distance at which a ray is inside a capsule, or Infinity. */
  private hitDistance(capsule: number, rayX: number, rayY: number): number {
    const { capsules } = this.inflated.grid;
    const at = capsule * CAPSULE;
    const ahead = (capsules[at + X] - this.x) * rayX + (capsules[at + Y] - this.y) * rayY;
    const aside = (capsules[at + Y] - this.y) * rayX - (capsules[at + X] - this.x) * rayY;
    const runAhead = capsules[at + EXTENT_X] * rayX + capsules[at + EXTENT_Y] * rayY;
    const runAside = capsules[at + EXTENT_Y] * rayX - capsules[at + EXTENT_X] * rayY;
    const along = runAside === 0 ? 0 : clamp(-aside / runAside, 0, 1);
    const distance = ahead + along * runAhead;
    return distance > 0 && Math.abs(aside + along * runAside) < capsules[at + RADIUS] ? distance : Infinity;
  }

  /** Lists the corner in the cells under a box. False once the box has left the grid. */
  private list(left: number, top: number, right: number, bottom: number): boolean {
    const { columns, rows, xScale, yScale } = this.layout;
    const { edge, width, height } = this.inflated;
    // No leg in a wrapping world is longer than the world.
    if (edge === "wraps" && Math.max(left - this.x, this.x - right) > width) return false;
    if (edge === "wraps" && Math.max(top - this.y, this.y - bottom) > height) return false;
    const lastRow = Math.floor((bottom - this.layout.top) * yScale);
    const lastColumn = Math.floor((right - this.layout.left) * xScale);
    let isInside = false;
    for (let row = Math.floor((top - this.layout.top) * yScale); row <= lastRow; row++) {
      for (let column = Math.floor((left - this.layout.left) * xScale); column <= lastColumn; column++) {
        const tileX = Math.floor(column / columns);
        const tileY = Math.floor(row / rows);
        if (Math.max(Math.abs(tileX), Math.abs(tileY)) <= (edge === "wraps" ? 1 : 0)) {
          isInside = true;
          this.add((row - tileY * rows) * columns + column - tileX * columns, HOME - tileX - 3 * tileY);
        } else if (edge === "open") {
          this.add(columns * rows, HOME);
        }
      }
    }
    return isInside;
  }

  private add(cell: number, image: number): void {
    if (this.listedBy[cell * IMAGES + image] === this.corner + 1) return;
    this.listedBy[cell * IMAGES + image] = this.corner + 1;
    if (this.used === this.pairs.length) {
      checkBudget(this.used, MAX_LISTED);
      const larger = new Int32Array(2 * this.used);
      larger.set(this.pairs);
      this.pairs = larger;
    }
    this.pairs[this.used++] = cell;
    this.pairs[this.used++] = entryOf(this.corner, image);
  }
}

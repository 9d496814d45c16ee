/** The obstacles' own grid, rebuilt only when they change. An obstacle is a capsule: a segment and a radius. */
import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import { clamp, length } from "../../math/plane.ts";
import { countingSort } from "../grid/counting-sort.ts";
import type { WorldStores } from "../stores.ts";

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

export interface ObstacleIndex extends CapsuleGrid {
  /** The wrap that it was built for. */
  readonly periodX: number;
  readonly periodY: number;
  /** An obstacle that crosses a wrapping edge is here once for each side. */
  readonly count: number;
  /** By entry: the center and radius of a circle around its capsule, for a quick first test. */
  readonly circles: Float64Array;
  /** A gap wider than 32-bit rounding anywhere in the world. Bodies stop this far short of a surface. */
  readonly skin: number;
}

export const NO_OBSTACLES: ObstacleIndex = {
  periodX: Infinity,
  periodY: Infinity,
  count: 0,
  capsules: new Float64Array(0),
  left: 0.5,
  top: 0.5,
  cellSize: 0.5,
  columns: 0,
  rows: 0,
  cellStart: new Int32Array(0),
  entries: new Int32Array(0),
  circles: new Float64Array(0),
  skin: 0.5,
};

/** Several times the error of a 32-bit float, as a share of its size. */
const ROUNDING = 2 ** -21;
/** A few obstacles get a finer grid, so that most agents are in an empty cell. */
const CELLS_PER_OBSTACLE_IF_FEW = 48;
const FEW_CELLS = 2048;
const ENTRIES_PER_OBSTACLE = 20;

export function indexObstacles(world: WorldStores & Entities): ObstacleIndex {
  const { periodX, periodY } = world.rules;
  const list = listCapsules(world);
  const count = list.length / CAPSULE;
  if (count === 0) return { ...NO_OBSTACLES, periodX, periodY };
  const capsules = sharedCopy(Float64Array, list);
  const size = Math.max(world.settings.world.width, world.settings.world.height);
  const skin = size * ROUNDING;
  // Far outside the world, rounding is coarser than the skin, so an obstacle there is made that much thicker.
  for (let at = 0; periodX === Infinity && at < capsules.length; at += CAPSULE) {
    const [x, y, extentX, extentY, radius] = list.slice(at, at + CAPSULE);
    const furthest = Math.max(...[x, y, x + extentX, y + extentY].map(Math.abs)) + radius;
    if (furthest > 2 * size) capsules[at + RADIUS] += furthest * ROUNDING;
  }

  const [left, right] = periodX === Infinity ? span(capsules, 0) : [0, periodX];
  const [top, bottom] = periodY === Infinity ? span(capsules, 1) : [0, periodY];
  const grid = gridCapsules(capsules, left, top, right - left + skin, bottom - top + skin);
  const circles = new Float64Array(allocateBuffer(3 * grid.entries.length * 8));
  grid.entries.forEach((capsule, entry) => {
    const at = capsule * CAPSULE;
    circles[3 * entry] = capsules[at + X] + capsules[at + EXTENT_X] / 2;
    circles[3 * entry + 1] = capsules[at + Y] + capsules[at + EXTENT_Y] / 2;
    circles[3 * entry + 2] =
      capsules[at + RADIUS] + length(capsules[at + EXTENT_X], capsules[at + EXTENT_Y]) / 2 + skin;
  });
  return { periodX, periodY, count, ...grid, circles, skin };
}

/** Sorts capsules into cells that cover a box. What lies beyond it counts as in the nearest cell. */
export function gridCapsules(
  capsules: Float64Array,
  left: number,
  top: number,
  width: number,
  height: number,
): CapsuleGrid {
  const layout = layOut(capsules, left, top, width, height);
  const [cellStart, entries] = countingSort(layout.columns * layout.rows, (add) =>
    forEachCell(capsules, layout, add),
  );
  return { capsules, ...layout, cellStart, entries };
}

/** The obstacles as capsules, with their copies across wrapping edges. */
export function listCapsules(world: WorldStores & Entities): number[] {
  const { Position, Capsule, rules } = world;
  const list: number[] = [];
  for (const obstacle of entitiesById(world, "obstacles").entities) {
    const x = Position.x[obstacle];
    const y = Position.y[obstacle];
    const extentX = Capsule.x[obstacle] - x;
    const extentY = Capsule.y[obstacle] - y;
    const radius = Capsule.radius[obstacle];
    for (const imageY of images(y, extentY, radius, rules.periodY)) {
      for (const imageX of images(x, extentX, radius, rules.periodX))
        list.push(imageX, imageY, extentX, extentY, radius);
    }
  }
  return list;
}

/** Where along one axis the copies of a capsule start that overlap a wrapping world: three at most. */
function images(start: number, extent: number, radius: number, period: number): number[] {
  if (period === Infinity) return [start];
  const home = start - Math.floor((start + extent / 2) / period) * period;
  return [home - period, home, home + period].filter(
    (image) => image + Math.max(extent, 0) + radius >= 0 && image + Math.min(extent, 0) - radius <= period,
  );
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

/** Long or wide obstacles fill many cells each, so cells grow until the entries fit a budget. */
function layOut(capsules: Float64Array, left: number, top: number, width: number, height: number): Layout {
  const count = capsules.length / CAPSULE;
  const cells = Math.max(count, Math.min(CELLS_PER_OBSTACLE_IF_FEW * count, FEW_CELLS));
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
    if (entries <= ENTRIES_PER_OBSTACLE * count) return { left, top, cellSize, columns, rows };
  }
}

type CellVisitor = (cell: number, capsule: number) => void;

/** Visits, row by row, the cells that each capsule may touch. */
function forEachCell(capsules: Float64Array, layout: Layout, visit: CellVisitor): void {
  const { left, top, cellSize, columns, rows } = layout;
  const columnAt = (x: number): number => cellAlong(x - left, 1 / cellSize, columns);
  const rowAt = (y: number): number => cellAlong(y - top, 1 / cellSize, rows);
  for (let capsule = 0; capsule < capsules.length / CAPSULE; capsule++) {
    const [x, y, extentX, extentY, radius] = capsules.subarray(capsule * CAPSULE, (capsule + 1) * CAPSULE);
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

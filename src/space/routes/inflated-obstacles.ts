/** The obstacles fattened by a body's radius, so that the body can be treated as a point. */

import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { modulo, nearestAlong, type Point } from "../../math/plane.ts";
import {
  CAPSULE,
  CAPSULE_OFFSETS,
  type CapsuleGrid,
  cellAlong,
  gridCapsules,
  span,
} from "../grid/capsule-grid.ts";
import { CellWalk } from "../grid/cell-walk.ts";
import { DOOR } from "../obstacles/list-capsules.ts";
import { type Interiors, isInPolygon, type ObstacleIndex } from "../obstacles/obstacle-index.ts";
import { NO_POLYGONS } from "../polygon-index.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { Traversal } from "../zones/traversal.ts";
import type { SpeedMap } from "../zones/zone-index.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

export interface InflatedObstacles extends Interiors {
  readonly grid: CapsuleGrid;
  /** By capsule: 1 if it is open. */
  readonly isOpen: Int32Array;
  /** How far a route keeps off a fattened obstacle: enough that rounding never closes it. */
  readonly margin: number;
  /** The least length that matters: the body's radius, unless that is next to nothing. */
  readonly minLength: number;
  readonly width: number;
  readonly height: number;
  readonly edge: "wraps" | "closed" | "open";
}

/** A wrapping world is unrolled into three by three images of itself, and this is the middle one. */
export const HOME = 4;
export const IMAGES = 9;

/** One number for a corner in one image. */
export function entryOf(corner: number, image: number): number {
  return (corner << 4) | image;
}

export function cornerIn(entry: number): number {
  return entry >> 4;
}

export function imageIn(entry: number): number {
  return entry & 15;
}

export function shiftX({ width }: Pick<InflatedObstacles, "width">, image: number): number {
  return ((image % 3) - 1) * width;
}

export function shiftY({ height }: Pick<InflatedObstacles, "height">, image: number): number {
  return (((image / 3) | 0) - 1) * height;
}

/** The image of a point that lies in the world. */
export function wrapIntoWorld({ edge, width, height }: InflatedObstacles, { x, y }: Point): Point {
  return edge === "wraps" ? { x: modulo(x, width), y: modulo(y, height) } : { x, y };
}

export function imagesOf({ edge }: Pick<InflatedObstacles, "edge">): number[] {
  return edge === "wraps" ? Array.from({ length: IMAGES }, (_, image) => image) : [HOME];
}

export function edgeOf({ rules, settings }: Space): InflatedObstacles["edge"] {
  if (rules.periodX < Infinity) return "wraps";
  return settings.world.border === "bounce" || settings.world.border === "kill" ? "closed" : "open";
}

/** With every door open. */
export function inflateObstacles(world: ObstacleSpace, radius: number): InflatedObstacles {
  const { capsules, skin, roles, polygons, periodX, periodY } = world.obstacles;
  const edge = edgeOf(world);
  const [width, height] = [world.settings.world.width, world.settings.world.height].map(Math.fround);
  const minLength = Math.max(radius, (width + height) / 4000);
  const sizes = { margin: 3 * skin, minLength, width, height, edge };
  const list: number[] = [];
  for (const image of imagesOf(sizes)) {
    for (let at = 0; at < capsules.length; at += CAPSULE) {
      const [x, y, extentX, extentY, ownRadius] = capsules.subarray(at, at + CAPSULE);
      // Less than the skin that a body keeps, so that one that leans on a wall is not inside it.
      const inflatedRadius = ownRadius + radius + skin / 2;
      list.push(x + shiftX(sizes, image), y + shiftY(sizes, image), extentX, extentY, inflatedRadius);
    }
  }
  const fattened = sharedCopy(Float64Array, list);
  const [left, right] = span(fattened, 0);
  const [top, bottom] = span(fattened, 1);
  const grid = gridCapsules(fattened, left, top, right - left, bottom - top);
  const isOpen = forEveryImage(
    sizes,
    roles.map((role) => Number((role & DOOR) !== 0)),
  );
  return { grid, ...sizes, periodX, periodY, polygons, isOpen, shutPolygons: NO_POLYGONS };
}

/** With the doors as they now are. */
export function withDoors(
  inflated: InflatedObstacles,
  { isOpen, shutPolygons }: ObstacleIndex,
): InflatedObstacles {
  return { ...inflated, isOpen: forEveryImage(inflated, isOpen), shutPolygons };
}

function forEveryImage(shape: Pick<InflatedObstacles, "edge">, values: Int32Array): Int32Array {
  const images = imagesOf(shape);
  const all = new Int32Array(allocateBuffer(values.byteLength * images.length));
  for (const index of images.keys()) all.set(values, index * values.length);
  return all;
}

const walk = new CellWalk();

/** The capsules in the cells near a point. One may be listed twice. */
export function capsulesNear({ grid }: InflatedObstacles, { x, y }: Point, reach: number): number[] {
  const near: number[] = [];
  for (walk.begin(grid, x, y, reach, reach); walk.nextRow(grid); )
    for (let entry = walk.from; entry < walk.to; entry++) near.push(grid.entries[entry]);
  return near;
}

/** Questions about straight lines among the fattened obstacles. Make one and reuse it. */
export class Line {
  /** The line runs from (x, y) by (dx, dy). */
  x = 0.5;
  y = 0.5;
  dx = 0.5;
  dy = 0.5;
  /** Out of `measure`: the way from a capsule's axis to the start, and the gap to its surface. */
  awayX = 0.5;
  awayY = 0.5;
  gap = 0.5;

  /** If there is a list, the open capsules that would be in the way are added to it. */
  doors: number[] | null = null;
  /** Out of `weigh`: the length of even ground that takes as long as the line. */
  legCost = 0.5;
  private readonly traversal = new Traversal();

  startAt({ x, y }: Point): this {
    this.x = x;
    this.y = y;
    return this;
  }

  measure({ grid: { capsules } }: InflatedObstacles, capsule: number): void {
    const at = capsule * CAPSULE;
    const offsetX = this.x - capsules[at + X];
    const offsetY = this.y - capsules[at + Y];
    const along = nearestAlong(-offsetX, -offsetY, capsules[at + EXTENT_X], capsules[at + EXTENT_Y]);
    this.awayX = offsetX - along * capsules[at + EXTENT_X];
    this.awayY = offsetY - along * capsules[at + EXTENT_Y];
    this.gap = Math.sqrt(this.awayX * this.awayX + this.awayY * this.awayY) - capsules[at + RADIUS];
  }

  weigh(speeds: SpeedMap, isEstimate = false): void {
    if (speeds.zones.length === 0) {
      this.legCost = Math.sqrt(this.dx * this.dx + this.dy * this.dy);
      return;
    }
    const { traversal } = this;
    traversal.x = this.x;
    traversal.y = this.y;
    traversal.dx = this.dx;
    traversal.dy = this.dy;
    if (isEstimate) traversal.estimate(speeds);
    else traversal.measure(speeds);
    this.legCost = traversal.cost;
  }

  /** Whether a body can stand at the start. If an obstacle forbids it, that one has been measured. */
  startsFree(inflated: InflatedObstacles): boolean {
    const { grid, width, height } = inflated;
    for (walk.begin(grid, this.x, this.y, 0, 0); walk.nextRow(grid); ) {
      for (let entry = walk.from; entry < walk.to; entry++) {
        this.measure(inflated, grid.entries[entry]);
        if (this.gap < 0 && this.isShut(inflated, grid.entries[entry])) return false;
      }
    }
    this.gap = 0;
    if (isInPolygon(inflated, this)) return false;
    return inflated.edge !== "closed" || (this.x >= 0 && this.y >= 0 && this.x <= width && this.y <= height);
  }

  /** Whether the line, both of whose ends are free, keeps clear of everything. It looks at near cells first. */
  isClear(inflated: InflatedObstacles): boolean {
    const { grid } = inflated;
    if (grid.columns === 0) return true;
    const { cellStart, entries, left, top, cellSize, columns, rows } = grid;
    const { x, y, dx, dy } = this;
    const scale = 1 / cellSize;
    const lastRow = cellAlong(y + dy - top, scale, rows);
    const down = dy > 0 ? 1 : 0;
    let column = cellAlong(x - left, scale, columns);
    for (let row = cellAlong(y - top, scale, rows); ; row += 2 * down - 1) {
      const share = row === lastRow ? 1 : (top + (row + down) * cellSize - y) / dy;
      const next = cellAlong(x + share * dx - left, scale, columns);
      const from = cellStart[row * columns + Math.min(column, next)];
      const to = cellStart[row * columns + Math.max(column, next) + 1];
      for (let entry = from; entry < to; entry++) {
        const capsule = entries[dx > 0 ? entry : from + to - 1 - entry];
        if (this.isBlockedBy(grid.capsules, capsule * CAPSULE) && this.isShut(inflated, capsule))
          return false;
      }
      if (row === lastRow) return true;
      column = next;
    }
  }

  private isShut({ isOpen }: InflatedObstacles, capsule: number): boolean {
    if (isOpen[capsule] === 0) return true;
    this.doors?.push(capsule);
    return false;
  }

  /** With both ends outside it, the line meets a capsule only by crossing its axis or passing close to an end. */
  private isBlockedBy(capsules: Float64Array, at: number): boolean {
    const { dx, dy } = this;
    const squared = dx * dx + dy * dy;
    const startX = capsules[at + X] - this.x;
    const startY = capsules[at + Y] - this.y;
    // Both ends of the axis in the line's frame, times the line's length.
    const aside = startY * dx - startX * dy;
    const farAside = aside + capsules[at + EXTENT_Y] * dx - capsules[at + EXTENT_X] * dy;
    const ahead = startX * dx + startY * dy;
    const farAhead = ahead + capsules[at + EXTENT_X] * dx + capsules[at + EXTENT_Y] * dy;
    if (aside * farAside < 0) {
      const crossing = ahead + ((farAhead - ahead) * aside) / (aside - farAside);
      if (crossing > 0 && crossing < squared) return true;
    }
    const reach = capsules[at + RADIUS] * capsules[at + RADIUS] * squared;
    return (
      (aside * aside < reach && ahead > 0 && ahead < squared) ||
      (farAside * farAside < reach && farAhead > 0 && farAhead < squared)
    );
  }
}

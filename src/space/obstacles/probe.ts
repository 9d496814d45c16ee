import { length, modulo, type Point } from "../../math/plane.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../grid/capsule-grid.ts";
import { CellWalk } from "../grid/cell-walk.ts";
import type { Space } from "../space.ts";
import { EDGE } from "./list-capsules.ts";
import type { ObstacleIndex } from "./obstacle-index.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** A query reaches at most this many wraps of the world to either side. */
const MAX_TILE = 2;
/** Radians. */
export const FAN = 0.35;

const walk = new CellWalk();

/**
 * A padded ray, and the obstacles near it in coordinates relative to its start. Make one and reuse it: aim it,
 * gather, and then ask a `Nearby`. Here and in its users, numbers travel in fields, because V8 allocates a fraction
 * that is passed to a function it does not inline. They start as 0.5 so that V8 lays them out as fractions at once.
 */
export class Probe {
  x = 0.5;
  y = 0.5;
  /** A unit vector. */
  directionX = 0.6;
  directionY = 0.8;
  range = 0.5;
  /** How much to fatten every obstacle, such as by the agent's radius. */
  padding = 0.5;

  /** What was gathered. In a wrapping world the same obstacle may be listed twice. */
  count = 0;
  capsules = new Float64Array(16 * CAPSULE);
  /** By item: its number in the index. */
  indexes = new Int32Array(16);

  /** The area to search: a rectangle `2 * middle` along the ray and `spread` to each side, with a margin all round. */
  private middle = 0.5;
  private spread = 0.5;
  private margin = 0.5;
  /** By capsule: the last visit that listed it, since a capsule is in every cell that it touches. */
  private listedAt = new Float64Array(0);
  private visit = 0.5;

  startAt(point: Point): void {
    this.x = point.x;
    this.y = point.y;
  }

  startAtAgent(places: Space["Position"], agent: number): void {
    this.x = places.x[agent];
    this.y = places.y[agent];
  }

  /** Makes the ray end at this offset from its start. */
  aim(offsetX: number, offsetY: number): void {
    const range = length(offsetX, offsetY);
    this.directionX = range > 0 ? offsetX / range : 1;
    this.directionY = range > 0 ? offsetY / range : 0;
    this.range = range;
  }

  /** Becomes the agent's body on its way from where the step began. */
  aimAlongMove(world: Space<"obstacles" | "previous">, agent: number): void {
    const { Position, Previous, Body, obstacles } = world;
    this.startAtAgent(Previous, agent);
    this.aim(Position.x[agent] - this.x, Position.y[agent] - this.y);
    this.padding = Body.radius[agent] + 2 * obstacles.skin;
  }

  /** Lists the obstacles that may be within `padding` of the ray, which may be turned up to `FAN` if it is fanned. */
  gatherAlong(index: ObstacleIndex, shape: "straight" | "fanned" = "straight"): void {
    this.middle = this.range / 2;
    this.spread = shape === "fanned" ? this.range * FAN : 0;
    this.margin = this.padding;
    this.gather(index);
  }

  /** Lists the obstacles that may be within `range + padding` of the start. */
  gatherAround(index: ObstacleIndex): void {
    this.middle = this.spread = 0;
    this.margin = this.range + this.padding;
    this.gather(index);
  }

  private gather(index: ObstacleIndex): void {
    this.count = 0;
    if (index.count === 0) return;
    if (this.listedAt.length < index.count) this.listedAt = new Float64Array(2 * index.count);
    if (!this.walkCells(index, false)) this.gatherAcrossEdges(index);
  }

  /** Searches from each image of the start that is near enough to the world. */
  private gatherAcrossEdges(index: ObstacleIndex): void {
    const { x, y } = this;
    const { periodX, periodY } = index;
    const reach = 2 * this.middle + this.spread + this.margin;
    for (let tileY = -MAX_TILE; tileY <= MAX_TILE; tileY++) {
      this.y = modulo(y, periodY) + tileY * periodY;
      if (this.y + reach < 0 || this.y - reach > periodY) continue;
      for (let tileX = -MAX_TILE; tileX <= MAX_TILE; tileX++) {
        this.x = modulo(x, periodX) + tileX * periodX;
        if (this.x + reach >= 0 && this.x - reach <= periodX) this.walkCells(index, true);
      }
    }
    this.x = x;
    this.y = y;
  }

  /** Lists what the cells under the area hold. It declines an area across an edge, and an image off the world. */
  private walkCells(index: ObstacleIndex, isImage: boolean): boolean {
    const { circles, periodX, periodY } = index;
    const { x, y, middle, spread, margin } = this;
    // An area around the start is not turned, or what it lists would depend on whoever aimed the probe last.
    const directionX = middle > 0 ? this.directionX : 1;
    const directionY = middle > 0 ? this.directionY : 0;
    const reachX = Math.abs(directionX) * middle + Math.abs(directionY) * spread + margin;
    const reachY = Math.abs(directionY) * middle + Math.abs(directionX) * spread + margin;
    const centerX = x + directionX * middle;
    const centerY = y + directionY * middle;
    if (periodX < Infinity) {
      // How far the center is outside the world, negative inside.
      const outX = Math.abs(centerX - periodX / 2) - periodX / 2;
      const outY = Math.abs(centerY - periodY / 2) - periodY / 2;
      if (isImage ? outX > reachX || outY > reachY : outX >= -reachX || outY >= -reachY) return false;
    }
    this.visit++;
    for (walk.begin(index, centerX, centerY, reachX, reachY); walk.nextRow(index); ) {
      for (let entry = walk.from; entry < walk.to; entry++) {
        const dx = circles[3 * entry] - x;
        const dy = circles[3 * entry + 1] - y;
        const radius = circles[3 * entry + 2] + margin;
        const isAside = Math.abs(dy * directionX - dx * directionY) > spread + radius;
        const isBeyond = Math.abs(dx * directionX + dy * directionY - middle) > middle + radius;
        // One branch for both, since it is taken at random.
        if (!(Number(isAside) | Number(isBeyond))) this.list(index, index.entries[entry]);
      }
    }
    return true;
  }

  private list({ capsules, isOpen }: ObstacleIndex, capsule: number): void {
    if (this.listedAt[capsule] === this.visit || isOpen[capsule] !== 0) return;
    this.listedAt[capsule] = this.visit;
    const from = capsule * CAPSULE;
    const to = this.count * CAPSULE;
    if (to === this.capsules.length) {
      this.capsules = Float64Array.from([...this.capsules, ...this.capsules]);
      this.indexes = Int32Array.from([...this.indexes, ...this.indexes]);
    }
    this.indexes[this.count++] = capsule;
    const list = this.capsules;
    list[to + X] = capsules[from + X] - this.x;
    list[to + Y] = capsules[from + Y] - this.y;
    list[to + EXTENT_X] = capsules[from + EXTENT_X];
    list[to + EXTENT_Y] = capsules[from + EXTENT_Y];
    list[to + RADIUS] = capsules[from + RADIUS];
  }

  /** Whether it is an edge of a polygon, whose outside is toward (extentY, -extentX). */
  isEdge({ roles }: ObstacleIndex, item: number): boolean {
    return (roles[this.indexes[item]] & EDGE) !== 0;
  }

  isWall(item: number): boolean {
    return this.capsules[item * CAPSULE + EXTENT_X] !== 0 || this.capsules[item * CAPSULE + EXTENT_Y] !== 0;
  }
}

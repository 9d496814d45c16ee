import { type Point, scratchPoint } from "../../math/plane.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../grid/capsule-grid.ts";
import { CellWalk } from "../grid/cell-walk.ts";
import type { PolygonIndex } from "../polygon-index.ts";
import { type IndexedZone, isInZone, type SpeedMap, type ZoneIndex } from "./zone-index.ts";

const { X, Y, EXTENT_X, EXTENT_Y } = CAPSULE_OFFSETS;

/** Ground that nobody can move on counts as this slow, so that a route still leads off it. */
const MIN_SPEED = 1e-3;

/** Up to so many edges, trying them all is quicker than looking them up. */
const FEW_EDGES = 64;

const walk = new CellWalk();

/** A straight line among the zones. Make one and reuse it. */
export class Traversal {
  /** The line runs from (x, y) by (dx, dy). */
  x = 0.5;
  y = 0.5;
  dx = 0.5;
  dy = 0.5;
  /** Out of `measure`: the length of even ground that takes as long. Out of `sample`: the factor at the start. */
  cost = 0.5;
  speed = 0.5;

  /** The shares of the line at which it crosses an edge, in order. */
  private cuts = new Float64Array(16);
  private count = 0;
  private readonly place = scratchPoint();
  private readonly image = scratchPoint();

  sample(map: SpeedMap, place: Point = this): void {
    let least = Infinity;
    for (let index = 0; index < map.zones.length; index++) {
      const zone = map.zones[index];
      if (zone.speed < least && isInZone(map, zone, place)) least = zone.speed;
    }
    this.speed = least === Infinity ? 1 : least;
  }

  /** Sets `cost` to no more than `measure` would, and far sooner, from the discs inside the zones. */
  estimate({ zones, fastest, periodX }: SpeedMap): void {
    const { x, y, dx, dy } = this;
    const span = Math.sqrt(dx * dx + dy * dy);
    let delay = 0;
    for (let index = 0; index < zones.length && periodX === Infinity; index++) {
      const { disc, speed } = zones[index];
      const along = ((disc.x - x) * dx + (disc.y - y) * dy) / span;
      const aside = ((disc.y - y) * dx - (disc.x - x) * dy) / span;
      const squared = disc.radius * disc.radius - aside * aside;
      if (!(squared > 0)) continue;
      const chord = Math.min(along + Math.sqrt(squared), span) - Math.max(along - Math.sqrt(squared), 0);
      delay = Math.max(delay, chord * (1 / Math.max(speed, MIN_SPEED) - 1 / fastest));
    }
    this.cost = span / fastest + delay;
  }

  measure(map: SpeedMap): void {
    this.cut(map, map.zones);
    let time = 0;
    for (let piece = 0; piece <= this.count; piece++) {
      const from = piece > 0 ? this.cuts[piece - 1] : 0;
      const to = piece < this.count ? this.cuts[piece] : 1;
      if (to === from) continue;
      this.place.x = this.x + (this.dx * (from + to)) / 2;
      this.place.y = this.y + (this.dy * (from + to)) / 2;
      this.sample(map, this.place);
      time += (to - from) / Math.max(this.speed, MIN_SPEED);
    }
    this.cost = time * Math.sqrt(this.dx * this.dx + this.dy * this.dy);
  }

  /** Whether any stretch of the line, between two crossings, is in one of the zones. */
  passesThrough(index: ZoneIndex, zones: readonly IndexedZone[]): boolean {
    this.cut(index, zones);
    for (let piece = 1; piece < this.count; piece++) {
      const share = (this.cuts[piece - 1] + this.cuts[piece]) / 2;
      this.place.x = this.x + this.dx * share;
      this.place.y = this.y + this.dy * share;
      if (this.cuts[piece] > this.cuts[piece - 1] && zones.some((zone) => isInZone(index, zone, this.place)))
        return true;
    }
    return false;
  }

  /** In a wrapping world, each image of the world that the line runs through is tried in turn. */
  private cut({ periodX, periodY }: SpeedMap | ZoneIndex, zones: readonly IndexedZone[]): void {
    const { x, y, dx, dy, image } = this;
    this.count = 0;
    const wraps = periodX < Infinity;
    const left = Math.floor(Math.min(x, x + dx) / periodX);
    const right = Math.floor(Math.max(x, x + dx) / periodX);
    const top = Math.floor(Math.min(y, y + dy) / periodY);
    const bottom = Math.floor(Math.max(y, y + dy) / periodY);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        image.x = wraps ? x - column * periodX : x;
        image.y = wraps ? y - row * periodY : y;
        for (let index = 0; index < zones.length; index++) this.cutBy(zones[index].polygon);
      }
    }
  }

  private cutBy(polygon: PolygonIndex): void {
    const { dx, dy } = this;
    const { x, y } = this.image;
    const { capsules, entries, left, top, cellSize, columns, rows } = polygon;
    if (Math.max(x, x + dx) < left || Math.min(x, x + dx) > left + columns * cellSize) return;
    if (Math.max(y, y + dy) < top || Math.min(y, y + dy) > top + rows * cellSize) return;
    if (capsules.length <= FEW_EDGES * CAPSULE) {
      for (let at = 0; at < capsules.length; at += CAPSULE) this.cutAt(capsules, at);
      return;
    }
    for (
      walk.begin(polygon, x + dx / 2, y + dy / 2, Math.abs(dx) / 2, Math.abs(dy) / 2);
      walk.nextRow(polygon);
    )
      for (let entry = walk.from; entry < walk.to; entry++) this.cutAt(capsules, entries[entry] * CAPSULE);
  }

  private cutAt(edges: Float64Array, at: number): void {
    const offsetX = edges[at + X] - this.image.x;
    const offsetY = edges[at + Y] - this.image.y;
    const start = offsetY * this.dx - offsetX * this.dy;
    const turn = edges[at + EXTENT_Y] * this.dx - edges[at + EXTENT_X] * this.dy;
    if (start * (start + turn) > 0 || turn === 0) return;
    const share = (offsetX * edges[at + EXTENT_Y] - offsetY * edges[at + EXTENT_X]) / turn;
    if (!(share > 0 && share < 1)) return;
    if (this.count === this.cuts.length) this.cuts = Float64Array.from([...this.cuts, ...this.cuts]);
    let place = this.count++;
    for (; place > 0 && this.cuts[place - 1] > share; place--) this.cuts[place] = this.cuts[place - 1];
    this.cuts[place] = share;
  }
}

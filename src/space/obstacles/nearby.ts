import { perWorld } from "../../ecs/scratch.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../grid/capsule-grid.ts";
import type { ObstacleIndex } from "./obstacle-index.ts";
import { Probe } from "./probe.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** A ray that closes on a surface by less than this share of its travel runs along it. */
const GRAZING = 1e-12;

/** Measures the obstacles that a probe has gathered, and casts its ray at them. Make one and reuse it. */
export class Nearby {
  readonly probe = new Probe();
  /** Out of `measure` and `cast`: the unit vector that points away from the obstacle. */
  normalX = 0.5;
  normalY = 0.5;
  /** Out of `measure`: the distance to the obstacle's axis, and to its fattened surface (negative inside). */
  distance = 0.5;
  gap = 0.5;
  /** Out of `cast`: how far along the ray the first hit is. */
  travel = 0.5;
  /** Out of `cast`: an obstacle that the start is inside, whichever way the ray leads, or -1. */
  enclosing = -1;

  /** Sets `distance`, `gap` and the normal for one listed obstacle. */
  measure(item: number): void {
    const { capsules, padding } = this.probe;
    const at = item * CAPSULE;
    const x = capsules[at + X];
    const y = capsules[at + Y];
    const extentX = capsules[at + EXTENT_X];
    const extentY = capsules[at + EXTENT_Y];
    const extentSquared = extentX * extentX + extentY * extentY;
    // `nearestAlong`, written out: this is the hottest place, and must not depend on being inlined.
    const toward = -(x * extentX + y * extentY);
    const along = toward <= 0 ? 0 : toward >= extentSquared ? 1 : toward / extentSquared;
    const awayX = -(x + along * extentX);
    const awayY = -(y + along * extentY);
    const distance = Math.sqrt(awayX * awayX + awayY * awayY);
    this.distance = distance;
    this.gap = distance - capsules[at + RADIUS] - padding;
    if (distance > 0) {
      this.normalX = awayX / distance;
      this.normalY = awayY / distance;
    } else {
      // Right on the axis, either side will do.
      const extent = Math.sqrt(extentSquared);
      this.normalX = extent > 0 ? extentY / extent : 1;
      this.normalY = extent > 0 ? -extentX / extent : 0;
    }
  }

  /** Measures the listed obstacle with the least gap and returns it, or -1. */
  measureNearest(): number {
    let nearest = -1;
    let least = Infinity;
    for (let item = 0; item < this.probe.count; item++) {
      this.measure(item);
      if (this.gap >= least) continue;
      least = this.gap;
      nearest = item;
    }
    if (nearest >= 0 && nearest < this.probe.count - 1) this.measure(nearest);
    return nearest;
  }

  /** Turns the measure of a polygon's edge round, for a start that is inside that polygon. */
  measureFromInside(item: number): void {
    const reach = this.probe.capsules[item * CAPSULE + RADIUS] + this.probe.padding;
    this.gap = -this.distance - reach;
    this.normalX = -this.normalX;
    this.normalY = -this.normalY;
  }

  /** Gathers along the ray, and says whether it hits anything. */
  isBlocked(index: ObstacleIndex): boolean {
    this.probe.gatherAlong(index);
    return this.cast() >= 0;
  }

  /**
   * The listed obstacle that the ray hits first, or -1; sets `travel` and the normal at the hit.
   * An obstacle that the start already touches blocks the ray only if the ray leads deeper in.
   */
  cast(): number {
    const { capsules, directionX, directionY, padding } = this.probe;
    this.enclosing = -1;
    let first = -1;
    let travel = this.probe.range;
    let normalX = 0;
    let normalY = 0;
    for (let item = 0; item < this.probe.count; item++) {
      const at = item * CAPSULE;
      const radius = capsules[at + RADIUS] + padding;
      // In the ray's frame: `ahead` along it, and `aside` across it.
      const aside = capsules[at + Y] * directionX - capsules[at + X] * directionY;
      const extentAside = capsules[at + EXTENT_Y] * directionX - capsules[at + EXTENT_X] * directionY;
      if (Math.abs(aside + extentAside / 2) >= radius + Math.abs(extentAside / 2)) continue;

      this.measure(item);
      if (this.gap < 0) this.enclosing = item;
      if (this.gap > travel || this.normalX * directionX + this.normalY * directionY > -GRAZING) continue;
      if (this.gap > 0) this.intersect(item);
      else this.travel = 0;
      if (this.travel > travel) continue;
      first = item;
      travel = this.travel;
      normalX = this.normalX;
      normalY = this.normalY;
    }
    this.travel = travel;
    this.normalX = normalX;
    this.normalY = normalY;
    return first;
  }

  /** Sets `travel` (Infinity for a miss) and the normal, for a ray that starts outside the obstacle. */
  private intersect(item: number): void {
    const { capsules, directionX, directionY, padding } = this.probe;
    const at = item * CAPSULE;
    const radius = capsules[at + RADIUS] + padding;
    const x = capsules[at + X];
    const y = capsules[at + Y];
    const extentX = capsules[at + EXTENT_X];
    const extentY = capsules[at + EXTENT_Y];
    const extent = Math.sqrt(extentX * extentX + extentY * extentY);
    this.travel = Infinity;

    for (let end = 0; end < (extent > 0 ? 2 : 1); end++) {
      const centerX = x + end * extentX;
      const centerY = y + end * extentY;
      const ahead = centerX * directionX + centerY * directionY;
      const aside = centerY * directionX - centerX * directionY;
      if (ahead <= 0 || Math.abs(aside) >= radius) continue;
      const travel = Math.max(ahead - Math.sqrt(radius * radius - aside * aside), 0);
      if (travel >= this.travel) continue;
      this.travel = travel;
      // Not over the radius: a slide follows this normal, and any error in its length would grow with each contact.
      const outX = travel * directionX - centerX;
      const outY = travel * directionY - centerY;
      const out = Math.sqrt(outX * outX + outY * outY);
      this.normalX = outX / out;
      this.normalY = outY / out;
    }
    if (extent === 0) return;

    const signedHeight = (x * extentY - y * extentX) / extent;
    const sideX = (signedHeight > 0 ? -extentY : extentY) / extent;
    const sideY = (signedHeight > 0 ? extentX : -extentX) / extent;
    const closing = -(sideX * directionX + sideY * directionY);
    if (closing <= 0) return;
    const travel = Math.max(Math.abs(signedHeight) - radius, 0) / closing;
    const along = (travel * directionX - x) * extentX + (travel * directionY - y) * extentY;
    if (along < 0 || along > extent * extent || travel >= this.travel) return;
    this.travel = travel;
    this.normalX = sideX;
    this.normalY = sideY;
  }
}

/** For a question that is answered before any other is asked. */
export const nearbyOf = perWorld(() => new Nearby());

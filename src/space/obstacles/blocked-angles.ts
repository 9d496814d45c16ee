import { roughAngle, TURN } from "../../math/trigonometry.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../grid/capsule-grid.ts";
import { Nearby } from "./nearby.ts";
import type { ObstacleIndex } from "./obstacle-index.ts";
import { FAN } from "./probe.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** How much more than a half circle an obstacle blocks once the body has used up its clearance, each side. */
const MAX_WIDENING = 0.6;
/** `roughAngle` errs by less than the difference. */
const WITHIN_THE_FAN = FAN - 0.02;

/** Which headings the obstacles around an agent block, and the least turn that clears them. Make one and reuse it. */
export class BlockedAngles {
  /** Out: how far ahead the way is blocked. */
  travel = 0.5;
  /** Out: radians, positive toward (-headingY, headingX). */
  turn = 0.5;

  readonly nearby = new Nearby();
  private clearance = 0.5;
  /** Each obstacle blocks the angles from `lows[i]` to `highs[i]`, measured from the heading. */
  private lows = new Float64Array(16);
  private highs = new Float64Array(16);
  private count = 0;
  /** While one obstacle is outlined: the least and greatest angle from the way toward it. */
  private low = 0.5;
  private high = 0.5;
  private pointX = 0.5;
  private pointY = 0.5;

  /**
   * Whether the way along the probe is blocked, and if so sets `travel` and `turn`.
   * The clearance is the part of the probe's padding that is a wish, not the body.
   */
  look(obstacles: ObstacleIndex, tuning: { clearance: number }): boolean {
    const { nearby } = this;
    const { probe } = nearby;
    probe.gatherAlong(obstacles, "fanned");
    // Within its clearance, even a heading that leads away may not lead away steeply enough.
    if (nearby.cast() < 0 && nearby.enclosing < 0) return false;
    if (nearby.enclosing >= 0) nearby.measure(nearby.enclosing);
    this.travel = nearby.enclosing >= 0 ? 0 : nearby.travel;
    this.clearance = tuning.clearance;
    const awaySide = probe.directionX * nearby.normalY - probe.directionY * nearby.normalX;

    // Most turns are slight, and then nothing outside the fan can matter.
    this.findLeastTurn();
    if (Math.abs(this.turn) < WITHIN_THE_FAN) return true;
    probe.gatherAround(obstacles);
    this.findLeastTurn();
    // With no way out in range, glance off what lies ahead.
    if (this.turn === Infinity) this.turn = awaySide >= 0 ? TURN / 4 : -TURN / 4;
    return true;
  }

  /** Finds the angles that each gathered obstacle blocks. */
  private outlineAll(): void {
    const { count } = this.nearby.probe;
    if (this.lows.length < count) {
      this.lows = new Float64Array(2 * count);
      this.highs = new Float64Array(2 * count);
    }
    this.count = 0;
    for (let item = 0; item < count; item++) {
      if (!this.outlineCircle(item)) this.outline(item);
    }
  }

  /** Grows the blocked span around the heading and turns to its nearer edge, or Infinity if it has none. */
  private findLeastTurn(): void {
    this.outlineAll();
    let low = 0;
    let high = 0;
    for (let hasGrown = true; hasGrown && high - low < TURN; ) {
      hasGrown = false;
      for (let item = 0; item < this.count; item++) {
        const from = this.lows[item];
        const to = this.highs[item];
        const upward = to < 0 ? TURN : 0;
        const downward = from > 0 ? TURN : 0;
        if (from + upward <= high && to + upward > high) {
          high = to + upward;
          hasGrown = true;
        }
        if (to - downward >= low && from - downward < low) {
          low = from - downward;
          hasGrown = true;
        }
      }
    }
    this.turn = high - low >= TURN ? Infinity : high <= -low ? high : low;
  }

  /** The common case, done with one square root. False for a wall, or for a circle that the agent is too close to. */
  private outlineCircle(item: number): boolean {
    const { probe } = this.nearby;
    const { capsules, directionX, directionY, range, padding } = probe;
    const at = item * CAPSULE;
    const ahead = capsules[at + X] * directionX + capsules[at + Y] * directionY;
    const aside = capsules[at + Y] * directionX - capsules[at + X] * directionY;
    const radius = capsules[at + RADIUS] + padding;
    const squared = ahead * ahead + aside * aside;
    const tangentSquared = squared - radius * radius;
    if (probe.isWall(item) || tangentSquared <= 0) return false;
    if (squared >= (range + radius) * (range + radius)) return true;
    // As in `edgeCosine`, with both legs of the angle left unscaled.
    const isWhole = tangentSquared <= range * range;
    const cut = (tangentSquared + range * range) / (2 * range);
    const root = Math.sqrt(Math.abs(isWhole ? tangentSquared : squared - cut * cut));
    const cos = isWhole ? root : cut;
    const sin = isWhole ? radius : root;
    const low = roughAngle(ahead * cos + aside * sin, aside * cos - ahead * sin);
    const high = roughAngle(ahead * cos - aside * sin, aside * cos + ahead * sin);
    this.lows[this.count] = low;
    // A span that passes behind the agent ends a turn lower. The radian allows for the error of `roughAngle`.
    this.highs[this.count++] = high < low - 1 ? high + TURN : high;
    return true;
  }

  /** A wall blocks its outline. An obstacle within the padding blocks a half circle, and more the deeper it is. */
  private outline(item: number): void {
    const { nearby } = this;
    const { probe } = nearby;
    nearby.measure(item);
    if (nearby.gap >= probe.range) return;
    if (nearby.gap > 0 && probe.isWall(item)) {
      this.outlineWall(item);
    } else {
      const depth = this.clearance > 0 ? Math.min(-nearby.gap / this.clearance, 1) : 0;
      this.high = TURN / 4 + depth * MAX_WIDENING;
      this.low = -this.high;
    }
    const { normalX, normalY } = nearby;
    const bearing = roughAngle(
      -normalX * probe.directionX - normalY * probe.directionY,
      normalX * probe.directionY - normalY * probe.directionX,
    );
    this.lows[this.count] = bearing + this.low;
    this.highs[this.count++] = bearing + this.high;
  }

  /** Finds the angles that the part of a fattened wall within range takes up. */
  private outlineWall(item: number): void {
    const { probe, normalX, normalY } = this.nearby;
    const { capsules, range } = probe;
    const at = item * CAPSULE;
    const radius = capsules[at + RADIUS] + probe.padding;
    // The axis, in a frame whose x points at the obstacle's nearest point.
    const startX = -capsules[at + X] * normalX - capsules[at + Y] * normalY;
    const startY = capsules[at + X] * normalY - capsules[at + Y] * normalX;
    const extentX = -capsules[at + EXTENT_X] * normalX - capsules[at + EXTENT_Y] * normalY;
    const extentY = capsules[at + EXTENT_X] * normalY - capsules[at + EXTENT_Y] * normalX;
    const extent = Math.sqrt(extentX * extentX + extentY * extentY);
    this.low = this.high = 0;

    const alongX = extentX / extent;
    const alongY = extentY / extent;
    const height = startX * alongY - startY * alongX;
    const face = height - Math.sign(height) * radius;
    const start = startX * alongX + startY * alongY;
    for (let side = -1; side <= 1; side += 2) {
      // Where the flat face leaves the range.
      const along = side * Math.sqrt(range * range - face * face);
      if (along >= start && along <= start + extent) {
        this.pointX = face * alongY + along * alongX;
        this.pointY = along * alongY - face * alongX;
        this.include();
      }
      // The edges of the round ends.
      for (let end = 0; end < 2; end++) {
        const x = startX + end * extentX;
        const y = startY + end * extentY;
        const away = Math.sqrt(x * x + y * y);
        if (away - radius >= range) continue;
        const cos = edgeCosine(away, radius, range);
        const sin = side * Math.sqrt(Math.max(1 - cos * cos, 0));
        this.pointX = x * cos - y * sin;
        this.pointY = x * sin + y * cos;
        this.include();
      }
    }
  }

  private include(): void {
    const angle = roughAngle(this.pointX, this.pointY);
    this.low = Math.min(this.low, angle);
    this.high = Math.max(this.high, angle);
  }
}

/** The cosine of half the angle that a circle takes up: to its tangent, or to where it leaves the range. */
function edgeCosine(distance: number, radius: number, range: number): number {
  const tangentSquared = distance * distance - radius * radius;
  if (tangentSquared <= range * range) return Math.sqrt(Math.abs(tangentSquared)) / distance;
  return (tangentSquared + range * range) / (2 * distance * range);
}

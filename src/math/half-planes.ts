/** A half-plane may be missed by this share of the radius, so that rounding cannot set one against its duplicate. */
const TOLERANCE = 1e-9;
const MAX_RELAXATIONS = 3;

/**
 * The point nearest to a wanted one, within a disc about the origin and a few half-planes n · p ≥ bound.
 * Make one and reuse it: set `count` and the half-planes, most important first, and call `solve`.
 */
export class HalfPlanes {
  count = 0;
  /** Unit vectors. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  readonly bound: Float64Array;
  // Fractions, so that V8 lays these fields out as such.
  radius = 0.5;
  /** It must lie in the disc. */
  wantedX = 0.5;
  wantedY = 0.5;
  /** The answer. */
  x = 0.5;
  y = 0.5;

  constructor(capacity: number) {
    this.normalX = new Float64Array(capacity);
    this.normalY = new Float64Array(capacity);
    this.bound = new Float64Array(capacity);
  }

  /** Brings the wanted point into the disc. */
  limitWanted(): void {
    const { wantedX, wantedY, radius } = this;
    const squared = wantedX * wantedX + wantedY * wantedY;
    if (squared <= radius * radius) return;
    const scale = radius / Math.sqrt(squared);
    this.wantedX *= scale;
    this.wantedY *= scale;
  }

  /** Makes room for one more half-plane, ahead of all the others. */
  openFirst(): void {
    this.normalX.copyWithin(1, 0, this.count);
    this.normalY.copyWithin(1, 0, this.count);
    this.bound.copyWithin(1, 0, this.count++);
  }

  /**
   * Takes the half-planes one at a time: if the answer so far is outside the next, the new answer is on its edge.
   * One that conflicts with those before it has its bound eased until it does not, and the result is false.
   */
  solve(): boolean {
    const { normalX, normalY, bound } = this;
    this.x = this.wantedX;
    this.y = this.wantedY;
    let isMet = true;
    for (let plane = 0; plane < this.count; plane++) {
      const reached = normalX[plane] * this.x + normalY[plane] * this.y;
      for (let relaxations = 0; reached < bound[plane] && !this.moveOntoEdge(plane); relaxations++) {
        bound[plane] = relaxations < MAX_RELAXATIONS ? (bound[plane] + reached) / 2 : reached;
        isMet = false;
      }
    }
    return isMet;
  }

  /** False, and no move, if the disc and the earlier half-planes leave nothing of this one's edge. */
  private moveOntoEdge(plane: number): boolean {
    const { normalX, normalY, bound, radius } = this;
    if (Math.abs(bound[plane]) > radius) return false;
    // The edge is foot + t · along, and t is narrowed to [low, high].
    const footX = normalX[plane] * bound[plane];
    const footY = normalY[plane] * bound[plane];
    const alongX = -normalY[plane];
    const alongY = normalX[plane];
    let high = Math.sqrt(radius * radius - bound[plane] * bound[plane]);
    let low = -high;
    for (let earlier = 0; earlier < plane; earlier++) {
      const slope = normalX[earlier] * alongX + normalY[earlier] * alongY;
      const lack = bound[earlier] - normalX[earlier] * footX - normalY[earlier] * footY;
      const least = lack - TOLERANCE * radius;
      // Most cut off neither end, so these branches are seldom taken.
      if (slope * low < least) {
        if (slope * high < least) return false;
        low = Math.min(lack / slope, high);
      } else if (slope * high < least) high = Math.max(lack / slope, low);
    }
    const along = Math.min(Math.max(this.wantedX * alongX + this.wantedY * alongY, low), high);
    this.x = footX + along * alongX;
    this.y = footY + along * alongY;
    return true;
  }
}

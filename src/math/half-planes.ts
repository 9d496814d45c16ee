/** A half-plane may be missed by this share of the radius, so that rounding cannot set one against its duplicate. */
const TOLERANCE = 1e-9;
const MAX_RELAXATIONS = 3;

/** The points p with normal · p ≥ bound. The numbers start as fractions, so that V8 lays them out as such. */
export class HalfPlane {
  /** A unit vector. */
  normalX = 0.5;
  normalY = 0.5;
  bound = 0.5;
}

/**
 * The point nearest to a wanted one, within a disc about the origin and a few half-planes.
 * Make one and reuse it: set `count` and the half-planes, most important first, and call `solve`.
 */
export class HalfPlanes {
  count = 0;
  readonly list: HalfPlane[];
  radius = 0.5;
  /** It must lie in the disc. */
  wantedX = 0.5;
  wantedY = 0.5;
  /** The answer. */
  x = 0.5;
  y = 0.5;

  constructor(capacity: number) {
    this.list = Array.from({ length: capacity }, () => new HalfPlane());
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
    const { list } = this;
    const spare = list[this.count];
    for (let index = this.count++; index > 0; index--) list[index] = list[index - 1];
    list[0] = spare;
  }

  /**
   * Takes the half-planes one at a time: if the answer so far is outside the next, the new answer is on its edge.
   * One that conflicts with those before it has its bound eased until it does not, and the result is false.
   */
  solve(): boolean {
    const { list, count } = this;
    this.x = this.wantedX;
    this.y = this.wantedY;
    let isMet = true;
    for (let index = 0; index < count; index++) {
      const plane = list[index];
      const reached = plane.normalX * this.x + plane.normalY * this.y;
      for (let relaxations = 0; reached < plane.bound && !this.moveOntoEdge(index); relaxations++) {
        plane.bound = relaxations < MAX_RELAXATIONS ? (plane.bound + reached) / 2 : reached;
        isMet = false;
      }
    }
    return isMet;
  }

  /** False, and no move, if the disc and the earlier half-planes leave nothing of this one's edge. */
  private moveOntoEdge(index: number): boolean {
    const { list, radius } = this;
    const { normalX, normalY, bound } = list[index];
    if (Math.abs(bound) > radius) return false;
    // The edge is foot + t · along, and t is narrowed to [low, high].
    const footX = normalX * bound;
    const footY = normalY * bound;
    const alongX = -normalY;
    const alongY = normalX;
    let high = Math.sqrt(radius * radius - bound * bound);
    let low = -high;
    for (let before = 0; before < index; before++) {
      const earlier = list[before];
      const slope = earlier.normalX * alongX + earlier.normalY * alongY;
      const lack = earlier.bound - earlier.normalX * footX - earlier.normalY * footY;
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

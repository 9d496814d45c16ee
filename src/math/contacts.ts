/**
 * The least pushes, weighted by mass, that satisfy a list of contacts: normal · (second's push - first's) ≥ depth.
 * It goes through the contacts again and again, mending one at a time (projected Gauss-Seidel).
 */

/** A contact is these numbers. */
const NORMAL_X = 0;
const NORMAL_Y = 1;
const DEPTH = 2;
const OVERLAP = 3;
const PER_SIZE = 4;
const MASS = 5;
const IMPULSE = 6;
const CONTACT = 7;

/** Mending a contact by more than it lacks carries pressure through a crowd several times as fast. */
const OVER_RELAXATION = 1.7;
/** It stops when no contact is mended by more than this share of its size, times the rounds made. */
const TOLERANCE = 5e-4;
const MAX_ROUNDS = 64;
/** In a large crush the rounds are cut down to about this many mendings, so that a step stays short. */
const MAX_CORRECTIONS = 2 ** 21;
const MIN_ROUNDS = 4;

/** Make one and reuse it. Numbers travel in fields, which start as fractions so that V8 lays them out as such. */
export class Contacts {
  /** For `add`: the unit vector from the first to the second, and how far they must part along it. */
  normalX = 0.5;
  normalY = 0.5;
  depth = 0.5;
  /** For `add`: how much further they must part after `includeOverlaps`, and the length that errors are judged by. */
  overlap = 0.5;
  size = 0.5;

  count = 0;
  /** By body. One with a lightness, which is 1 / mass, of 0 never moves. */
  lightness = new Float64Array(0);
  pushX = new Float64Array(0);
  pushY = new Float64Array(0);

  private pairs = new Int32Array(2 * 64);
  private values = new Float64Array(CONTACT * 64);

  clear(bodies: number): void {
    this.count = 0;
    if (this.lightness.length < bodies) {
      for (const column of ["lightness", "pushX", "pushY"] as const)
        this[column] = new Float64Array(2 * bodies);
    }
    for (const column of [this.lightness, this.pushX, this.pushY]) column.fill(0, 0, bodies);
  }

  add(first: number, second: number): void {
    if (2 * this.count === this.pairs.length) this.grow();
    const { pairs, values } = this;
    const at = CONTACT * this.count;
    pairs[2 * this.count] = first;
    pairs[2 * this.count++ + 1] = second;
    values[at + NORMAL_X] = this.normalX;
    values[at + NORMAL_Y] = this.normalY;
    values[at + DEPTH] = this.depth;
    values[at + OVERLAP] = this.overlap;
    values[at + PER_SIZE] = 1 / this.size;
    values[at + MASS] = 1 / (this.lightness[first] + this.lightness[second]);
    values[at + IMPULSE] = 0;
  }

  /** Makes the next `solve` part the overlaps too, on top of the pushes so far. */
  includeOverlaps(): void {
    const { values } = this;
    for (let at = 0; at < CONTACT * this.count; at += CONTACT) {
      values[at + DEPTH] += values[at + OVERLAP];
      values[at + IMPULSE] = 0;
    }
  }

  solve(): void {
    const rounds = Math.min(Math.max(MAX_CORRECTIONS / this.count, MIN_ROUNDS), MAX_ROUNDS);
    // Plain rounds come first, which settles a lone pair exactly, and last, which smooths out the overshoot.
    if (this.iterate(false, 1)) return;
    for (let round = 2; round < rounds; round++) if (this.iterate(true, round)) break;
    this.iterate(false, 1);
  }

  /** True if nothing was far wrong. */
  private iterate(overRelaxes: boolean, round: number): boolean {
    const { pairs, values, lightness, pushX, pushY, count } = this;
    const gain = overRelaxes ? OVER_RELAXATION : 1;
    let worst = 0;
    for (let contact = 0; contact < count; contact++) {
      const at = CONTACT * contact;
      const first = pairs[2 * contact];
      const second = pairs[2 * contact + 1];
      const normalX = values[at + NORMAL_X];
      const normalY = values[at + NORMAL_Y];
      const parted = normalX * (pushX[second] - pushX[first]) + normalY * (pushY[second] - pushY[first]);
      const lack = values[at + DEPTH] - parted;
      const before = values[at + IMPULSE];
      if (lack <= 0 && before === 0) continue;
      // A contact can take back what it has pushed, but never pull.
      const wanted = gain * lack * values[at + MASS];
      const impulse = Math.max(wanted, -before);
      values[at + IMPULSE] = before + impulse;
      pushX[first] -= normalX * impulse * lightness[first];
      pushY[first] -= normalY * impulse * lightness[first];
      pushX[second] += normalX * impulse * lightness[second];
      pushY[second] += normalY * impulse * lightness[second];
      const error = Math.abs(lack) * values[at + PER_SIZE];
      if (error > worst) worst = error;
    }
    return worst < TOLERANCE * round;
  }

  private grow(): void {
    const { pairs, values } = this;
    this.pairs = new Int32Array(2 * pairs.length);
    this.values = new Float64Array(2 * values.length);
    this.pairs.set(pairs);
    this.values.set(values);
  }
}

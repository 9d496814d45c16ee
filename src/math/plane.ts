/** Small pieces of plane geometry. */

export interface Point {
  x: number;
  y: number;
}

/** Without `Math.`, `length` and `clamp` are short enough for V8 to inline always, so their arguments are never allocated. */
const { abs, max, min, round, sqrt } = Math;

export function length(x: number, y: number): number {
  return sqrt(x * x + y * y);
}

export function clamp(value: number, low: number, high: number): number {
  return min(max(value, low), high);
}

/** The shortest offset along an axis that repeats every `period`. An axis that does not wrap has Infinity. */
export function shortest(offset: number, period: number): number {
  return abs(offset) > period / 2 ? offset - period * round(offset / period) : offset;
}

/** A coordinate brought into one period. An infinite period leaves it as it is. */
export function modulo(value: number, period: number): number {
  return period === Infinity ? value : value - Math.floor(value / period) * period;
}

/** From a point to the segment that runs from (fromX, fromY) by (dx, dy). */
export function distanceToSegment(
  { x, y }: Point,
  fromX: number,
  fromY: number,
  dx: number,
  dy: number,
): number {
  const along = nearestAlong(fromX - x, fromY - y, dx, dy);
  return length(fromX + along * dx - x, fromY + along * dy - y);
}

/** A coordinate brought into [0, period), also after rounding to 32 bits. */
export function wrapped(value: number, period: number): number {
  const inside = Math.fround(value - Math.floor(value / period) * period);
  return inside >= 0 && inside < period ? inside : 0;
}

/** How far along the segment from a to a + e the point nearest the origin lies, from 0 to 1. */
export function nearestAlong(ax: number, ay: number, ex: number, ey: number): number {
  return Math.min(Math.max(-(ax * ex + ay * ey) / (ex * ex + ey * ey + 1e-300), 0), 1);
}

/** Eases from 0 to 1 with a level start and end. */
export function smooth(fraction: number): number {
  return fraction * fraction * (3 - 2 * fraction);
}

/**
 * A point for hot loops to reuse. As a literal it would share its hidden class with every other `{ x, y }`,
 * the components included, and each store would then allocate.
 */
class ScratchPoint implements Point {
  x = 0;
  y = 0;
}

export function scratchPoint(): Point {
  return new ScratchPoint();
}

/** The shortest decimal that reads back as the same 32-bit float: 0.7, not 0.699999988079071. */
export function shortDecimal(value: number): number {
  if (Number.isInteger(value)) return value + 0;
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

export function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return first.length === second.length;
}

// The group of up to four observers now in the lanes, and what they can see.
import { sightCone, sightRadius } from "./columns";
import {
  asIntegers,
  periodX,
  periodY,
  RECORD_BYTES,
  RECORD_ENTITY,
  RECORD_VX,
  RECORD_VY,
  RECORD_Y,
  recordAt,
  rowHeight,
  rowOf,
  slack,
  twoPlaces,
} from "./setup";

export let ownX: v128 = f32x4.splat(0);
export let ownY: v128 = f32x4.splat(0);
export let ownVx: v128 = f32x4.splat(0);
export let ownVy: v128 = f32x4.splat(0);
export let ownEntity: v128 = f32x4.splat(0);
export let reach: v128 = f32x4.splat(0);
export let reachSquared: v128 = f32x4.splat(0);
/** The Perception cone times the squared speed. */
export let cone: v128 = f32x4.splat(0);

/** Each lane's byte offset in a column. */
export let rowsOfGroup: v128 = i32x4.splat(0);

/** Two corners of the box around all that the group can see, each as a 64-bit x and y. */
export let boxLow: v128 = f64x2.splat(0);
export let boxHigh: v128 = f64x2.splat(0);

/** Most groups need neither test, and leaving one out that is not needed changes no result. */
export let hasBlindSpot: bool = false;
export let crossesEdge: bool = false;

// Tags, told apart by their size. As type arguments they have each loop compiled once for each set of tests.
export type RangeOnly = u8;
export type WithCone = u16;
export type WrapAndCone = u32;

/** How many agents from `slot` on are close enough together to share one search. */
// @inline
export function groupSize(slot: i32, to: i32, limit: f32): i32 {
  const first = recordAt(slot);
  const sight = f32x4.pmin(
    v128.load32_splat(changetype<usize>(sightRadius) + rowOf(first)),
    f32x4.splat(limit),
  );
  const spread = f32x4.mul(f32x4.pmax(sight, f32x4.splat(rowHeight)), f32x4.splat(3));
  // Each lane measures one of the four records from the first.
  const places01 = twoPlaces(first);
  const places23 = twoPlaces(first + 2 * RECORD_BYTES);
  const dx = f32x4.sub(v128.shuffle<f32>(places01, places23, 0, 2, 4, 6), v128.load32_splat(first));
  const dy = f32x4.sub(v128.shuffle<f32>(places01, places23, 1, 3, 5, 7), v128.load32_splat(first, RECORD_Y));
  const areFar = i32x4.bitmask(f32x4.gt(f32x4.add(f32x4.abs(dx), f32x4.abs(dy)), spread));
  // A branch, so that the usual group need not wait for this test.
  if (areFar === 0) return min(4, to - slot);
  return min(ctz(areFar), to - slot);
}

/** A column's values at four byte offsets. */
// @inline
export function gather(column: usize, rows: v128): v128 {
  return f32x4(
    load<f32>(column + i32x4.extract_lane(rows, 0)),
    load<f32>(column + i32x4.extract_lane(rows, 1)),
    load<f32>(column + i32x4.extract_lane(rows, 2)),
    load<f32>(column + i32x4.extract_lane(rows, 3)),
  );
}

// @inline
export function scatter(column: usize, rows: v128, values: v128): void {
  v128.store32_lane(column + i32x4.extract_lane(rows, 0), values, 0);
  v128.store32_lane(column + i32x4.extract_lane(rows, 1), values, 1);
  v128.store32_lane(column + i32x4.extract_lane(rows, 2), values, 2);
  v128.store32_lane(column + i32x4.extract_lane(rows, 3), values, 3);
}

/** Fills the lanes. Those past `size` repeat the last observer, and so repeat its result. */
// @inline
export function gatherObservers(slot: i32, size: i32, limit: f32): void {
  const last = slot + size - 1;
  const at0 = recordAt(slot);
  const at1 = recordAt(min(slot + 1, last));
  const at2 = recordAt(min(slot + 2, last));
  const at3 = recordAt(last);
  const entities = f32x4(
    load<f32>(at0, RECORD_ENTITY),
    load<f32>(at1, RECORD_ENTITY),
    load<f32>(at2, RECORD_ENTITY),
    load<f32>(at3, RECORD_ENTITY),
  );
  const rows = i32x4.shl(asIntegers(entities), 2);
  ownEntity = entities;
  rowsOfGroup = rows;

  // Transpose four (x, y, vx, vy) records into a vector of each.
  const first = v128.load(at0);
  const second = v128.load(at1);
  const third = v128.load(at2);
  const fourth = v128.load(at3);
  const positions01 = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
  const positions23 = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
  const velocities01 = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
  const velocities23 = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
  ownX = v128.shuffle<f32>(positions01, positions23, 0, 1, 4, 5);
  ownY = v128.shuffle<f32>(positions01, positions23, 2, 3, 6, 7);
  ownVx = v128.shuffle<f32>(velocities01, velocities23, 0, 1, 4, 5);
  ownVy = v128.shuffle<f32>(velocities01, velocities23, 2, 3, 6, 7);

  const radii = f32x4.pmin(gather(changetype<usize>(sightRadius), rows), f32x4.splat(limit));
  setSight(radii, gather(changetype<usize>(sightCone), rows));
  const pairs = f32x4.pmax(radii, v128.shuffle<f32>(radii, radii, 2, 3, 0, 1));
  setBox(
    f32x4.pmin(f32x4.pmin(first, second), f32x4.pmin(third, fourth)),
    f32x4.pmax(f32x4.pmax(first, second), f32x4.pmax(third, fourth)),
    f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)),
  );
}

/** Puts one observer in every lane. */
// @inline
export function gatherObserver(agent: i32, slot: i32, limit: f32): void {
  const record = recordAt(slot);
  ownX = v128.load32_splat(record);
  ownY = v128.load32_splat(record, RECORD_Y);
  ownVx = v128.load32_splat(record, RECORD_VX);
  ownVy = v128.load32_splat(record, RECORD_VY);
  ownEntity = v128.load32_splat(record, RECORD_ENTITY);
  const radii = f32x4.pmin(v128.load32_splat(sightRadius.at(agent)), f32x4.splat(limit));
  setSight(radii, v128.load32_splat(sightCone.at(agent)));
  const place = v128.load(record);
  setBox(place, place, radii);
}

// @inline
function setSight(radii: v128, cones: v128): void {
  reach = radii;
  reachSquared = f32x4.mul(radii, radii);
  cone = f32x4.mul(cones, dot(ownVx, ownVy, ownVx, ownVy));
  hasBlindSpot = v128.any_true(f32x4.ge(cones, f32x4.splat(-1)));
}

/** Each argument has its x and y in the first two lanes. */
// @inline
export function setBox(low: v128, high: v128, furthest: v128): void {
  const widened = f64x2.mul(f64x2.promote_low_f32x4(furthest), f64x2.splat(1.000001));
  const margin = f64x2.add(widened, f64x2.splat(slack));
  const from = f64x2.sub(f64x2.promote_low_f32x4(low), margin);
  const to = f64x2.add(f64x2.promote_low_f32x4(high), margin);
  boxLow = from;
  boxHigh = to;
  const isOutside = v128.or(f64x2.lt(from, f64x2.splat(0)), f64x2.gt(to, f64x2(periodX, periodY)));
  crossesEdge = periodX < f32.POSITIVE_INFINITY && v128.any_true(isOutside);
}

// @inline
export function dot(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by));
}

// @inline
function shortest(offset: v128, period: f32): v128 {
  const whole = f32x4.splat(period);
  const half = f32x4.splat(period * 0.5);
  const over = v128.and(f32x4.gt(offset, half), whole);
  const under = v128.and(f32x4.lt(offset, f32x4.neg(half)), whole);
  return f32x4.add(f32x4.sub(offset, over), under);
}

// @inline
export function offsetAlong<Tests>(from: v128, to: v128, period: f32): v128 {
  const offset = f32x4.sub(to, from);
  return sizeof<Tests>() === sizeof<WrapAndCone>() ? shortest(offset, period) : offset;
}

/** Of the lanes that are in range, all ones in those where the offset is not in the observer's blind spot. */
// @inline
export function isInView<Tests>(inRange: v128, dx: v128, dy: v128, squared: v128): v128 {
  if (sizeof<Tests>() === sizeof<RangeOnly>()) return inRange;
  return v128.and(inRange, isInCone(dot(dx, dy, ownVx, ownVy), f32x4.mul(cone, squared)));
}

// @inline
export function isInCone(along: v128, least: v128): v128 {
  return f32x4.ge(f32x4.mul(along, f32x4.abs(along)), least);
}

// With one record's agent in every lane.

// @inline
export function offsetX<Tests>(record: usize): v128 {
  return offsetAlong<Tests>(ownX, v128.load32_splat(record), periodX);
}

// @inline
export function offsetY<Tests>(record: usize): v128 {
  return offsetAlong<Tests>(ownY, v128.load32_splat(record, RECORD_Y), periodY);
}

/** All ones in the lanes whose observer sees it. */
// @inline
export function sees<Tests>(record: usize, dx: v128, dy: v128, squared: v128): v128 {
  const isOwn = i32x4.eq(v128.load32_splat(record, RECORD_ENTITY), ownEntity);
  return isInView<Tests>(v128.andnot(f32x4.lt(squared, reachSquared), isOwn), dx, dy, squared);
}

// The group of up to four observers now in the lanes, and what they can see.
import { sightCone, sightRadius } from "./columns";
import {
  entityOf,
  periodX,
  periodY,
  RECORD_ENTITY,
  RECORD_Y,
  recordAt,
  rowHeight,
  rowOf,
  slack,
} from "./setup";

let ownX: v128 = f32x4.splat(0);
let ownY: v128 = f32x4.splat(0);
export let ownVx: v128 = f32x4.splat(0);
export let ownVy: v128 = f32x4.splat(0);
let ownEntity: v128 = f32x4.splat(0);
export let reach: v128 = f32x4.splat(0);
export let reachSquared: v128 = f32x4.splat(0);
/** The Perception cone times the squared speed. */
export let cone: v128 = f32x4.splat(0);

/** Each lane's byte offset in a column. */
let row0: usize = 0;
let row1: usize = 0;
let row2: usize = 0;
let row3: usize = 0;

/** The box around all that the group can see. */
export let left: f64 = 0;
export let right: f64 = 0;
export let top: f64 = 0;
export let bottom: f64 = 0;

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
  const firstReach = min(load<f32>(changetype<usize>(sightRadius) + rowOf(first)), limit);
  const spread = max(firstReach, rowHeight) * 3;
  const most = min(4, to - slot);
  let size = 1;
  for (; size < most; size++) {
    const next = recordAt(slot + size);
    const apart =
      abs(load<f32>(next) - load<f32>(first)) + abs(load<f32>(next, RECORD_Y) - load<f32>(first, RECORD_Y));
    if (apart > spread) break;
  }
  return size;
}

/** One column's values for the four observers. */
// @inline
export function gatherColumn(column: usize): v128 {
  return f32x4(
    load<f32>(column + row0),
    load<f32>(column + row1),
    load<f32>(column + row2),
    load<f32>(column + row3),
  );
}

// @inline
export function scatterColumn(column: usize, values: v128): void {
  v128.store32_lane(column + row0, values, 0);
  v128.store32_lane(column + row1, values, 1);
  v128.store32_lane(column + row2, values, 2);
  v128.store32_lane(column + row3, values, 3);
}

/** Fills the lanes. Those past `size` repeat the last observer, and so repeat its result. */
// @inline
export function gatherObservers(slot: i32, size: i32, limit: f32): void {
  const last = slot + size - 1;
  const at0 = recordAt(slot);
  const at1 = recordAt(min(slot + 1, last));
  const at2 = recordAt(min(slot + 2, last));
  const at3 = recordAt(last);
  row0 = rowOf(at0);
  row1 = rowOf(at1);
  row2 = rowOf(at2);
  row3 = rowOf(at3);
  ownEntity = f32x4(entityOf(at0), entityOf(at1), entityOf(at2), entityOf(at3));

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

  reach = f32x4.pmin(gatherColumn(changetype<usize>(sightRadius)), f32x4.splat(limit));
  const cones = gatherColumn(changetype<usize>(sightCone));
  reachSquared = f32x4.mul(reach, reach);
  cone = f32x4.mul(cones, dot(ownVx, ownVy, ownVx, ownVy));
  hasBlindSpot = v128.any_true(f32x4.ge(cones, f32x4.splat(-1)));

  const pairs = f32x4.pmax(reach, v128.shuffle<f32>(reach, reach, 2, 3, 0, 1));
  const furthest = f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
  const margin = f64(furthest) * 1.000001 + slack;
  const low = f32x4.pmin(f32x4.pmin(first, second), f32x4.pmin(third, fourth));
  const high = f32x4.pmax(f32x4.pmax(first, second), f32x4.pmax(third, fourth));
  left = f64(f32x4.extract_lane(low, 0)) - margin;
  top = f64(f32x4.extract_lane(low, 1)) - margin;
  right = f64(f32x4.extract_lane(high, 0)) + margin;
  bottom = f64(f32x4.extract_lane(high, 1)) + margin;
  crossesEdge =
    periodX < f32.POSITIVE_INFINITY && (left < 0 || top < 0 || right > f64(periodX) || bottom > f64(periodY));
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
export function offsetToX<Tests>(x: v128): v128 {
  const offset = f32x4.sub(x, ownX);
  return sizeof<Tests>() === sizeof<WrapAndCone>() ? shortest(offset, periodX) : offset;
}

// @inline
export function offsetToY<Tests>(y: v128): v128 {
  const offset = f32x4.sub(y, ownY);
  return sizeof<Tests>() === sizeof<WrapAndCone>() ? shortest(offset, periodY) : offset;
}

/** All ones in the lanes whose observer sees that lane's entity. */
// @inline
export function seesEach<Tests>(entities: v128, dx: v128, dy: v128, squared: v128): v128 {
  const inRange = v128.andnot(f32x4.lt(squared, reachSquared), i32x4.eq(entities, ownEntity));
  if (sizeof<Tests>() === sizeof<RangeOnly>()) return inRange;
  const along = dot(dx, dy, ownVx, ownVy);
  return v128.and(inRange, f32x4.ge(f32x4.mul(along, f32x4.abs(along)), f32x4.mul(cone, squared)));
}

// The same three, with one record's agent in every lane.

// @inline
export function offsetX<Tests>(record: usize): v128 {
  return offsetToX<Tests>(v128.load32_splat(record));
}

// @inline
export function offsetY<Tests>(record: usize): v128 {
  return offsetToY<Tests>(v128.load32_splat(record, RECORD_Y));
}

// @inline
export function sees<Tests>(record: usize, dx: v128, dy: v128, squared: v128): v128 {
  return seesEach<Tests>(v128.load32_splat(record, RECORD_ENTITY), dx, dy, squared);
}

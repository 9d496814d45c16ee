// Two entities at a time, in the two 64-bit lanes. Where the second is not wanted, it is worked out and not stored.
import { agents, Doubles, Floats, Integers } from "./columns";

/** 2 if the agent after this one in the range is the next entity, and 1 if not. */
// @inline
export function widthAt(index: i32, to: i32): i32 {
  return index + 1 < to && agents[index + 1] === agents[index] + 1 ? 2 : 1;
}

// @inline
export function floats(column: Floats, first: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(column.at(first)));
}

// @inline
export function doubles(column: Doubles, first: i32): v128 {
  return v128.load(column.at(first));
}

/** Each twice over, so that a comparison fills its whole lane. */
// @inline
export function integers(column: Integers, first: i32): v128 {
  const both = v128.load64_zero(column.at(first));
  return v128.shuffle<i32>(both, both, 0, 0, 1, 1);
}

// @inline
export function setFloats(column: Floats, first: i32, width: i32, values: v128): void {
  const rounded = f32x4.demote_f64x2_zero(values);
  if (width === 2) v128.store64_lane(column.at(first), rounded, 0);
  else v128.store32_lane(column.at(first), rounded, 0);
}

// @inline
export function setDoubles(column: Doubles, first: i32, width: i32, values: v128): void {
  if (width === 2) v128.store(column.at(first), values);
  else v128.store64_lane(column.at(first), values, 0);
}

// @inline
export function isAny(mask: v128, width: i32): bool {
  return (i64x2.bitmask(mask) & (2 * width - 1)) !== 0;
}

// @inline
export function dot(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by));
}

// @inline
export function length(x: v128, y: v128): v128 {
  return f64x2.sqrt(dot(x, y, x, y));
}

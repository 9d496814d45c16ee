// A sum's running totals for the four observers, and their way from and to the Neighborhood's columns.
import { columnBytes } from "./columns";
import { gatherColumn, row0, row1, row2, row3 } from "./observers";

// The numbers of `Formula` in ../formulas.ts.
export const FLOCK: i32 = 0;
export const CROWD_LINEAR: i32 = 1;
export const CROWD_INVERSE: i32 = 2;
export const CROWD_INVERSE_SQUARE: i32 = 3;
export const CROWD_SMOOTH: i32 = 4;
export const HEADINGS: i32 = 5;
export const AHEAD: i32 = 6;
const STRANGERS: i32 = 7;
/** The flock sum and the usual crowd sum in one walk. */
export const FLOCK_AND_CROWD: i32 = 8;
/** No sum, but each neighbor by itself. */
export const LIST: i32 = 9;

// Variables, set by `beginSums`, because V8 builds a vector constant anew on every turn of a loop.
export let one: v128 = f32x4.splat(0);
/** The least squared length that is divided by, so that every quotient is finite. */
export let tiny: v128 = f32x4.splat(0);

// The running totals, in the order of a sum's columns. Counts are integers until they are stored.
export let count: v128 = i32x4.splat(0);
export let totalX: v128 = f32x4.splat(0);
export let totalY: v128 = f32x4.splat(0);
export let extraX: v128 = f32x4.splat(0);
export let extraY: v128 = f32x4.splat(0);
export let nearestSquared: v128 = f32x4.splat(0);
export let nearest: v128 = f32x4.splat(0);

// @inline
export function beginSums(sum: i32, output: usize, resume: bool): void {
  one = f32x4.splat(1);
  tiny = f32x4.splat(1e-20);
  if (resume) {
    count = i32x4.trunc_sat_f32x4_s(gatherColumn(output));
    totalX = gatherColumn(output + columnBytes);
    totalY = gatherColumn(output + columnBytes * 2);
    extraX = gatherColumn(output + columnBytes * 3);
    extraY = gatherColumn(output + columnBytes * 4);
    nearestSquared = gatherColumn(output + columnBytes * 5);
    nearest = gatherColumn(output + columnBytes * 6);
    return;
  }
  count = totalX = totalY = extraX = extraY = nearest = f32x4.splat(0);
  if (sum === STRANGERS) nearestSquared = f32x4.splat(f32.POSITIVE_INFINITY);
}

// @inline
function scatter(column: usize, values: v128): void {
  v128.store32_lane(column + row0, values, 0);
  v128.store32_lane(column + row1, values, 1);
  v128.store32_lane(column + row2, values, 2);
  v128.store32_lane(column + row3, values, 3);
}

// @inline
export function storeSums(sum: i32, output: usize): void {
  scatter(output, f32x4.convert_i32x4_s(count));
  scatter(output + columnBytes, totalX);
  scatter(output + columnBytes * 2, totalY);
  if (sum === HEADINGS || sum === AHEAD) return;
  const isCrowd = sum !== FLOCK && sum !== STRANGERS;
  scatter(output + columnBytes * 3, isCrowd ? f32x4.convert_i32x4_s(extraX) : extraX);
  if (isCrowd) return;
  scatter(output + columnBytes * 4, extraY);
  if (sum === FLOCK) return;
  scatter(output + columnBytes * 5, nearestSquared);
  scatter(output + columnBytes * 6, nearest);
}

// @inline
export function addWhere(mask: v128, total: v128, value: v128): v128 {
  return f32x4.add(total, v128.and(mask, value));
}

/** A true lane is -1, so subtracting a mask counts. */
// @inline
export function countWhere(mask: v128, total: v128): v128 {
  return i32x4.sub(total, mask);
}

// @inline
export function keep(found: v128, x: v128, y: v128): void {
  count = found;
  totalX = x;
  totalY = y;
}

// @inline
export function keepExtra(x: v128, y: v128): void {
  extraX = x;
  extraY = y;
}

// @inline
export function keepNearest(squared: v128, entities: v128): void {
  nearestSquared = squared;
  nearest = entities;
}

// The sums: their running totals for the four observers, and one tight loop for each, with masks in place of branches.

import { columnBytes } from "./columns";
import {
  crossesEdge,
  dot,
  gather,
  hasBlindSpot,
  offsetX,
  offsetY,
  ownVx,
  ownVy,
  RangeOnly,
  reach,
  rowsOfGroup,
  scatter,
  sees,
  WithCone,
  WrapAndCone,
} from "./observers";
import { RECORD_ENTITY, RECORD_VX, RECORD_VY } from "./setup";

// The numbers of `Formula` in ../formulas.ts.
export const FLOCK: i32 = 0;
const CROWD_LINEAR: i32 = 1;
export const CROWD_INVERSE: i32 = 2;
const CROWD_INVERSE_SQUARE: i32 = 3;
const CROWD_SMOOTH: i32 = 4;
const HEADINGS: i32 = 5;
const AHEAD: i32 = 6;
export const STRANGERS: i32 = 7;

/** The least squared length that is divided by, so that every quotient is finite. */
export const TINY: f32 = 1e-20;

// Variables, set by `beginSums`, because V8 builds a vector constant anew on every turn of a loop.
let one: v128 = f32x4.splat(0);
let tiny: v128 = f32x4.splat(0);

// The running totals, in the order of a sum's columns. Counts are integers until they are stored.
let count: v128 = i32x4.splat(0);
let totalX: v128 = f32x4.splat(0);
let totalY: v128 = f32x4.splat(0);
let extraX: v128 = f32x4.splat(0);
let extraY: v128 = f32x4.splat(0);
let nearestSquared: v128 = f32x4.splat(0);
let nearest: v128 = f32x4.splat(0);

// @inline
export function beginSums(sum: i32, output: usize, resume: bool): void {
  one = f32x4.splat(1);
  tiny = f32x4.splat(TINY);
  if (resume) {
    const rows = rowsOfGroup;
    count = i32x4.trunc_sat_f32x4_s(gather(output, rows));
    totalX = gather(output + columnBytes, rows);
    totalY = gather(output + columnBytes * 2, rows);
    extraX = gather(output + columnBytes * 3, rows);
    extraY = gather(output + columnBytes * 4, rows);
    nearestSquared = gather(output + columnBytes * 5, rows);
    nearest = gather(output + columnBytes * 6, rows);
    return;
  }
  count = totalX = totalY = extraX = extraY = nearest = f32x4.splat(0);
  if (sum === STRANGERS) nearestSquared = f32x4.splat(f32.POSITIVE_INFINITY);
}

// @inline
export function storeSums(sum: i32, output: usize): void {
  const rows = rowsOfGroup;
  scatter(output, rows, f32x4.convert_i32x4_s(count));
  scatter(output + columnBytes, rows, totalX);
  scatter(output + columnBytes * 2, rows, totalY);
  if (sum === HEADINGS || sum === AHEAD) return;
  const isCrowd = sum !== FLOCK && sum !== STRANGERS;
  scatter(output + columnBytes * 3, rows, isCrowd ? f32x4.convert_i32x4_s(extraX) : extraX);
  if (isCrowd) return;
  scatter(output + columnBytes * 4, rows, extraY);
  if (sum === FLOCK) return;
  scatter(output + columnBytes * 5, rows, nearestSquared);
  scatter(output + columnBytes * 6, rows, nearest);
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
function setTotals(found: v128, x: v128, y: v128): void {
  count = found;
  totalX = x;
  totalY = y;
}

/** Adds the records at `from`, `from + step` and so on, up to `to`. */
// @inline
export function addRun(sum: i32, from: usize, to: usize, step: usize): void {
  if (crossesEdge) addWith<WrapAndCone>(sum, from, to, step);
  else if (hasBlindSpot) addWith<WithCone>(sum, from, to, step);
  else addWith<RangeOnly>(sum, from, to, step);
}

// @inline
function addWith<Tests>(sum: i32, from: usize, to: usize, step: usize): void {
  if (sum === FLOCK) addFlock<Tests>(from, to, step);
  else if (sum <= CROWD_SMOOTH) addCrowd<Tests>(sum, from, to, step);
  else if (sum === HEADINGS) addHeadings<Tests>(from, to, step);
  else if (sum === AHEAD) addAhead<Tests>(from, to, step);
  else addStrangers<Tests>(from, to, step);
}

// Each loop keeps its totals in locals: a global would be a store and a load on every turn.

// @inline
function addFlock<Tests>(from: usize, to: usize, step: usize): void {
  let found = count;
  let x = totalX;
  let y = totalY;
  let vx = extraX;
  let vy = extraY;
  for (let record = from; record < to; record += step) {
    const dx = offsetX<Tests>(record);
    const dy = offsetY<Tests>(record);
    const seen = sees<Tests>(record, dx, dy, dot(dx, dy, dx, dy));
    found = countWhere(seen, found);
    x = addWhere(seen, x, dx);
    y = addWhere(seen, y, dy);
    vx = addWhere(seen, vx, v128.load32_splat(record, RECORD_VX));
    vy = addWhere(seen, vy, v128.load32_splat(record, RECORD_VY));
  }
  setTotals(found, x, y);
  extraX = vx;
  extraY = vy;
}

// @inline
function addCrowd<Tests>(sum: i32, from: usize, to: usize, step: usize): void {
  let found = count;
  let x = totalX;
  let y = totalY;
  let coincident = extraX;
  for (let record = from; record < to; record += step) {
    const dx = offsetX<Tests>(record);
    const dy = offsetY<Tests>(record);
    const squared = dot(dx, dy, dx, dy);
    const seen = sees<Tests>(record, dx, dy, squared);
    let divisor = f32x4.pmax(squared, tiny);
    let strength = one;
    if (sum !== CROWD_INVERSE) {
      if (sum === CROWD_LINEAR) divisor = one;
      else if (sum === CROWD_INVERSE_SQUARE) divisor = f32x4.mul(divisor, f32x4.sqrt(divisor));
      else {
        divisor = f32x4.sqrt(divisor);
        const fade = f32x4.sub(one, f32x4.div(divisor, reach));
        strength = f32x4.mul(fade, fade);
      }
    }
    const scale = f32x4.div(strength, divisor);
    found = countWhere(seen, found);
    x = addWhere(seen, x, f32x4.mul(dx, scale));
    y = addWhere(seen, y, f32x4.mul(dy, scale));
    coincident = countWhere(v128.and(seen, f32x4.eq(squared, f32x4.splat(0))), coincident);
  }
  setTotals(found, x, y);
  extraX = coincident;
}

// @inline
function addHeadings<Tests>(from: usize, to: usize, step: usize): void {
  let found = count;
  let x = totalX;
  let y = totalY;
  for (let record = from; record < to; record += step) {
    const dx = offsetX<Tests>(record);
    const dy = offsetY<Tests>(record);
    const seen = sees<Tests>(record, dx, dy, dot(dx, dy, dx, dy));
    const vx = v128.load32_splat(record, RECORD_VX);
    const vy = v128.load32_splat(record, RECORD_VY);
    const scale = f32x4.div(one, f32x4.sqrt(f32x4.pmax(dot(vx, vy, vx, vy), tiny)));
    found = countWhere(seen, found);
    x = addWhere(seen, x, f32x4.mul(vx, scale));
    y = addWhere(seen, y, f32x4.mul(vy, scale));
  }
  setTotals(found, x, y);
}

// @inline
function addAhead<Tests>(from: usize, to: usize, step: usize): void {
  let found = count;
  let x = totalX;
  let y = totalY;
  for (let record = from; record < to; record += step) {
    const dx = offsetX<Tests>(record);
    const dy = offsetY<Tests>(record);
    const isAhead = f32x4.ge(dot(dx, dy, ownVx, ownVy), f32x4.splat(0));
    const seen = v128.and(isAhead, sees<Tests>(record, dx, dy, dot(dx, dy, dx, dy)));
    found = countWhere(seen, found);
    x = addWhere(seen, x, dx);
    y = addWhere(seen, y, dy);
  }
  setTotals(found, x, y);
}

/** Its seven totals do not fit in registers anyway. */
// @inline
function addStrangers<Tests>(from: usize, to: usize, step: usize): void {
  for (let record = from; record < to; record += step) {
    const dx = offsetX<Tests>(record);
    const dy = offsetY<Tests>(record);
    const squared = dot(dx, dy, dx, dy);
    const seen = sees<Tests>(record, dx, dy, squared);
    if (!v128.any_true(seen)) continue;
    const scale = f32x4.div(one, f32x4.pmax(squared, tiny));
    const isNearest = v128.and(seen, f32x4.lt(squared, nearestSquared));
    setTotals(countWhere(seen, count), addWhere(seen, totalX, dx), addWhere(seen, totalY, dy));
    extraX = addWhere(seen, extraX, f32x4.mul(dx, scale));
    extraY = addWhere(seen, extraY, f32x4.mul(dy, scale));
    nearestSquared = v128.bitselect(squared, nearestSquared, isNearest);
    nearest = v128.bitselect(v128.load32_splat(record, RECORD_ENTITY), nearest, isNearest);
  }
}

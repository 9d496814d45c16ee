// The sums: one tight loop for each, with masks in place of branches.

import { addFlockAndCrowd } from "./both";
import { addToList } from "./list";
import {
  crossesEdge,
  dot,
  hasBlindSpot,
  offsetX,
  offsetY,
  ownVx,
  ownVy,
  RangeOnly,
  reach,
  sees,
  WithCone,
  WrapAndCone,
} from "./observers";
import {
  AHEAD,
  addWhere,
  CROWD_INVERSE,
  CROWD_INVERSE_SQUARE,
  CROWD_LINEAR,
  CROWD_SMOOTH,
  count,
  countWhere,
  extraX,
  extraY,
  FLOCK,
  FLOCK_AND_CROWD,
  HEADINGS,
  keep,
  keepExtra,
  keepNearest,
  LIST,
  nearest,
  nearestSquared,
  one,
  tiny,
  totalX,
  totalY,
} from "./totals";

/** Adds the records at `from`, `from + step` and so on, up to `to`. */
// @inline
export function addRun(sum: i32, from: usize, to: usize, step: usize): void {
  if (crossesEdge) addWith<WrapAndCone>(sum, from, to, step);
  else if (hasBlindSpot) addWith<WithCone>(sum, from, to, step);
  else addWith<RangeOnly>(sum, from, to, step);
}

// @inline
function addWith<Tests>(sum: i32, from: usize, to: usize, step: usize): void {
  if (sum === LIST) addToList<Tests>(from, to);
  else if (sum === FLOCK_AND_CROWD) addFlockAndCrowd<Tests>(from, to);
  else if (sum === FLOCK) addFlock<Tests>(from, to, step);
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
    vx = addWhere(seen, vx, v128.load32_splat(record, 8));
    vy = addWhere(seen, vy, v128.load32_splat(record, 12));
  }
  keep(found, x, y);
  keepExtra(vx, vy);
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
  keep(found, x, y);
  keepExtra(coincident, extraY);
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
    const vx = v128.load32_splat(record, 8);
    const vy = v128.load32_splat(record, 12);
    const scale = f32x4.div(one, f32x4.sqrt(f32x4.pmax(dot(vx, vy, vx, vy), tiny)));
    found = countWhere(seen, found);
    x = addWhere(seen, x, f32x4.mul(vx, scale));
    y = addWhere(seen, y, f32x4.mul(vy, scale));
  }
  keep(found, x, y);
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
  keep(found, x, y);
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
    keep(countWhere(seen, count), addWhere(seen, totalX, dx), addWhere(seen, totalY, dy));
    keepExtra(addWhere(seen, extraX, f32x4.mul(dx, scale)), addWhere(seen, extraY, f32x4.mul(dy, scale)));
    keepNearest(
      v128.bitselect(squared, nearestSquared, isNearest),
      v128.bitselect(v128.load32_splat(record, 16), nearest, isNearest),
    );
  }
}

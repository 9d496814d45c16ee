// The flock sum and the usual crowd sum in one walk, since nearly every flock wants both.
import { dot, offsetX, offsetY, sees } from "./observers";
import { RECORD_BYTES } from "./setup";
import {
  addWhere,
  beginSums,
  CROWD_INVERSE,
  count,
  countWhere,
  extraX,
  extraY,
  FLOCK,
  keep,
  keepExtra,
  one,
  storeSums,
  tiny,
  totalX,
  totalY,
} from "./totals";

// The crowd's totals and squared radius, while it is summed along with the flock.
let nearCount: v128 = i32x4.splat(0);
let nearX: v128 = f32x4.splat(0);
let nearY: v128 = f32x4.splat(0);
let nearCoincident: v128 = i32x4.splat(0);
let nearSquared: v128 = f32x4.splat(0);

// @inline
export function beginBoth(within: f32): void {
  beginSums(FLOCK, 0, false);
  nearCount = nearX = nearY = nearCoincident = f32x4.splat(0);
  nearSquared = f32x4.splat(within * within);
}

// @inline
export function storeBoth(flock: usize, crowd: usize): void {
  storeSums(FLOCK, flock);
  keep(nearCount, nearX, nearY);
  keepExtra(nearCoincident, extraY);
  storeSums(CROWD_INVERSE, crowd);
}

/** Few of the flock are near, so the loop only marks those, in a word of bits, and a short second one sums them. */
// @inline
export function addFlockAndCrowd<Tests>(from: usize, to: usize): void {
  let found = count;
  let x = totalX;
  let y = totalY;
  let vx = extraX;
  let vy = extraY;
  const within = nearSquared;
  for (let start = from; start < to; start += 64 * RECORD_BYTES) {
    const end = min(start + 64 * RECORD_BYTES, to);
    let marks: u64 = 0;
    for (let record = start; record < end; record += RECORD_BYTES) {
      const dx = offsetX<Tests>(record);
      const dy = offsetY<Tests>(record);
      const squared = dot(dx, dy, dx, dy);
      const seen = sees<Tests>(record, dx, dy, squared);
      found = countWhere(seen, found);
      x = addWhere(seen, x, dx);
      y = addWhere(seen, y, dy);
      vx = addWhere(seen, vx, v128.load32_splat(record, 8));
      vy = addWhere(seen, vy, v128.load32_splat(record, 12));
      marks = (marks << 1) | u64(v128.any_true(f32x4.lt(squared, within)));
    }
    while (marks !== 0) {
      const back = 63 - clz(marks);
      marks ^= u64(1) << back;
      addNear<Tests>(end - usize(back + 1) * RECORD_BYTES);
    }
  }
  keep(found, x, y);
  keepExtra(vx, vy);
}

// @inline
function addNear<Tests>(record: usize): void {
  const dx = offsetX<Tests>(record);
  const dy = offsetY<Tests>(record);
  const squared = dot(dx, dy, dx, dy);
  const seen = v128.and(sees<Tests>(record, dx, dy, squared), f32x4.lt(squared, nearSquared));
  const scale = f32x4.div(one, f32x4.pmax(squared, tiny));
  nearCount = countWhere(seen, nearCount);
  nearX = addWhere(seen, nearX, f32x4.mul(dx, scale));
  nearY = addWhere(seen, nearY, f32x4.mul(dy, scale));
  nearCoincident = countWhere(v128.and(seen, f32x4.eq(squared, f32x4.splat(0))), nearCoincident);
}

// The flock sum and the crowd sum by 1 / r² in one walk, since nearly every flock wants both. Few of the flock are
// near, so the walk only lists those, and a short second loop sums them.
import { columnBytes } from "./columns";
import { LIST_BYTES, listStart } from "./list";
import {
  cone,
  dot,
  isInCone,
  isInView,
  offsetAlong,
  ownEntity,
  ownVx,
  ownVy,
  ownX,
  ownY,
  RangeOnly,
  reachSquared,
  rowsOfGroup,
  scatter,
} from "./observers";
import { findRuns, runEnd, runStart, selectRun } from "./search";
import { periodX, periodY, RECORD_BYTES, RECORD_ENTITY, RECORD_VX, RECORD_VY, RECORD_Y } from "./setup";
import { addWhere, countWhere, TINY } from "./sums";

/** Gives up, and returns false, where the list may have too little room. */
export function sumFlockAndCrowd<Tests>(flock: usize, crowd: usize, within: f32): bool {
  const runs = findRuns();
  // Locals stay in registers, where a global would be loaded on every turn.
  const x = ownX;
  const y = ownY;
  const own = ownEntity;
  const vx = ownVx;
  const vy = ownVy;
  const ownCone = cone;
  const sightSquared = reachSquared;
  const nearSquared = f32x4.splat(within * within);
  let count = i32x4.splat(0);
  let totalX = f32x4.splat(0);
  let totalY = f32x4.splat(0);
  let totalVx = f32x4.splat(0);
  let totalVy = f32x4.splat(0);
  let next = listStart;
  for (let run = 0; run < runs; run++) {
    selectRun(run);
    const end = runEnd;
    // An entry is smaller than a quarter of a record.
    if (next - listStart + (end - runStart) / 4 >= LIST_BYTES) return false;
    for (let record = runStart; record < end; record += RECORD_BYTES) {
      const dx = offsetAlong<Tests>(x, v128.load32_splat(record), periodX);
      const dy = offsetAlong<Tests>(y, v128.load32_splat(record, RECORD_Y), periodY);
      const squared = dot(dx, dy, dx, dy);
      const isOwn = i32x4.eq(v128.load32_splat(record, RECORD_ENTITY), own);
      let seen = v128.andnot(f32x4.lt(squared, sightSquared), isOwn);
      if (sizeof<Tests>() !== sizeof<RangeOnly>())
        seen = v128.and(seen, isInCone(dot(dx, dy, vx, vy), f32x4.mul(ownCone, squared)));
      count = countWhere(seen, count);
      totalX = addWhere(seen, totalX, dx);
      totalY = addWhere(seen, totalY, dy);
      totalVx = addWhere(seen, totalVx, v128.load32_splat(record, RECORD_VX));
      totalVy = addWhere(seen, totalVy, v128.load32_splat(record, RECORD_VY));
      // The list grows if any of the four bits is set. A branch here would be taken at random.
      store<usize>(next, record);
      next += ((i32x4.bitmask(v128.and(seen, f32x4.lt(squared, nearSquared))) + 15) >> 2) & 4;
    }
  }
  const rows = rowsOfGroup;
  const stride = columnBytes;
  scatter(flock, rows, f32x4.convert_i32x4_s(count));
  scatter(flock + stride, rows, totalX);
  scatter(flock + stride * 2, rows, totalY);
  scatter(flock + stride * 3, rows, totalVx);
  scatter(flock + stride * 4, rows, totalVy);
  sumListed<Tests>(crowd, next, f32x4.pmin(sightSquared, nearSquared));
  return true;
}

// @inline
function sumListed<Tests>(crowd: usize, end: usize, nearSquared: v128): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const tiny = f32x4.splat(TINY);
  let count = zero;
  let totalX = zero;
  let totalY = zero;
  let coincident = zero;
  for (let at = listStart; at < end; at += 4) {
    const record = load<usize>(at);
    const dx = offsetAlong<Tests>(ownX, v128.load32_splat(record), periodX);
    const dy = offsetAlong<Tests>(ownY, v128.load32_splat(record, RECORD_Y), periodY);
    const squared = dot(dx, dy, dx, dy);
    const isOwn = i32x4.eq(v128.load32_splat(record, RECORD_ENTITY), ownEntity);
    const seen = isInView<Tests>(v128.andnot(f32x4.lt(squared, nearSquared), isOwn), dx, dy, squared);
    const scale = f32x4.div(one, f32x4.pmax(squared, tiny));
    count = countWhere(seen, count);
    totalX = addWhere(seen, totalX, f32x4.mul(dx, scale));
    totalY = addWhere(seen, totalY, f32x4.mul(dy, scale));
    coincident = countWhere(v128.and(seen, f32x4.eq(squared, zero)), coincident);
  }
  const rows = rowsOfGroup;
  const stride = columnBytes;
  scatter(crowd, rows, f32x4.convert_i32x4_s(count));
  scatter(crowd + stride, rows, totalX);
  scatter(crowd + stride * 2, rows, totalY);
  scatter(crowd + stride * 3, rows, f32x4.convert_i32x4_s(coincident));
}

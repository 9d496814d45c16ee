// Most of a large flock sees no predator, which one search can tell for a whole batch of observers.
import { columnBytes, sightRadius } from "./columns";
import { boxHigh, boxLow, crossesEdge, setBox } from "./observers";
import { findRuns, runEnd, runStart, selectRun } from "./search";
import { RECORD_BYTES, recordAt, rowOf } from "./setup";

export const BATCH: i32 = 16;

/** Gives the observers in slots [from, to) the sum over no strangers. */
// @inline
export function clearStrangers(output: usize, from: i32, to: i32): void {
  const stride = columnBytes;
  for (let record = recordAt(from), end = recordAt(to); record < end; record += RECORD_BYTES) {
    const at = output + rowOf(record);
    // Only the sum over nobody has no nearest one, and most rows still hold that from the last step.
    if (load<f32>(at + stride * 5) === f32.POSITIVE_INFINITY) continue;
    store<i32>(at, 0);
    store<i32>(at + stride, 0);
    store<i32>(at + stride * 2, 0);
    store<i32>(at + stride * 3, 0);
    store<i32>(at + stride * 4, 0);
    store<f32>(at + stride * 5, f32.POSITIVE_INFINITY);
    store<i32>(at + stride * 6, 0);
  }
}

/** False only if the box around all that those observers can see is empty. */
// @inline
export function maySeeAny(from: i32, to: i32): bool {
  let low = v128.load(recordAt(from));
  let high = low;
  let furthest = f32x4.splat(0);
  for (let record = recordAt(from), end = recordAt(to); record < end; record += RECORD_BYTES) {
    low = f32x4.pmin(low, v128.load(record));
    high = f32x4.pmax(high, v128.load(record));
    furthest = f32x4.pmax(furthest, v128.load32_splat(changetype<usize>(sightRadius) + rowOf(record)));
  }
  setBox(low, high, furthest);
  for (let run = findRuns() - 1; run >= 0; run--) {
    selectRun(run);
    for (let record = runStart; record < runEnd; record += RECORD_BYTES) {
      const place = f64x2.promote_low_f32x4(v128.load64_zero(record));
      if (crossesEdge || i64x2.all_true(v128.and(f64x2.ge(place, boxLow), f64x2.le(place, boxHigh))))
        return true;
    }
  }
  return false;
}

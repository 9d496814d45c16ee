// The neighbor query in AssemblyScript. Four observers ride in the four SIMD lanes, and each agent
// that any of them might see is tested against all four at once. `list.ts` turns that round, for one observer.
//
// Every lane adds its neighbors one by one in slot order, in 32-bit floats, just as ../scalar.ts does.
// The two therefore agree bit for bit, however the observers happen to be grouped.

import { sumFlockAndCrowd } from "./flock-and-crowd";
import {
  crossesEdge,
  gatherObservers,
  groupSize,
  hasBlindSpot,
  RangeOnly,
  WithCone,
  WrapAndCone,
} from "./observers";
import { BATCH, clearStrangers, maySeeAny } from "./rare";
import { findRuns, fold, runEnd, runStart, selectRun } from "./search";
import { neighborCap, RECORD_BYTES, samplingOffset } from "./setup";
import { addRun, beginSums, CROWD_INVERSE, FLOCK, STRANGERS, storeSums } from "./sums";

export * from "./broad-phase";
export * from "./columns";
export { describeList, list, setList } from "./list";
export { integrate, limit, steerBySum } from "./motion";
export * from "./passes";
export * from "./ranking";
export { setGrid, setWorld } from "./setup";
export * from "./threats";
export * from "./wander";

/**
 * For the observers in slots [from, to), adds up one sum over the grid last given to `setGrid`.
 * `output` is the address of the sum's first column, and `limit` caps the sight radius.
 * With `resume`, the sum goes on from what the columns hold.
 */
export function query(sum: i32, output: usize, from: i32, to: i32, limit: f32, resume: bool): void {
  // Observers before this slot are in a crush, where each takes a sample of its own.
  let aloneUntil = from;
  let slot = from;
  while (slot < to) {
    const size = slot < aloneUntil ? 1 : groupSize(slot, to, limit);
    gatherObservers(slot, size, limit);
    const runs = findRuns();
    let stride = 1;
    if (neighborCap > 0) stride = max(1, (countCandidates(runs) + neighborCap - 1) / neighborCap);
    if (stride > 1 && size > 1) {
      aloneUntil = slot + size;
      continue;
    }
    beginSums(sum, output, resume);
    let skip = stride > 1 ? samplingOffset(slot, stride) : 0;
    for (let run = 0; run < runs; run++) {
      selectRun(run);
      addRun(sum, runStart + usize(skip) * RECORD_BYTES, runEnd, usize(stride) * RECORD_BYTES);
      if (stride > 1) skip = fold(skip - runLength(), stride);
    }
    storeSums(sum, output);
    slot += size;
  }
}

/** `query` for strangers that few can see, where there is no neighbor cap. */
export function queryRare(output: usize, from: i32, to: i32, limit: f32, resume: bool): void {
  for (let slot = from; slot < to; slot += BATCH) {
    const end = min(slot + BATCH, to);
    if (!resume) clearStrangers(output, slot, end);
    if (maySeeAny(slot, end)) query(STRANGERS, output, slot, end, limit, true);
  }
}

/** The same results as a `query` for the flock and one for the crowd by 1 / r², where there is no neighbor cap. */
export function queryBoth(flock: usize, crowd: usize, from: i32, to: i32, within: f32): void {
  for (let slot = from; slot < to; ) {
    const size = groupSize(slot, to, f32.POSITIVE_INFINITY);
    gatherObservers(slot, size, f32.POSITIVE_INFINITY);
    let isDone: bool;
    if (crossesEdge) isDone = sumFlockAndCrowd<WrapAndCone>(flock, crowd, within);
    else if (hasBlindSpot) isDone = sumFlockAndCrowd<WithCone>(flock, crowd, within);
    else isDone = sumFlockAndCrowd<RangeOnly>(flock, crowd, within);
    if (!isDone) {
      query(FLOCK, flock, slot, slot + size, f32.POSITIVE_INFINITY, false);
      query(CROWD_INVERSE, crowd, slot, slot + size, within, false);
    }
    slot += size;
  }
}

function runLength(): i32 {
  return i32((runEnd - runStart) / RECORD_BYTES);
}

function countCandidates(runs: i32): i32 {
  let candidates = 0;
  for (let run = 0; run < runs; run++) {
    selectRun(run);
    candidates += runLength();
  }
  return candidates;
}

// The neighbor query in AssemblyScript. Four observers ride in the four SIMD lanes, and each agent
// that any of them might see is tested against all four at once. `list.ts` turns that round, for one observer.
//
// Every lane adds its neighbors one by one in slot order, in 32-bit floats, just as ../scalar.ts does.
// The two therefore agree bit for bit, however the observers happen to be grouped.

import { cell, cellStart, place } from "./columns";
import { beginList, listLength, listLimit } from "./list";
import { gatherObservers, groupSize } from "./observers";
import { countCandidates, walkCells } from "./search";
import { neighborCap, samplingOffset } from "./setup";
import { beginBoth, beginSums, FLOCK_AND_CROWD, LIST, storeBoth, storeSums } from "./sums";

export * from "./broad-phase";
export * from "./columns";
export { setList } from "./list";
export * from "./motion";
export * from "./passes";
export * from "./ranking";
export { setGrid, setWorld } from "./setup";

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
    let stride = 1;
    if (neighborCap > 0) stride = max(1, (countCandidates() + neighborCap - 1) / neighborCap);
    if (stride > 1 && size > 1) {
      aloneUntil = slot + size;
      continue;
    }
    beginSums(sum, output, resume);
    walkCells(sum, stride, stride > 1 ? samplingOffset(slot, stride) : 0);
    storeSums(sum, output);
    slot += size;
  }
}

/** The same results as a `query` for the flock and one for the crowd by 1 / r², where there is no neighbor cap. */
export function queryBoth(flock: usize, crowd: usize, from: i32, to: i32, within: f32): void {
  for (let slot = from; slot < to; ) {
    const size = groupSize(slot, to, f32.POSITIVE_INFINITY);
    gatherObservers(slot, size, f32.POSITIVE_INFINITY);
    beginBoth(within);
    walkCells(FLOCK_AND_CROWD, 1, 0);
    storeBoth(flock, crowd);
    slot += size;
  }
}

/** Adds whom an agent sees to a list of `count`. Returns its new length, or -1 if there is no room. */
export function list(agent: i32, count: i32): i32 {
  gatherObservers(cellStart[cell[agent]] + place[agent], 1, listLimit());
  beginList(count);
  walkCells(LIST, 1, 0);
  return listLength();
}

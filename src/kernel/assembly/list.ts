// One observer's neighbors as a list, for the behaviors that are not sums: the SIMD version of `add` in
// ../../space/sight/sight.ts. Here the one observer is in every lane, and the lanes take four candidates at a time.
import { cell, cellStart, place, velocityX, velocityY } from "./columns";
import {
  crossesEdge,
  dot,
  gather,
  gatherObserver,
  hasBlindSpot,
  isInView,
  offsetAlong,
  ownEntity,
  ownX,
  ownY,
  RangeOnly,
  reachSquared,
  WithCone,
  WrapAndCone,
} from "./observers";
import { findRuns, runEnd, runStart, selectRun } from "./search";
import { asIntegers, periodX, periodY, RECORD_BYTES, RECORD_ENTITY, setGrid, twoPlaces } from "./setup";

/** The byte offsets of the columns of ../../space/sight/neighbor-list.ts. The entities come first. */
const COLUMN_BYTES: usize = 576 * 4;
export const DX: usize = COLUMN_BYTES;
export const DY: usize = 2 * COLUMN_BYTES;
export const SQUARED: usize = 3 * COLUMN_BYTES;
const VX: usize = 4 * COLUMN_BYTES;
const VY: usize = 5 * COLUMN_BYTES;
const DISTANCE: usize = 6 * COLUMN_BYTES;
export const LIST_BYTES: usize = 8 * COLUMN_BYTES;
/** What follows the list and its shuffles, as in ../../components/grid.ts. */
export const TERMS: usize = LIST_BYTES + 256;
export const RANKING: usize = TERMS + 12 * 8;
const GRIDS: usize = RANKING + 512;
const GRID_BYTES: usize = 5 * 8;

/** This thread's list. */
export let listStart: usize = 0;

/** After the columns comes a table: for each set of lanes, the shuffle that packs them to the front. */
export function setList(address: usize): void {
  listStart = address;
  for (let lanes: usize = 0; lanes < 16; lanes++) {
    let at = address + LIST_BYTES + 16 * lanes;
    for (let lane = 0; lane < 4; lane++) {
      if (((lanes >> lane) & 1) === 0) continue;
      store<i32>(at, 0x03020100 + 0x04040404 * lane);
      at += 4;
    }
  }
}

/** Moves the lanes whose bits are set to the front. */
// @inline
export function packed(values: v128, lanes: i32): v128 {
  return v128.swizzle(values, v128.load(listStart + 16 * usize(lanes), LIST_BYTES));
}

/** `add` of the `Lister` in ../../space/space.ts. */
export function list(agent: i32, ofSpecies: i32, count: i32): i32 {
  const grid = listStart + usize(ofSpecies) * GRID_BYTES;
  setGrid(
    wholeAt(grid),
    wholeAt(grid + 8),
    wholeAt(grid + 16),
    load<f64>(grid, GRIDS + 24),
    load<f64>(grid, GRIDS + 32),
  );
  gatherObserver(agent, cellStart[cell[agent]] + place[agent], f32(load<f64>(listStart, RANKING - 8)));
  const runs = findRuns();
  if (crossesEdge) return addToList<WrapAndCone>(runs, count);
  return hasBlindSpot ? addToList<WithCone>(runs, count) : addToList<RangeOnly>(runs, count);
}

// @inline
function wholeAt(grid: usize): i32 {
  return i32(load<f64>(grid, GRIDS));
}

// @inline
function fourEntities(record: usize): v128 {
  let entities = v128.load32_zero(record, RECORD_ENTITY);
  entities = v128.load32_lane(record, entities, 1, RECORD_ENTITY + RECORD_BYTES);
  entities = v128.load32_lane(record, entities, 2, RECORD_ENTITY + 2 * RECORD_BYTES);
  return v128.load32_lane(record, entities, 3, RECORD_ENTITY + 3 * RECORD_BYTES);
}

/** All four are written, and the list grows by those that are seen, since a branch here would be taken at random. */
// @inline
function addToList<Tests>(runs: i32, count: i32): i32 {
  const first = listStart;
  const x = ownX;
  const y = ownY;
  const own = ownEntity;
  const sightSquared = reachSquared;
  let at = first + (usize(count) << 2);
  for (let run = 0; run < runs; run++) {
    selectRun(run);
    let left = i32((runEnd - runStart) / RECORD_BYTES);
    if (at - first + 4 * usize(left + 4) >= COLUMN_BYTES) return -1;
    for (let record = runStart; left > 0; record += 4 * RECORD_BYTES, left -= 4) {
      const places01 = twoPlaces(record);
      const places23 = twoPlaces(record + 2 * RECORD_BYTES);
      const dx = offsetAlong<Tests>(x, v128.shuffle<f32>(places01, places23, 0, 2, 4, 6), periodX);
      const dy = offsetAlong<Tests>(y, v128.shuffle<f32>(places01, places23, 1, 3, 5, 7), periodY);
      const entities = fourEntities(record);
      const squared = dot(dx, dy, dx, dy);
      const inRange = v128.andnot(f32x4.lt(squared, sightSquared), i32x4.eq(entities, own));
      const seen = i32x4.bitmask(isInView<Tests>(inRange, dx, dy, squared)) & ((1 << min(left, 4)) - 1);
      const packing = v128.load(first + 16 * usize(seen), LIST_BYTES);
      v128.store(at, v128.swizzle(asIntegers(entities), packing));
      v128.store(at, v128.swizzle(dx, packing), DX);
      v128.store(at, v128.swizzle(dy, packing), DY);
      v128.store(at, v128.swizzle(squared, packing), SQUARED);
      at += 4 * usize(popcnt(seen));
    }
  }
  return i32((at - first) >> 2);
}

/** Fills in the velocities and the distances of the first `count`. */
export function describeList(count: i32): void {
  const first = listStart;
  for (let row = 0; row < count; row += 4) {
    const at = first + (usize(row) << 2);
    // What is past the end need not be an entity.
    const isListed = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - row));
    const rows = v128.and(isListed, i32x4.shl(v128.load(at), 2));
    v128.store(at, gather(changetype<usize>(velocityX), rows), VX);
    v128.store(at, gather(changetype<usize>(velocityY), rows), VY);
    const distances = first + (usize(row) << 3);
    v128.store(distances, f64x2.sqrt(f64x2.promote_low_f32x4(v128.load64_zero(at, SQUARED))), DISTANCE);
    v128.store(
      distances,
      f64x2.sqrt(f64x2.promote_low_f32x4(v128.load64_zero(at, SQUARED + 8))),
      DISTANCE + 16,
    );
  }
}

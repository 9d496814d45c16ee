// One observer's neighbors as a list, for the behaviors that are not sums: the SIMD version of `add` in
// ../../space/sight/sight.ts. Here the one observer is in every lane, and the lanes take four candidates at a time.
import { dot, offsetToX, offsetToY, seesEach } from "./observers";
import { RECORD_BYTES, RECORD_ENTITY, RECORD_Y } from "./setup";

/** A list is four columns, of entities, dx, dy and r², each with the `LIST_ROOM` of ../../components/grid.ts. */
const COLUMN_BYTES: usize = 512 * 4;

/** This thread's list, where the next entity goes, and whether there was too little room. */
let first: usize = 0;
let next: usize = 0;
let hasOverflowed: bool = false;

/** After the columns comes a table: for each set of lanes, the shuffle that packs them to the front. */
export function setList(address: usize): void {
  first = address;
  for (let lanes: usize = 0; lanes < 16; lanes++) {
    let at = first + 4 * COLUMN_BYTES + 16 * lanes;
    for (let lane = 0; lane < 4; lane++) {
      if (((lanes >> lane) & 1) === 0) continue;
      store<i32>(at, 0x03020100 + 0x04040404 * lane);
      at += 4;
    }
  }
}

// @inline
export function beginList(count: i32): void {
  next = first + (usize(count) << 2);
  hasOverflowed = false;
}

// @inline
export function listLength(): i32 {
  return hasOverflowed ? -1 : i32((next - first) >> 2);
}

/** The caller leaves how far to look in the list's last r². */
// @inline
export function listLimit(): f32 {
  return load<f32>(first, 4 * COLUMN_BYTES - 4);
}

/** One field of four records in a row. */
// @inline
function fourOf(field: usize): v128 {
  const two = v128.load32_lane(field, v128.load32_zero(field), 1, RECORD_BYTES);
  return v128.load32_lane(field, v128.load32_lane(field, two, 2, 2 * RECORD_BYTES), 3, 3 * RECORD_BYTES);
}

/** All four are written, and the list grows by those that are seen, since a branch here would be taken at random. */
// @inline
export function addToList<Tests>(from: usize, to: usize): void {
  const list = first;
  let at = next;
  let left = i32((to - from) / RECORD_BYTES);
  if (at + 4 * usize(left + 4) >= list + COLUMN_BYTES) hasOverflowed = true;
  if (hasOverflowed) return;
  for (let record = from; left > 0; record += 4 * RECORD_BYTES, left -= 4) {
    const dx = offsetToX<Tests>(fourOf(record));
    const dy = offsetToY<Tests>(fourOf(record + RECORD_Y));
    const entities = fourOf(record + RECORD_ENTITY);
    const squared = dot(dx, dy, dx, dy);
    const seen = i32x4.bitmask(seesEach<Tests>(entities, dx, dy, squared)) & ((1 << min(left, 4)) - 1);
    const packing = v128.load(list + 16 * usize(seen), 4 * COLUMN_BYTES);
    v128.store(at, v128.swizzle(i32x4.trunc_sat_f32x4_s(entities), packing));
    v128.store(at, v128.swizzle(dx, packing), COLUMN_BYTES);
    v128.store(at, v128.swizzle(dy, packing), 2 * COLUMN_BYTES);
    v128.store(at, v128.swizzle(squared, packing), 3 * COLUMN_BYTES);
    at += 4 * usize(popcnt(seen));
  }
  next = at;
}

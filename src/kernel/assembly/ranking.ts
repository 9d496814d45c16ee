// The SIMD version of `insertEach` in ../../space/avoidance/ranking.ts.
// It counts how many go before each key, which takes no branches.

/** `keys` has room for `count` rounded up to four, and `order` for as many. */
export function rank(keys: usize, order: usize, count: i32): void {
  for (let first = 0; first < count; first += 4) {
    const own = v128.load(keys + (usize(first) << 2));
    const items = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
    let places = i32x4.splat(0);
    for (let other = 0; other < count; other++) {
      const key = v128.load32_splat(keys + (usize(other) << 2));
      const winsTie = v128.and(f32x4.eq(key, own), i32x4.lt_s(i32x4.splat(other), items));
      places = i32x4.sub(places, v128.or(f32x4.lt(key, own), winsTie));
    }
    // The lanes past the end keep their own places, which are out of the way.
    places = i32x4.shl(v128.bitselect(places, items, i32x4.lt_s(items, i32x4.splat(count))), 2);
    store<i32>(order + i32x4.extract_lane(places, 0), first);
    store<i32>(order + i32x4.extract_lane(places, 1), first + 1);
    store<i32>(order + i32x4.extract_lane(places, 2), first + 2);
    store<i32>(order + i32x4.extract_lane(places, 3), first + 3);
  }
}

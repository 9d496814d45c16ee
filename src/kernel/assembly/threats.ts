// The SIMD version of `rateEach` in ../../space/avoidance/threats.ts. Two neighbors ride in the 64-bit lanes.
import { bodyRadius, Floats, velocityX, velocityY } from "./columns";
import { DX, DY, listStart, RANKING, SQUARED, TERMS } from "./list";
import { dot } from "./pairs";

/** A ranking's keys follow its order. */
const KEYS: usize = RANKING + 256;

// @inline
function twoOf(column: Floats, first: i32, second: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(column.at(second), v128.load32_zero(column.at(first)), 1));
}

/** Rates the first `count` of the list. */
export function rateThreats(count: i32): void {
  const terms = listStart + TERMS;
  const ownVx = v128.load64_splat(terms);
  const ownVy = v128.load64_splat(terms, 8);
  const lookAhead = v128.load64_splat(terms, 24);
  const briskSquared = v128.load64_splat(terms, 40);
  const isSlow = f64x2.le(dot(ownVx, ownVy, ownVx, ownVy), briskSquared);
  const one = f64x2.splat(1);
  let kept = 0;
  let standing = 0;
  let traffic: f64 = 0;
  for (let item = 0; item < count; item += 2) {
    const at = listStart + (usize(item) << 2);
    const isPair = i32(item + 1 < count);
    const first = load<i32>(at);
    const second = load<i32>(at + 4 * isPair);
    const otherVx = twoOf(velocityX, first, second);
    const otherVy = twoOf(velocityY, first, second);
    const relativeX = f64x2.sub(ownVx, otherVx);
    const relativeY = f64x2.sub(ownVy, otherVy);
    const dx = f64x2.promote_low_f32x4(v128.load64_zero(at, DX));
    const dy = f64x2.promote_low_f32x4(v128.load64_zero(at, DY));
    const nowSquared = f64x2.promote_low_f32x4(v128.load64_zero(at, SQUARED));
    const closing = dot(dx, dy, relativeX, relativeY);
    const speedSquared = dot(relativeX, relativeY, relativeX, relativeY);
    const nearest = f64x2.div(closing, f64x2.add(speedSquared, f64x2.splat(1e-10)));
    const twice = f64x2.add(
      f64x2.sub(f64x2.abs(nearest), f64x2.abs(f64x2.sub(nearest, lookAhead))),
      lookAhead,
    );
    const time = f64x2.mul(twice, f64x2.splat(0.5));
    const gain = f64x2.sub(f64x2.add(closing, closing), f64x2.mul(time, speedSquared));
    const missSquared = f64x2.sub(nowSquared, f64x2.mul(time, gain));
    const room = f64x2.add(v128.load64_splat(terms, 16), twoOf(bodyRadius, first, second));
    const perRoomSquared = f64x2.div(one, f64x2.mul(room, room));
    const swerve = f64x2.mul(v128.load64_splat(terms, 48), time);
    const wide = f64x2.add(f64x2.add(room, v128.load64_splat(terms, 56)), swerve);
    const stands = f64x2.le(dot(otherVx, otherVy, otherVx, otherVy), v128.load64_splat(terms, 32));
    const isKept = v128.or(f64x2.lt(missSquared, f64x2.mul(wide, wide)), v128.or(stands, isSlow));
    const key = f64x2.mul(f64x2.add(missSquared, f64x2.mul(f64x2.splat(0.05), nowSquared)), perRoomSquared);
    const keys = f32x4.demote_f64x2_zero(f64x2.add(key, v128.andnot(f64x2.splat(3e38), isKept)));
    v128.store64_lane(at, keys, 0, KEYS);
    kept += popcnt(i64x2.bitmask(isKept) & (1 + 2 * isPair));
    standing |= i64x2.bitmask(stands);
    const nearness = f64x2.sub(one, f64x2.mul(f64x2.mul(nowSquared, perRoomSquared), f64x2.splat(0.25)));
    const crosses = v128.and(f64x2.gt(nearness, f64x2.splat(0)), f64x2.gt(speedSquared, briskSquared));
    const counted = v128.and(nearness, crosses);
    traffic += f64x2.extract_lane(counted, 0);
    if (isPair) traffic += f64x2.extract_lane(counted, 1);
  }
  store<f64>(terms, kept, 64);
  store<f64>(terms, standing, 72);
  store<f64>(terms, traffic, 80);
}

// The SIMD version of ../../systems/steering/wander.ts and of `randomBits`. `passes.ts` says what it must keep to.
import { agents, ids, mass, maxSpeed, velocityX, velocityY } from "./columns";
import { addForce, isSelected } from "./motion";
import { floats, isAny, length, widthAt } from "./pairs";

// The numbers of `Purpose` in ../../math/random.ts.
const WANDER: i32 = 6;
const WANDER_PHASE: i32 = 7;

// @inline
function mix(hash: v128): v128 {
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), i32x4.splat(0x85ebca6b));
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(hash, i32x4.shr_u(hash, 16));
}

/** Returns the index of the first agent that it has left undone, or else `to`. It leaves those at rest to the original. */
export function wander(
  from: i32,
  to: i32,
  ofSpecies: i32,
  flag: i32,
  weight: f64,
  priority: bool,
  asksForVelocity: bool,
  seed: i32,
  periods: f64,
  turnRate: f64,
): i32 {
  // Two agents' hashes for the phase are in the low lanes, and for the turn in the high ones.
  const purposes = i32x4.mul(i32x4(WANDER_PHASE, WANDER_PHASE, WANDER, WANDER), i32x4.splat(0x9e3779b1));
  const seeded = mix(v128.xor(i32x4.splat(seed), purposes));
  const perRange = f64x2.splat(1.0 / 0x40000000);
  const one = f64x2.splat(1);
  for (let index = from, width = 1; index < to; index += width) {
    const agent = agents[index];
    width = widthAt(index, to);
    const steers = isSelected(agent, ofSpecies, flag);
    const vx = floats(velocityX, agent);
    const vy = floats(velocityY, agent);
    const speed = length(vx, vy);
    if (isAny(v128.and(steers, f64x2.eq(speed, f64x2.splat(0))), width)) return index;
    const hashes = mix(v128.xor(seeded, v128.load64_splat(ids.at(agent))));
    const phase = f64x2.convert_low_i32x4_s(i32x4.shr_u(mix(hashes), 2));
    const intervals = f64x2.add(f64x2.splat(periods), f64x2.mul(phase, perRange));
    const interval = f64x2.floor(intervals);
    const tick = i32x4.trunc_sat_f64x2_s_zero(interval);
    const ticks = i32x4.add(v128.shuffle<i32>(tick, tick, 0, 1, 0, 1), i32x4(0, 0, 1, 1));
    const bits = i32x4.shr_u(mix(v128.xor(v128.shuffle<i32>(hashes, hashes, 2, 3, 2, 3), ticks)), 2);
    const last = f64x2.convert_low_i32x4_s(bits);
    const next = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(bits, bits, 2, 3, 2, 3));
    const part = f64x2.sub(intervals, interval);
    const eased = f64x2.mul(f64x2.mul(part, part), f64x2.sub(f64x2.splat(3), f64x2.add(part, part)));
    const blend = f64x2.add(last, f64x2.mul(f64x2.sub(next, last), eased));
    const noise = f64x2.sub(f64x2.mul(f64x2.add(blend, blend), perRange), one);
    const degrees = f64x2.mul(f64x2.mul(floats(mass, agent), noise), f64x2.splat(turnRate));
    const sideways = f64x2.mul(degrees, f64x2.splat((2 * Math.PI) / 360));
    const forward = f64x2.sub(f64x2.div(floats(maxSpeed, agent), speed), one);
    const x = f64x2.sub(f64x2.mul(forward, vx), f64x2.mul(sideways, vy));
    const y = f64x2.add(f64x2.mul(forward, vy), f64x2.mul(sideways, vx));
    addForce(agent, width, steers, x, y, weight, priority, asksForVelocity);
  }
  return to;
}

// The SIMD passes that turn sums into forces, and forces into motion. `passes.ts` says what they must keep to.
import {
  agents,
  columnBytes,
  Floats,
  forceX,
  forceY,
  maskLow,
  mass,
  maxForce,
  maxSpeed,
  minSpeed,
  ordinaryX,
  ordinaryY,
  positionX,
  positionY,
  previousVx,
  previousVy,
  previousX,
  previousY,
  species,
  urgentX,
  urgentY,
  velocityX,
  velocityY,
} from "./columns";
import { dot, doubles, floats, integers, isAny, length, setDoubles, setFloats, widthAt } from "./pairs";

// The numbers of `Aim` in ../formulas.ts.
const SET: i32 = 1;
const TOWARD: i32 = 2;

/** Whether each of two entities is of this species and has these bits in its mask. */
// @inline
export function isSelected(agent: i32, ofSpecies: i32, flag: i32): v128 {
  const flags = i32x4.splat(flag);
  const hasFlag = i32x4.eq(v128.and(integers(maskLow, agent), flags), flags);
  return v128.and(i32x4.eq(integers(species, agent), i32x4.splat(ofSpecies)), hasFlag);
}

/** ../../world/add-forces.ts, for those of two entities that steer. */
// @inline
export function addForce(
  agent: i32,
  width: i32,
  steers: v128,
  x: v128,
  y: v128,
  weight: f64,
  priority: bool,
  asksForVelocity: bool,
): void {
  const totalX = priority ? urgentX : ordinaryX;
  const totalY = priority ? urgentY : ordinaryY;
  const weights = f64x2.splat(weight);
  const wishX = asksForVelocity ? f64x2.add(x, floats(velocityX, agent)) : x;
  const wishY = asksForVelocity ? f64x2.add(y, floats(velocityY, agent)) : y;
  const addedX = v128.and(steers, f64x2.mul(weights, wishX));
  const addedY = v128.and(steers, f64x2.mul(weights, wishY));
  // A total is never -0, so adding 0 leaves it as it is.
  setDoubles(totalX, agent, width, f64x2.add(doubles(totalX, agent), addedX));
  setDoubles(totalY, agent, width, f64x2.add(doubles(totalY, agent), addedY));
}

/** ../../systems/steering.ts, for one species and a behavior whose force is a `SumForce`. */
export function steerBySum(
  from: i32,
  to: i32,
  ofSpecies: i32,
  flag: i32,
  count: Floats,
  sumX: Floats,
  sign: f64,
  isMean: bool,
  aim: i32,
  weight: f64,
  priority: bool,
  asksForVelocity: bool,
): void {
  const sumY = changetype<Floats>(changetype<usize>(sumX) + columnBytes);

  const zero = f64x2.splat(0);
  const signs = f64x2.splat(sign);

  for (let index = from, width = 1; index < to; index += width) {
    const agent = agents[index];
    width = widthAt(index, to);
    const counts = floats(count, agent);
    let steers = v128.and(isSelected(agent, ofSpecies, flag), f64x2.ne(counts, zero));
    if (!v128.any_true(steers)) continue;
    const vx = floats(velocityX, agent);
    const vy = floats(velocityY, agent);
    let x = f64x2.mul(signs, floats(sumX, agent));
    let y = f64x2.mul(signs, floats(sumY, agent));
    if (isMean) {
      x = f64x2.div(x, counts);
      y = f64x2.div(y, counts);
    }
    if (aim === TOWARD) {
      steers = v128.and(steers, f64x2.ne(dot(x, y, x, y), zero));
      const scale = f64x2.div(floats(maxSpeed, agent), length(x, y));
      x = f64x2.mul(x, scale);
      y = f64x2.mul(y, scale);
    }
    if (aim !== SET) {
      x = f64x2.sub(x, vx);
      y = f64x2.sub(y, vy);
    }
    addForce(agent, width, steers, x, y, weight, priority, asksForVelocity);
  }
}

/** ../../systems/limiter.ts, where every species combines by sum. */
export function limit(from: i32, to: i32): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let index = from, width = 1; index < to; index += width) {
    const agent = agents[index];
    width = widthAt(index, to);
    let budget = floats(maxForce, agent);
    let firstX = doubles(urgentX, agent);
    let firstY = doubles(urgentY, agent);
    if (v128.any_true(v128.or(firstX, firstY))) {
      const size = length(firstX, firstY);
      const share = f64x2.pmin(one, f64x2.div(budget, size));
      firstX = f64x2.mul(firstX, share);
      firstY = f64x2.mul(firstY, share);
      budget = f64x2.pmax(f64x2.sub(budget, size), zero);
    }
    const x = doubles(ordinaryX, agent);
    const y = doubles(ordinaryY, agent);
    // With no force and no budget this is 0 / 0, and then the first operand, 1, wins.
    const share = f64x2.pmin(one, f64x2.div(budget, length(x, y)));
    setDoubles(forceX, agent, width, f64x2.add(firstX, f64x2.mul(x, share)));
    setDoubles(forceY, agent, width, f64x2.add(firstY, f64x2.mul(y, share)));
  }
}

/** ../../systems/integrator.ts. Returns the index that it stopped at: `to`, or by an agent that is at rest or may need a nudge. */
export function integrate(from: i32, to: i32, seconds: f64, rest: f64, oppositeAngle: f64): i32 {
  const dt = f64x2.splat(seconds);
  for (let index = from, width = 1; index < to; index += width) {
    const agent = agents[index];
    width = widthAt(index, to);
    const impulse = f64x2.div(dt, floats(mass, agent));
    const oldVx = floats(previousVx, agent);
    const oldVy = floats(previousVy, agent);
    const fx = doubles(forceX, agent);
    const fy = doubles(forceY, agent);
    const vx = f64x2.add(oldVx, f64x2.mul(fx, impulse));
    const vy = f64x2.add(oldVy, f64x2.mul(fy, impulse));
    const speed = length(vx, vy);
    const least = floats(minSpeed, agent);
    const back = f64x2.neg(dot(fx, fy, oldVx, oldVy));
    const aside = f64x2.abs(f64x2.sub(f64x2.mul(fy, oldVx), f64x2.mul(fx, oldVy)));
    const isOpposite = f64x2.lt(aside, f64x2.mul(f64x2.splat(oppositeAngle), back));
    const isStuck = v128.and(isOpposite, f64x2.lt(speed, least));
    if (isAny(v128.or(f64x2.le(speed, f64x2.splat(rest)), isStuck), width)) return index;
    const scale = f64x2.div(f64x2.pmin(f64x2.pmax(speed, least), floats(maxSpeed, agent)), speed);
    const nextVx = rounded(f64x2.mul(vx, scale));
    const nextVy = rounded(f64x2.mul(vy, scale));
    setFloats(velocityX, agent, width, nextVx);
    setFloats(velocityY, agent, width, nextVy);
    setFloats(positionX, agent, width, f64x2.add(floats(previousX, agent), f64x2.mul(nextVx, dt)));
    setFloats(positionY, agent, width, f64x2.add(floats(previousY, agent), f64x2.mul(nextVy, dt)));
  }
  return to;
}

// @inline
function rounded(values: v128): v128 {
  return f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(values));
}

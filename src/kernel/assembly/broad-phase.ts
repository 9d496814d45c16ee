// Drops the agents whose way, as ../../space/obstacles/broad-phase.ts defines it, is clear by the table of ../../space/obstacles/nearest-table.ts.
// It has no scalar version to match, since it need only err toward keeping an agent. Four agents ride in the lanes.
import {
  agents,
  bodyRadius,
  Floats,
  mass,
  maxForce,
  nearestObstacles,
  velocityX,
  velocityY,
} from "./columns";
import { packed } from "./list";
import { dot } from "./observers";

const CIRCLE_BYTES: usize = 16;
const ENTRY_BYTES: usize = 4 * CIRCLE_BYTES;

/** Four entities' values, which are nearly always in a row. */
// @inline
function valuesOf(column: Floats, entities: v128, areInARow: bool): v128 {
  if (areInARow) return v128.load(column.at(i32x4.extract_lane(entities, 0)));
  return f32x4(
    load<f32>(column.at(i32x4.extract_lane(entities, 0))),
    load<f32>(column.at(i32x4.extract_lane(entities, 1))),
    load<f32>(column.at(i32x4.extract_lane(entities, 2))),
    load<f32>(column.at(i32x4.extract_lane(entities, 3))),
  );
}

// @inline
function lanesBefore(index: i32, to: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(to - index));
}

/** Lanes past the end repeat the first agent. */
// @inline
function fourAgents(index: i32, isThere: v128): v128 {
  return v128.bitselect(v128.load(agents.at(index)), i32x4.splat(agents[index]), isThere);
}

/** What is not a number comes out as `low`. */
// @inline
function clamp(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(high, f32x4.pmax(low, value));
}

/** Lists the agents that are kept at `output`, and returns their number. */
export function broadPhase(
  from: i32,
  to: i32,
  output: usize,
  startX: Floats,
  startY: Floats,
  time: f32,
  maxTurningTime: f32,
  clearance: f32,
  margin: f32,
  columns: i32,
  rows: i32,
  cellSize: f32,
): i32 {
  const zero = f32x4.splat(0);
  const oneHalf = f32x4.splat(0.5);
  const size = f32x4.splat(cellSize);
  let next = output;
  for (let index = from; index < to; index += 4) {
    const isThere = lanesBefore(index, to);
    const entities = fourAgents(index, isThere);
    const inARow = i32x4.extract_lane(entities, 3) === agents[index] + 3;
    const vx = valuesOf(velocityX, entities, inARow);
    const vy = valuesOf(velocityY, entities, inARow);
    const speed = f32x4.sqrt(dot(vx, vy, vx, vy));
    const turning = f32x4.mul(
      speed,
      f32x4.div(valuesOf(mass, entities, inARow), valuesOf(maxForce, entities, inARow)),
    );
    const seconds = f32x4.add(f32x4.splat(time), f32x4.pmin(f32x4.splat(maxTurningTime), turning));
    const half = f32x4.mul(f32x4.add(f32x4.mul(speed, seconds), f32x4.splat(clearance)), oneHalf);
    const padding = f32x4.add(valuesOf(bodyRadius, entities, inARow), f32x4.splat(clearance + margin));
    const headingX = f32x4.div(vx, speed);
    const headingY = f32x4.div(vy, speed);
    const middleX = f32x4.add(valuesOf(startX, entities, inARow), f32x4.mul(headingX, half));
    const middleY = f32x4.add(valuesOf(startY, entities, inARow), f32x4.mul(headingY, half));

    // A place outside the table takes the nearest cell. From here on, places are measured from the cell's center.
    const column = clamp(f32x4.floor(f32x4.div(middleX, size)), zero, f32x4.splat(f32(columns - 1)));
    const row = clamp(f32x4.floor(f32x4.div(middleY, size)), zero, f32x4.splat(f32(rows - 1)));
    const cells = i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(row, f32x4.splat(f32(columns))), column));
    const offsets = i32x4.mul(cells, i32x4.splat(i32(ENTRY_BYTES)));
    const x = f32x4.sub(middleX, f32x4.mul(f32x4.add(column, oneHalf), size));
    const y = f32x4.sub(middleY, f32x4.mul(f32x4.add(row, oneHalf), size));
    const extent = f32x4.add(f32x4.sqrt(dot(x, y, x, y)), f32x4.add(half, padding));

    // The heading of one that all but rests is lost to rounding.
    let missesSoFar = f32x4.gt(speed, f32x4.splat(1e-10));
    let isClear = zero;
    const table = changetype<usize>(nearestObstacles);
    for (let circle = table; circle < table + ENTRY_BYTES; circle += CIRCLE_BYTES) {
      // Transposes one circle of each agent's cell into a vector of each field.
      const first = v128.load(circle + i32x4.extract_lane(offsets, 0));
      const second = v128.load(circle + i32x4.extract_lane(offsets, 1));
      const third = v128.load(circle + i32x4.extract_lane(offsets, 2));
      const fourth = v128.load(circle + i32x4.extract_lane(offsets, 3));
      const centers01 = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
      const centers23 = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
      const sizes01 = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
      const sizes23 = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
      const dx = f32x4.sub(v128.shuffle<f32>(centers01, centers23, 0, 1, 4, 5), x);
      const dy = f32x4.sub(v128.shuffle<f32>(centers01, centers23, 2, 3, 6, 7), y);
      const radius = f32x4.add(v128.shuffle<f32>(sizes01, sizes23, 0, 1, 4, 5), padding);
      const theRest = v128.shuffle<f32>(sizes01, sizes23, 2, 3, 6, 7);

      const along = clamp(dot(dx, dy, headingX, headingY), f32x4.neg(half), half);
      const missX = f32x4.sub(dx, f32x4.mul(along, headingX));
      const missY = f32x4.sub(dy, f32x4.mul(along, headingY));
      const misses = f32x4.gt(dot(missX, missY, missX, missY), f32x4.mul(radius, radius));
      missesSoFar = v128.and(missesSoFar, misses);
      isClear = v128.or(isClear, v128.and(missesSoFar, f32x4.lt(extent, theRest)));
      if (!v128.any_true(v128.andnot(missesSoFar, isClear))) break;
    }
    const kept = i32x4.bitmask(v128.andnot(isThere, isClear));
    v128.store(next, packed(entities, kept));
    next += 4 * usize(popcnt(kept));
  }
  return i32((next - output) >> 2);
}

/** The broad phase of ../../systems/catching.ts, which need only err toward reaching too far. */
export function furthestDrift(
  count: i32,
  dt: f32,
  period: f32,
  starts: Floats,
  ends: Floats,
  velocities: Floats,
): f32 {
  const whole = f32x4.splat(period);
  let furthest = f32x4.splat(0);
  for (let index = 0; index < count; index += 4) {
    const entities = fourAgents(index, lanesBefore(index, count));
    const inARow = i32x4.extract_lane(entities, 3) === agents[index] + 3;
    const expected = f32x4.mul(valuesOf(velocities, entities, inARow), f32x4.splat(dt));
    const travel = f32x4.sub(valuesOf(ends, entities, inARow), valuesOf(starts, entities, inARow));
    const deviation = f32x4.abs(f32x4.sub(travel, expected));
    const nearest = f32x4.pmin(deviation, f32x4.abs(f32x4.sub(whole, deviation)));
    furthest = f32x4.pmax(furthest, f32x4.add(f32x4.abs(expected), nearest));
  }
  furthest = f32x4.pmax(furthest, v128.shuffle<f32>(furthest, furthest, 2, 3, 0, 1));
  return 1.001 * max(f32x4.extract_lane(furthest, 0), f32x4.extract_lane(furthest, 1));
}

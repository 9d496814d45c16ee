// SIMD versions of the few TypeScript passes that every agent goes through. A typed array costs JavaScript
// five loads for each element, and these loops are little else. Each does the same arithmetic in
// the same order as its original, so the two agree bit for bit; rare cases are left to the original.
import {
  agents,
  agentsById,
  cell,
  cellStart,
  Floats,
  maxSpeed,
  place,
  positionX,
  positionY,
  previousHeading,
  previousVx,
  previousVy,
  records,
  species,
  velocityX,
  velocityY,
} from "./columns";
import { dot } from "./observers";
import { cellOf, fold } from "./search";
import { columns, firstCell, rows } from "./setup";

/** ../../systems/grid.ts, for the agents of the species whose grid was last given to `setGrid`. */
export function locate(from: i32, to: i32, ofSpecies: i32): void {
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    if (species[agent] !== ofSpecies) continue;
    const home = cellOf(f64x2(positionX[agent], positionY[agent]));
    const column = fold(i32x4.extract_lane(home, 0), columns);
    const row = fold(i32x4.extract_lane(home, 1), rows);
    cell[agent] = firstCell + row * columns + column;
  }
}

/** ../../systems/grid.ts. Returns the most agents in one cell. */
export function countCells(count: i32, cellCount: i32): i32 {
  memory.fill(changetype<usize>(cellStart), 0, usize(cellCount + 1) << 2);
  for (let index = 0; index < count; index++) {
    const agent = agentsById[index];
    const home = cell[agent];
    const occupancy = cellStart[home];
    place[agent] = occupancy;
    cellStart[home] = occupancy + 1;
  }
  let slot = 0;
  let fullest = 0;
  for (let index = 0; index <= cellCount; index++) {
    const occupancy = cellStart[index];
    cellStart[index] = slot;
    slot += occupancy;
    fullest = max(fullest, occupancy);
  }
  return fullest;
}

/** ../../systems/grid.ts */
export function copyRecords(from: i32, to: i32): void {
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    const record = (cellStart[cell[agent]] + place[agent]) * 5;
    records[record] = positionX[agent];
    records[record + 1] = positionY[agent];
    records[record + 2] = velocityX[agent];
    records[record + 3] = velocityY[agent];
    records[record + 4] = f64(agent);
  }
}

/** Whether any agent in the range has a value in this column. */
export function hasAny(from: i32, to: i32, ofSpecies: i32, column: Floats): bool {
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    if (column[agent] !== 0 && species[agent] === ofSpecies) return true;
  }
  return false;
}

/** ../../systems/border.ts, which has nothing to do for an agent that is inside. */
export function skipInside(from: i32, to: i32, right: f64, bottom: f64): i32 {
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    if (index + 3 < to && agents[index + 3] === agent + 3) {
      const x = four(positionX, agent);
      const y = four(positionY, agent);
      // What is below a bound that has been rounded to 32 bits is below the bound itself.
      const isBelow = v128.and(f32x4.lt(x, f32x4.splat(f32(right))), f32x4.lt(y, f32x4.splat(f32(bottom))));
      if (i32x4.all_true(v128.and(isBelow, f32x4.ge(f32x4.pmin(x, y), f32x4.splat(0))))) {
        index += 3;
        continue;
      }
    }
    const x = positionX[agent];
    const y = positionY[agent];
    if (!(x >= 0 && x < right && y >= 0 && y < bottom)) return index;
  }
  return to;
}

/** ../../systems/heading.ts, which has nothing to do for an agent that is under way and faces along its velocity. */
export function skipUnderWay(from: i32, to: i32): i32 {
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    if (index + 3 < to && agents[index + 3] === agent + 3 && areFourUnderWay(agent)) {
      index += 3;
      continue;
    }
    if (!Number.isNaN(previousHeading[agent])) return index;
    const vx = velocityX[agent];
    const vy = velocityY[agent];
    const top = maxSpeed[agent] * maxSpeed[agent];
    if (16 * (vx * previousVx[agent] + vy * previousVy[agent]) > top) continue;
    if (4 * (vx * vx + vy * vy) <= top) return index;
  }
  return to;
}

/** A quick test of four entities in a row. It asks a little more than the exact one, so its rounding does not matter. */
// @inline
function areFourUnderWay(first: i32): bool {
  const before = four(previousVx, first);
  const onward = dot(four(velocityX, first), four(velocityY, first), before, four(previousVy, first));
  const least = f32x4.mul(four(maxSpeed, first), f32x4.splat(0.26));
  const isFast = f32x4.gt(onward, f32x4.pmax(f32x4.mul(least, least), f32x4.splat(1e-20)));
  const headings = four(previousHeading, first);
  return i32x4.all_true(v128.andnot(isFast, f32x4.eq(headings, headings)));
}

// @inline
function four(column: Floats, first: i32): v128 {
  return v128.load(column.at(first));
}

/** A typed array's own `fill` and `set` go a word at a time in shared memory. */
export function copyBytes(to: usize, from: usize, bytes: usize): void {
  if (from === 0) memory.fill(to, 0, bytes);
  else memory.copy(to, from, bytes);
}

/**
 * A table over the world of the four circles nearest to each cell, with which the SIMD kernel can clear most
 * agents' ways at a glance. It only ever spares work, so whether there is one changes no result.
 */

import { MAX_NEAREST_CELLS, NEAREST_ENTRY } from "../../components/nearest-obstacles.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../grid/capsule-grid.ts";
import type { NearestTable, ObstacleSpace } from "../space.ts";
import { type Nearby, nearbyOf } from "./nearby.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

export const NO_NEAREST_TABLE: NearestTable = { columns: 0, rows: 0, cellSize: 0.5, isComplete: false };

/** With so many agents for each cell, a table takes about as long to make as a step does. */
const AGENTS_FOR_EACH_CELL = 4;
/** A finer table clears few more ways, and falls out of the cache. */
const CELLS_FOR_EACH_OBSTACLE = 16;
const MIN_CELLS = 256;
/** In mean spacings of the obstacles: how far to look, which takes in about six of them. */
const RANGE = 1.4;
/** Obstacles that are piled deeper than this on average make the table too slow to fill, and of no use. */
const MAX_DEPTH = 32;
const CIRCLES = 4;
/** One at infinity meets no way. */
const NO_CIRCLE = Float32Array.of(Infinity, 0, 0);

/** A power of four, so that a table outlasts births and deaths. 0 where one would not pay. */
export function nearestTableCells({ counts, obstacles, kernel }: ObstacleSpace): number {
  const useful = Math.max(CELLS_FOR_EACH_OBSTACLE * obstacles.count, 4 * MIN_CELLS);
  const wanted = 4 ** Math.round(Math.log2(Math.min(counts.count / AGENTS_FOR_EACH_CELL, useful)) / 2);
  const cells = Math.min(wanted, MAX_NEAREST_CELLS);
  return kernel.simdPasses && obstacles.count > 0 && cells >= Math.max(MIN_CELLS, obstacles.count)
    ? cells
    : 0;
}

export function fillNearestTable(world: ObstacleSpace, cells: number): NearestTable {
  if (cells === 0) return NO_NEAREST_TABLE;
  const { obstacles, NearestObstacles } = world;
  const { width, height } = world.settings.world;
  const cellSize = Math.max(Math.sqrt((width * height) / cells), width / cells, height / cells);
  const columns = Math.max(Math.floor(width / cellSize), 1);
  const rows = Math.max(Math.floor(height / cellSize), 1);
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  probe.padding = 0;
  probe.range = Math.min(RANGE * Math.sqrt((width * height) / obstacles.count), width / 2, height / 2);
  let gathered = 0;
  for (let cell = 0; cell < columns * rows; cell++) {
    probe.x = ((cell % columns) + 0.5) * cellSize;
    probe.y = (Math.floor(cell / columns) + 0.5) * cellSize;
    probe.gatherAround(obstacles);
    gathered += probe.count;
    if (gathered > MAX_DEPTH * cells) return NO_NEAREST_TABLE;
    describe(nearby, NearestObstacles.table.subarray(cell * NEAREST_ENTRY, (cell + 1) * NEAREST_ENTRY));
  }
  const isExtent = (at: number): boolean => at % CAPSULE === EXTENT_X || at % CAPSULE === EXTENT_Y;
  const isComplete = obstacles.capsules.every((value, at) => value === 0 || !isExtent(at));
  return { columns, rows, cellSize, isComplete };
}

const gaps = new Float64Array(CIRCLES);

/** Keeps the nearest circles that the probe has gathered, and with each how far away the nearest of the rest is. */
function describe(nearby: Nearby, entry: Float32Array): void {
  const { probe } = nearby;
  for (let slot = 0; slot < CIRCLES; slot++) entry.set(NO_CIRCLE, 4 * slot);
  gaps.fill(Infinity);
  let clear = probe.range;
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    let slot = CIRCLES - 1;
    const isKept = !probe.isWall(item) && nearby.gap < gaps[slot];
    clear = Math.min(clear, isKept ? gaps[slot] : nearby.gap);
    if (!isKept) continue;
    for (; slot > 0 && gaps[slot - 1] > nearby.gap; slot--) {
      gaps[slot] = gaps[slot - 1];
      for (let at = 4 * slot; at < 4 * slot + 3; at++) entry[at] = entry[at - 4];
    }
    gaps[slot] = nearby.gap;
    entry[4 * slot] = probe.capsules[item * CAPSULE + X];
    entry[4 * slot + 1] = probe.capsules[item * CAPSULE + Y];
    entry[4 * slot + 2] = probe.capsules[item * CAPSULE + RADIUS];
  }
  for (let slot = CIRCLES - 1; slot >= 0; slot--) {
    entry[4 * slot + 3] = clear;
    clear = Math.min(clear, gaps[slot]);
  }
}

/**
 * The reference neighbor query, and the fallback where WebAssembly SIMD is missing. Adding into a
 * Float32Array rounds as the SIMD kernel does, so the two agree bit for bit.
 */

import { entityInSlot } from "../components/grid.ts";
import type { Stores } from "../components/index.ts";
import { perWorld } from "../ecs/scratch.ts";
import { dot32, Sight } from "../space/sight/sight.ts";
import type { Space } from "../space/space.ts";
import { Formula, type NeighborQuery } from "./formulas.ts";
import type { Kernel, Seeing } from "./kernel.ts";

const { fround } = Math;

/** The least squared length that is divided by, so that every quotient is finite. */
const TINY = fround(1e-20);

/** Its own, since it changes how far it looks. */
const narrowSightOf = perWorld(() => new Sight());

export const scalarKernel: Kernel = {
  name: "scalar",
  query: (world, query, from, to) => queryTogether(world, [query], from, to),
};

/** Fills several sums over the same species, listed from the widest to the narrowest, looking once for each agent. */
export function queryTogether(world: Seeing, queries: NeighborQuery[], from: number, to: number): void {
  // A sample depends on how far the search reaches, so a narrower one is not part of a wider one.
  const isSampled = world.settings.world.neighborCap > 0;
  const seen = narrowSightOf(world);
  for (let slot = from; slot < to; slot++) {
    const agent = entityInSlot(world.Grid.records, slot);
    for (let index = 0; index < queries.length; index++) {
      const { sum, formula, within, over } = queries[index];
      if (index === 0 || (isSampled && within < seen.within)) {
        seen.within = within;
        seen.look(world, agent, over);
      } else if (within < seen.within) seen.narrow(within);
      if (sum === "flock") sumFlock(seen, world, agent);
      else if (sum === "crowd") sumCrowd(seen, world, agent, formula);
      else if (sum === "headings") sumHeadings(seen, world, agent);
      else if (sum === "ahead") sumAhead(seen, world, agent);
      else sumStrangers(seen, world.Neighborhood[sum], agent);
    }
  }
}

function sumFlock(seen: Sight, { Neighborhood, Velocity }: Space<"neighbors">, agent: number): void {
  const { count, offsetX, offsetY, velocityX, velocityY } = Neighborhood.flock;
  count[agent] = seen.count;
  offsetX[agent] = offsetY[agent] = velocityX[agent] = velocityY[agent] = 0;
  for (let index = 0; index < seen.count; index++) {
    offsetX[agent] += seen.dx[index];
    offsetY[agent] += seen.dy[index];
    velocityX[agent] += Velocity.x[seen.entities[index]];
    velocityY[agent] += Velocity.y[seen.entities[index]];
  }
}

function sumCrowd(seen: Sight, world: Space<"neighbors">, agent: number, formula: number): void {
  const { Neighborhood, Perception } = world;
  const { count, offsetX, offsetY, coincident } = Neighborhood.crowd;
  count[agent] = seen.count;
  offsetX[agent] = offsetY[agent] = coincident[agent] = 0;
  const reach = Math.min(Perception.radius[agent], fround(seen.within));
  for (let index = 0; index < seen.count; index++) {
    let divisor = Math.max(seen.squared[index], TINY);
    if (formula === Formula.crowdLinear) divisor = 1;
    if (formula === Formula.crowdInverseSquare) divisor = fround(divisor * fround(Math.sqrt(divisor)));
    let strength = 1;
    if (formula === Formula.crowdSmooth) {
      divisor = fround(Math.sqrt(divisor));
      const fade = fround(1 - fround(divisor / reach));
      strength = fround(fade * fade);
    }
    const scale = fround(strength / divisor);
    offsetX[agent] += fround(seen.dx[index] * scale);
    offsetY[agent] += fround(seen.dy[index] * scale);
    if (seen.squared[index] === 0) coincident[agent]++;
  }
}

function sumHeadings(seen: Sight, { Neighborhood, Velocity }: Space<"neighbors">, agent: number): void {
  const { count, x, y } = Neighborhood.headings;
  count[agent] = seen.count;
  x[agent] = y[agent] = 0;
  for (let index = 0; index < seen.count; index++) {
    const vx = Velocity.x[seen.entities[index]];
    const vy = Velocity.y[seen.entities[index]];
    const scale = fround(1 / fround(Math.sqrt(Math.max(dot32(vx, vy, vx, vy), TINY))));
    x[agent] += fround(vx * scale);
    y[agent] += fround(vy * scale);
  }
}

function sumAhead(seen: Sight, { Neighborhood, Velocity }: Space<"neighbors">, agent: number): void {
  const { count, offsetX, offsetY } = Neighborhood.ahead;
  count[agent] = offsetX[agent] = offsetY[agent] = 0;
  for (let index = 0; index < seen.count; index++) {
    if (dot32(seen.dx[index], seen.dy[index], Velocity.x[agent], Velocity.y[agent]) < 0) continue;
    count[agent]++;
    offsetX[agent] += seen.dx[index];
    offsetY[agent] += seen.dy[index];
  }
}

function sumStrangers(seen: Sight, sum: Stores["Neighborhood"]["prey"], agent: number): void {
  const { count, offsetX, offsetY, closenessX, closenessY, nearestSquared, nearest } = sum;
  count[agent] = seen.count;
  offsetX[agent] = offsetY[agent] = closenessX[agent] = closenessY[agent] = nearest[agent] = 0;
  nearestSquared[agent] = Infinity;
  for (let index = 0; index < seen.count; index++) {
    const scale = fround(1 / Math.max(seen.squared[index], TINY));
    offsetX[agent] += seen.dx[index];
    offsetY[agent] += seen.dy[index];
    closenessX[agent] += fround(seen.dx[index] * scale);
    closenessY[agent] += fround(seen.dy[index] * scale);
    if (seen.squared[index] < nearestSquared[agent]) {
      nearestSquared[agent] = seen.squared[index];
      nearest[agent] = seen.entities[index];
    }
  }
}

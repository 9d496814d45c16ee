import { BehaviorMask } from "../components/behavior-mask.ts";
import { Position, Velocity } from "../components/motion.ts";
import { Neighborhood } from "../components/neighborhood.ts";
import { Capsule } from "../components/obstacle.ts";
import { Perception } from "../components/perception.ts";
import { Formula } from "../kernel/formulas.ts";
import type { Seeing } from "../kernel/kernel.ts";
import { queryTogether } from "../kernel/scalar.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** Fills the Neighborhood component.  */
export const neighbors = system({
  name: "neighbors",
  summary: "Adds up what each agent sees.",
  query: [Perception, BehaviorMask],
  reads: [Position, Velocity, Capsule],
  writes: [Neighborhood],
  needs: ["grid", "obstacles", "neighbors"],
  provides: "neighbors",
  offWithout: "grid",
  passes: [{ run: queryNeighbors, isBySlot: true }],
  whenOff: [{ once: seeNothing }],
});

function queryNeighbors(world: World & Seeing, _: Int32Array, from: number, to: number): void {
  for (const { firstSlot, count, queries, listedQueries } of world.counts.species) {
    const start = Math.max(from, firstSlot);
    const end = Math.min(to, firstSlot + count);
    if (start >= end) continue;
    const simdPasses = world.settings.world.neighborCap === 0 ? world.kernel.simdPasses : undefined;
    const flock = simdPasses && queries.find(({ formula }) => formula === Formula.flock);
    const crowd = flock && queries.find(({ formula }) => formula === Formula.crowdInverse);
    if (crowd) simdPasses?.queryBoth(world, crowd, start, end);
    for (const query of queries)
      if (!crowd || (query !== crowd && query !== flock)) world.kernel.query(world, query, start, end);
    for (const group of listedQueries) queryTogether(world, group, start, end);
  }
}

function seeNothing({ Neighborhood }: World<"neighbors">): void {
  for (const sum of Object.values(Neighborhood)) {
    for (const column of Object.values<Float32Array>({ ...sum })) column.fill(0);
  }
}

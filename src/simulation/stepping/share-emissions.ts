import { clamp } from "../../math/plane.ts";
import type { Outcome } from "../../world/outcome.ts";
import type { MainWorld } from "../../world/world.ts";

/** Emitters with one species and one limit share the room under it in proportion to their rates: deficit round robin. */

type Emission = Outcome["emissions"][number];

/** No emitter is further ahead or behind than this, so that an old imbalance is soon forgotten. */
const MAX_DEFICIT = 2;

/** How many each emitter is to make in this step. It brings their deficits up to date. `counts` are by species. */
export function shareEmissions(world: MainWorld, counts: ArrayLike<number>): Map<number, number> {
  const { species, limit, rate } = world.Emitter;
  const groups = new Map<string, Emission[]>();
  for (const emission of world.outcome.emissions) {
    const [emitter] = emission;
    const key = `${species[emitter]} ${limit[emitter]}`;
    if (rate[emitter] === 0) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(emission);
  }
  return new Map(
    [...groups.values()].flatMap((group) => {
      const [[first]] = group;
      return shareRoom(group, rate, Math.max(limit[first] - counts[species[first]], 0));
    }),
  );
}

function shareRoom(group: Emission[], rates: Float64Array, room: number): [emitter: number, count: number][] {
  let counts = group.map(([, { fraction }]) => Math.floor(fraction));
  const total = Math.min(sum(counts), room);
  const totalRate = sum(group.map(([emitter]) => rates[emitter]));
  const claims = group.map(([emitter, { deficit }]) => deficit + (total * rates[emitter]) / totalRate);
  if (total === room) counts = apportion(claims, total);
  for (const [index, [, progress]] of group.entries())
    progress.deficit = clamp(claims[index] - counts[index], -MAX_DEFICIT, MAX_DEFICIT);
  return group.map(([emitter], index) => [emitter, counts[index]]);
}

/** Whole numbers that add up to `total`, each next one going to the greatest claim that is left. */
function apportion(claims: number[], total: number): number[] {
  const counts = claims.map((claim) => Math.max(Math.floor(claim - MAX_DEFICIT), 0));
  for (let left = total - sum(counts); left > 0; left--) {
    let best = 0;
    for (let index = 1; index < claims.length; index++)
      if (claims[index] - counts[index] > claims[best] - counts[best]) best = index;
    counts[best]++;
  }
  return counts;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

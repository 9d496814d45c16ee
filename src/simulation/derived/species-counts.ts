/** Counts the agents, and from the counts plans each species' grid and the sums that it needs. */

import { hasBit } from "../../components/behavior-mask.ts";
import type { Stores } from "../../components/index.ts";
import { agentsOf, entitiesById } from "../../ecs/by-id.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { bitsOf } from "../../ecs/storage.ts";
import { Formula, type NeighborQuery, type Reading } from "../../kernel/formulas.ts";
import { planGrid } from "../../space/grid/grid-plan.ts";
import { conditionNamed } from "../../systems/conditions/index.ts";
import type { MainWorld, SpeciesCount, SpeciesCounts } from "../../world/world.ts";

/** In the middle of a step the grids must stay as they are, so those of `kept` are used. */
export function countAgents(world: MainWorld, kept?: SpeciesCounts): SpeciesCounts {
  const { totals, starts, ends, masks, sights, ranks, occludes } = tally(world);
  let firstSlot = 0;
  let firstCell = 0;
  const species = Array.from(totals, (count, index): SpeciesCount => {
    const { behaviors, switches } = world.registry;
    const isOn = (bit: number): boolean => !world.rules.switchedOff.includes(switches[bit]);
    const uses = namesOf(behaviors.filter((_, bit) => hasBit(masks, index, bit) && isOn(bit)));
    const grid = kept?.species[index].grid ?? planGrid(world, count, sights[index], firstCell);
    const all = planQueries(world, index, uses);
    const listed = all.filter(({ over }) => occludes[index] || (ranks[index] && over.includes(index)));
    const queries = all.filter((query) => !listed.includes(query));
    const range = { count, firstSlot, from: starts[index], to: ends[index] };
    const entry = { ...range, uses, grid, queries, listedQueries: groupQueries(listed) };
    firstSlot += count;
    firstCell += grid.columns * grid.rows;
    return entry;
  });
  const filtersSight = [...ranks, ...occludes].some(Boolean);
  return { count: firstSlot, cellCount: firstCell, filtersSight, species };
}

interface Tally {
  totals: Int32Array;
  starts: Int32Array;
  ends: Int32Array;
  /** Every bit that any of its agents has. */
  masks: Stores["BehaviorMask"];
  /** A typical sight radius, which one far-sighted agent does not shift. */
  sights: Float32Array;
  /** Not 0 if any of its agents has `nearest`, or `occlusion`. */
  ranks: Int32Array;
  occludes: Int32Array;
}

function tally(world: MainWorld): Tally {
  const { count } = entitiesById(world, "agents");
  const { agents, Species, BehaviorMask, Perception } = world;
  const speciesCount = world.settings.species.length;
  const totals = new Int32Array(speciesCount);
  const [starts, ends, low, middle, high, ranks, occludes] = Array.from({ length: 7 }, () => totals.slice());
  // A float's bits, read as an integer, are close to its logarithm, so their mean is close to the
  // geometric mean. Unlike a sum of logarithms it is exact, and so the same in any order.
  const radiusBits = bitsOf(Perception.radius);
  const bitSums = new Float64Array(speciesCount);
  const sighted = new Int32Array(speciesCount);
  const { low: lows, middle: middles, high: highs } = BehaviorMask;
  const { nearest, occlusion } = Perception;
  const speciesOf = Species.index;
  // A run of one species at a time, so that its totals stay in registers.
  for (let index = 0; index < count; ) {
    const species = speciesOf[agents[index]];
    const first = index;
    // Declared one by one: V8 would box a total that starts out in a destructured list.
    let anyLow = 0;
    let anyMiddle = 0;
    let anyHigh = 0;
    let anyRank = 0;
    let anyOcclusion = 0;
    let bits = 0;
    let seeing = 0;
    for (; index < count && speciesOf[agents[index]] === species; index++) {
      const agent = agents[index];
      anyLow |= lows[agent];
      anyMiddle |= middles[agent];
      anyHigh |= highs[agent];
      anyRank |= nearest[agent];
      anyOcclusion |= occlusion[agent];
      if (radiusBits[agent] <= 0) continue;
      bits += radiusBits[agent];
      seeing++;
    }
    if (totals[species] === 0) starts[species] = first;
    ends[species] = index;
    totals[species] += index - first;
    low[species] |= anyLow;
    middle[species] |= anyMiddle;
    high[species] |= anyHigh;
    ranks[species] |= anyRank;
    occludes[species] |= anyOcclusion;
    bitSums[species] += bits;
    sighted[species] += seeing;
  }
  const meanBits = sighted.map((total, species) => (total > 0 ? bitSums[species] / total : 0));
  return {
    totals,
    starts,
    ends,
    masks: { low, middle, high },
    sights: new Float32Array(meanBits.buffer),
    ranks,
    occludes,
  };
}

/** One query for each sum that the species' behaviors read, and none for any other. */
function planQueries(world: MainWorld, species: number, uses: readonly string[]): NeighborQuery[] {
  const readings: Reading[] = world.countsFlockmates ? [{ sum: "flock", formula: Formula.flock }] : [];
  const wanted = [
    ...world.rules.species[species].conditions.map((when) => conditionNamed(when)?.reads),
    ...world.registry.behaviors.map(
      ({ name, reads }, bit) => uses.includes(name) && reads?.(world.rules.tunings[bit][species]),
    ),
  ];
  for (const reading of wanted)
    if (reading && !readings.some(({ sum }) => sum === reading.sum)) readings.push(reading);
  return readings.map(({ sum, formula, within = Infinity }) => ({
    sum,
    formula,
    within,
    over: sum === "prey" || sum === "predators" ? world.rules.species[species][sum] : [species],
  }));
}

/** By the species that they look at, and in each group the widest first. */
function groupQueries(queries: readonly NeighborQuery[]): NeighborQuery[][] {
  const groups = new Map<string, NeighborQuery[]>();
  for (const query of [...queries].sort((a, b) => Number(a.within < b.within) - Number(a.within > b.within)))
    groups.set(query.over.join(), [...(groups.get(query.over.join()) ?? []), query]);
  return [...groups.values()];
}

/** By species number. Unlike `world.counts`, it includes what was added or removed a moment ago. */
export function countSpecies(world: MainWorld<never>): number[] {
  const counts = world.settings.species.map(() => 0);
  const agents = agentsOf(world);
  for (let index = 0; index < agents.length; index++) counts[world.Species.index[agents[index]]]++;
  return counts;
}

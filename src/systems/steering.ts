import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { Position, Velocity } from "../components/motion.ts";
import { RouteCheck } from "../components/orders.ts";
import { FinalForce, Steering, UncorrectedForce } from "../components/steering.ts";
import { weightOverrides } from "../components/weights.ts";
import { countOf } from "../ecs/entities.ts";
import { addForces } from "../world/add-forces.ts";
import { WeightedTuning } from "../world/behavior.ts";
import { Force } from "../world/force.ts";
import { type Behavior, isInUse, type Need, type System, type World } from "../world/world.ts";

/** The system that a behavior becomes. */
export function steeringSystem(behavior: Behavior, bit: number, name: string): System {
  const flag = flagOf(bit);

  function run(world: World<Need>, _: Int32Array, start: number, end: number): void {
    const mask = wordOf(world.BehaviorMask, bit);
    const weights = weightOverrides(world, behavior.name);
    const simdPasses = weights ? undefined : world.kernel.simdPasses;
    for (const species of world.rules.everySpecies) {
      const own = world.counts.species[species];
      let from = Math.max(start, own.from);
      const to = Math.min(end, own.to);
      if (from >= to || !own.uses.includes(behavior.name)) continue;
      const tuning = world.rules.tunings[bit][species];
      const sum = simdPasses && behavior.asSum?.(world.Neighborhood, tuning);
      const influence = { species, mask, flag, tuning, weights };
      if (sum && simdPasses.steerBySum(world, from, to, sum, influence)) continue;
      if (simdPasses && behavior.simdPass) from = simdPasses[behavior.simdPass](world, from, to, influence);
      const candidates =
        behavior.findCandidates?.(world, from, to, tuning) ?? world.agents.subarray(from, to);
      addForces(world, candidates, influence, behavior);
    }
  }

  return {
    name,
    summary: behavior.summary,
    query: [BehaviorMask, Steering],
    reads: [Position, Velocity],
    writes: [Steering, ...(behavior.writes ?? [])],
    needs: behavior.needs,
    canFail: behavior.canFail,
    isNeeded: (world) =>
      isInUse(world.counts, behavior.name) && !(behavior.needsObstacles && countOf(world, "obstacles") === 0),
    passes: [{ run }],
  };
}

const correction = new Force();

/** Adds what a behavior that `corrects` makes of each agent's final force. */
export function addCorrections(world: World, agents: Int32Array, behavior: Behavior, bit: number): void {
  const { Force, Species } = world;
  const weighted = weightedTunings(world, bit);
  const mask = wordOf(world.BehaviorMask, bit);
  const flag = flagOf(bit);
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if ((mask[agent] & flag) === 0) continue;
    const tuning = weighted[Species.index[agent]].weigh(agent);
    correction.clear();
    behavior.steer(world as World<Need>, agent, tuning, correction);
    if (!correction.resolve(world, agent)) continue;
    Force.x[agent] += tuning.weight * correction.x;
    Force.y[agent] += tuning.weight * correction.y;
  }
}

/** By species. */
export function weightedTunings(world: World, bit: number): WeightedTuning[] {
  const weights = weightOverrides(world, world.registry.behaviors[bit].name);
  return world.rules.tunings[bit].map((tuning) => new WeightedTuning(tuning, weights));
}

/** The system of a behavior that corrects the final force. */
export function correctingSystem(behavior: Behavior, bit: number, name: string): System {
  function run(world: World<Need>, agents: Int32Array): void {
    const { Force, UncorrectedForce } = world;
    for (let index = 0; index < agents.length; index++) {
      UncorrectedForce.x[agents[index]] = Force.x[agents[index]];
      UncorrectedForce.y[agents[index]] = Force.y[agents[index]];
    }
    addCorrections(world, agents, behavior, bit);
  }

  return {
    ...steeringSystem(behavior, bit, name),
    query: [BehaviorMask, FinalForce],
    reads: [Position, Velocity, RouteCheck],
    writes: [UncorrectedForce, FinalForce],
    passes: [{ run }],
  };
}

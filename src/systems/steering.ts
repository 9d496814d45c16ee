/** The system that each behavior in `steering/` becomes. */

import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { Steering } from "../components/steering.ts";
import { weightOverrides } from "../components/weights.ts";
import { addForces } from "../world/add-forces.ts";
import type { Behavior } from "../world/behavior.ts";
import type { System } from "../world/system.ts";
import { isInUse, type World } from "../world/world.ts";
import { behaviors } from "./steering/index.ts";

export function steeringSystems(): System[] {
  return behaviors.flatMap((behavior, bit) => (behavior.corrects ? [] : [steeringSystem(behavior, bit)]));
}

function steeringSystem(behavior: Behavior, bit: number): System {
  const flag = flagOf(bit);
  function run(world: World, from: number, to: number): void {
    const mask = wordOf(world.BehaviorMask, bit);
    const weights = weightOverrides(world, behavior.name);
    for (const species of world.rules.everySpecies) {
      if (!world.counts.species[species].uses.includes(behavior.name)) continue;
      const tuning = world.rules.tunings[bit][species];
      const sum = !weights && behavior.asSum?.(world.Neighborhood, tuning);
      const influence = { species, mask, flag, tuning, weights };
      if (sum && world.kernel.simdPasses?.steerBySum(world, from, to, sum, influence)) continue;
      const agents = behavior.findCandidates?.(world, from, to, tuning) ?? world.agents.subarray(from, to);
      addForces(world, agents, influence, behavior.steer);
    }
  }
  return {
    name: behavior.name,
    summary: behavior.summary,
    query: [BehaviorMask, Steering],
    isNeeded: (world) =>
      isInUse(world.counts, behavior.name) && !(behavior.needsObstacles && world.obstacles.count === 0),
    passes: [{ run, runsCustomCode: behavior.isCustom }],
  };
}

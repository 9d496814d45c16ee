/** The system of `avoidCollisions`, which corrects what the limiter has made of all the other forces. */

import { BehaviorMask, flagOf, hasBit, wordOf } from "../components/behavior-mask.ts";
import { Limits } from "../components/limits.ts";
import { Position, Velocity } from "../components/motion.ts";
import { FinalForce, Intent, Steering } from "../components/steering.ts";
import { weightOverrides } from "../components/weights.ts";
import { TargetFinder } from "../space/targets/target-index.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { WeightedTuning } from "../world/behavior.ts";
import { Force } from "../world/force.ts";
import { system } from "../world/system.ts";
import { isInUse, type Need, type World } from "../world/world.ts";
import { avoidCollisions } from "./steering/avoid-collisions.ts";
import { BEHAVIORS } from "./steering/index.ts";

const BIT = BEHAVIORS.indexOf(avoidCollisions);

const force = new Force();
const target = new TargetFinder();

export const avoidance = system({
  name: avoidCollisions.name,
  summary: avoidCollisions.summary,
  query: [BehaviorMask, FinalForce, Steering, Limits],
  reads: [Position, Velocity],
  writes: [Intent, FinalForce],
  needs: ["grid", "obstacles", "targets"],
  isNeeded: (world) => isInUse(world.counts, avoidCollisions.name),
  passes: [{ run: noteIntents }, { run: correctForces }],
});

/** By species. */
function tuningsOf(world: World): WeightedTuning[] {
  return world.rules.tunings[BIT].map(
    (tuning) => new WeightedTuning(tuning, weightOverrides(world, avoidCollisions.name)),
  );
}

function noteIntents(world: World<"targets">, agents: Int32Array): void {
  const { Intent, Force, BehaviorMask, Species, Limits } = world;
  const weighted = tuningsOf(world);
  const targetBits = world.registry.behaviors.flatMap(({ name, follows }, bit) =>
    follows === "target" && isInUse(world.counts, name) ? [bit] : [],
  );
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    let followsTarget = false;
    for (let item = 0; item < targetBits.length; item++)
      followsTarget ||= hasBit(BehaviorMask, agent, targetBits[item]);
    const hasGoal = followsTarget && target.find(world, agent);
    const canMove = topSpeeds(world)[agent] > 0 && Limits.maxForce[agent] > 0;
    Intent.forceX[agent] = Force.x[agent];
    Intent.forceY[agent] = Force.y[agent];
    Intent.goalX[agent] = hasGoal ? target.dx : Infinity;
    Intent.goalY[agent] = hasGoal ? target.dy : Infinity;
    Intent.avoids[agent] = Number(
      canMove && hasBit(BehaviorMask, agent, BIT) && weighted[Species.index[agent]].weigh(agent).weight > 0,
    );
  }
}

function correctForces(world: World, agents: Int32Array): void {
  const { Intent, Force, Species } = world;
  const weighted = tuningsOf(world);
  const mask = wordOf(world.BehaviorMask, BIT);
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if ((mask[agent] & flagOf(BIT)) === 0) continue;
    const tuning = weighted[Species.index[agent]].weigh(agent);
    force.clear();
    avoidCollisions.steer(world as World<Need>, agent, tuning, force);
    if (!force.resolve(world, agent)) continue;
    Force.x[agent] = Intent.forceX[agent] + tuning.weight * force.x;
    Force.y[agent] = Intent.forceY[agent] + tuning.weight * force.y;
  }
}

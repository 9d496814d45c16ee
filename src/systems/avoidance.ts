/** The system of `avoidCollisions`, which corrects what the limiter has made of all the other forces. */
import { BehaviorMask, flagOf, hasBit, wordOf } from "../components/behavior-mask.ts";
import { Intent } from "../components/intent.ts";
import { FinalForce } from "../components/steering.ts";
import { weightOverrides } from "../components/weights.ts";
import { TargetFinder } from "../space/targets/target-index.ts";
import { WeightedTuning } from "../world/behavior.ts";
import { Force } from "../world/force.ts";
import type { System } from "../world/system.ts";
import { isInUse, type World } from "../world/world.ts";
import { avoidCollisions } from "./steering/avoid-collisions.ts";
import { behaviors } from "./steering/index.ts";

const BIT = behaviors.indexOf(avoidCollisions);

const force = new Force();
const target = new TargetFinder();

export const avoidance: System = {
  name: avoidCollisions.name,
  summary: avoidCollisions.summary,
  query: [BehaviorMask, FinalForce, Intent],
  isNeeded: (world) => isInUse(world.counts, avoidCollisions.name),
  passes: [{ run: noteIntents }, { run: correctForces, waits: true }],
};

/** By species. */
function tuningsOf(world: World): WeightedTuning[] {
  return world.rules.tunings[BIT].map(
    (tuning) => new WeightedTuning(tuning, weightOverrides(world, avoidCollisions.name)),
  );
}

function noteIntents(world: World, from: number, to: number): void {
  const { agents, Intent, Force, BehaviorMask, Species, Limits } = world;
  const weighted = tuningsOf(world);
  const targetBits = behaviors.flatMap(({ name, follows }, bit) =>
    follows === "target" && isInUse(world.counts, name) ? [bit] : [],
  );
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    let followsTarget = false;
    for (let item = 0; item < targetBits.length; item++)
      followsTarget ||= hasBit(BehaviorMask, agent, targetBits[item]);
    const hasGoal = followsTarget && target.find(world, agent);
    const canMove = Limits.maxSpeed[agent] > 0 && Limits.maxForce[agent] > 0;
    Intent.forceX[agent] = Force.x[agent];
    Intent.forceY[agent] = Force.y[agent];
    Intent.goalX[agent] = hasGoal ? target.dx : Infinity;
    Intent.goalY[agent] = hasGoal ? target.dy : Infinity;
    Intent.avoids[agent] = Number(
      canMove && hasBit(BehaviorMask, agent, BIT) && weighted[Species.index[agent]].weigh(agent).weight > 0,
    );
  }
}

function correctForces(world: World, from: number, to: number): void {
  const { agents, Intent, Force, Species } = world;
  const weighted = tuningsOf(world);
  const mask = wordOf(world.BehaviorMask, BIT);
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    if ((mask[agent] & flagOf(BIT)) === 0) continue;
    const tuning = weighted[Species.index[agent]].weigh(agent);
    force.clear();
    avoidCollisions.steer(world, agent, tuning, force);
    if (!force.resolve(world, agent)) continue;
    Force.x[agent] = Intent.forceX[agent] + tuning.weight * force.x;
    Force.y[agent] = Intent.forceY[agent] + tuning.weight * force.y;
  }
}

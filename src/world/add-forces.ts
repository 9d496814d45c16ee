/** The loop that every behavior runs in: the mask test and the weighting. */

import type { WeightOverrides } from "../components/weights.ts";
import { evalPolicy } from "../ecs/eval-policy.ts";
import type { AgentFilter } from "../kernel/kernel.ts";
import { WeightedTuning } from "./behavior.ts";
import { Force } from "./force.ts";
import type { Behavior, World } from "./world.ts";

interface Influence extends AgentFilter {
  mask: Int32Array;
  weights?: WeightOverrides;
}

type AddForces = (world: World, agents: Int32Array, influence: Influence) => void;

type Steering = Pick<Behavior, "steer" | "throughView">;

/** It names nothing outside itself, so that it can be compiled again from its own text. */
function makeLoop(
  { steer, throughView }: Steering,
  force: Force,
  Weighted: typeof WeightedTuning,
): AddForces {
  const steerShown = throughView?.steer;
  return (world, agents, { species, mask, flag, tuning, weights }) => {
    const { x: vx, y: vy } = world.Velocity;
    const { count, from, to } = world.counts.species[species];
    const isMixed = count < to - from;
    const speciesOf = world.Species.index;
    const { x: totalX, y: totalY } = tuning.priority ? world.Steering.urgent : world.Steering.ordinary;
    const asksForVelocity = !tuning.priority && world.rules.species[species].combinesByDirection;
    const weighted = new Weighted(tuning, weights);
    const view = throughView?.open(world);
    for (let index = 0; index < agents.length; index++) {
      const agent = agents[index];
      if ((isMixed && speciesOf[agent] !== species) || (mask[agent] & flag) !== flag) continue;
      force.clear();
      const own = weights ? weighted.weigh(agent) : tuning;
      if (steerShown !== undefined && view !== undefined) steerShown(view.show(agent), own, force);
      else steer(world as never, agent, own, force);
      if (!force.resolve(world, agent)) continue;
      const { weight } = own;
      totalX[agent] += weight * (asksForVelocity ? force.x + vx[agent] : force.x);
      totalY[agent] += weight * (asksForVelocity ? force.y + vy[agent] : force.y);
    }
  };
}

const loops = new WeakMap<Steering, AddForces>();
let copies = 0;
let canCopy = true;

/**
 * Adds one behavior's forces, for agents from within the species' range. A JavaScript engine tunes each piece of source text once, so a loop that all behaviors
 * shared could inline none of them. Each gets a copy, and the results are the same where copying is not allowed.
 */
export function addForces(world: World, agents: Int32Array, influence: Influence, steering: Steering): void {
  if (!loops.has(steering)) loops.set(steering, copyLoop(steering, world, influence));
  loops.get(steering)?.(world, agents, influence);
}

function copyLoop(steering: Steering, world: World, influence: Influence): AddForces {
  try {
    // The number keeps the engine from handing back an earlier copy.
    const make: typeof makeLoop =
      canCopy && evalPolicy() === true ? new Function(`return ${makeLoop} // ${copies++}`)() : makeLoop;
    const loop = make(steering, new Force(), WeightedTuning);
    // A tool that rewrites source may have put names of its own in the text.
    loop(world, new Int32Array(0), influence);
    return loop;
  } catch {
    canCopy = false;
    return makeLoop(steering, new Force(), WeightedTuning);
  }
}

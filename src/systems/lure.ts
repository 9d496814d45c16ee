import { Position, Velocity } from "../components/motion.ts";
import { Steering } from "../components/steering.ts";
import { length, shortest } from "../math/plane.ts";
import type { Tuning } from "../settings/settings.ts";
import { addForces } from "../world/add-forces.ts";
import type { Force } from "../world/force.ts";
import { arriveAt, scratchTarget } from "../world/maneuvers.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** Enough to win over flocking at its default weights. */
const LURE_TUNING = { enabled: true, weight: 6, priority: false };
/** It has priority so that it can ask for a stop, however the species combines its forces. */
const TAKEOVER_TUNING = { enabled: true, weight: 16, priority: true };

const station = scratchTarget();

export function lureTuning({ lure }: World): Tuning {
  return lure?.takesOver === undefined ? LURE_TUNING : TAKEOVER_TUNING;
}

/** Whether the lure stands in for the agent's behaviors. `avoidCollisions` still corrects the result. */
export function isTakenOver({ lure, settings, Species, rules }: World, agent: number): boolean {
  return lure?.takesOver === settings.species[Species.index[agent]].name && rules.lures;
}

export function followLure(world: World, agent: number, tuning: Tuning, force: Force): void {
  const { lure, Position, rules } = world;
  if (!lure) return;
  const dx = shortest(lure.x - Position.x[agent], rules.periodX);
  const dy = shortest(lure.y - Position.y[agent], rules.periodY);
  if (isTakenOver(world, agent)) {
    station.offset.x = dx;
    station.offset.y = dy;
    station.velocity.x = station.velocity.y = 0;
    arriveAt(world, agent, station, tuning, force);
  } else if (lure.takesOver === undefined && length(dx, dy) < lure.radius) {
    if (lure.scares) force.steer(-dx, -dy);
    else force.steer(dx, dy);
  }
}

const LURE_STEERING = { steer: followLure };

export const lure = system({
  name: "lure",
  summary: "Draws agents to the held lure, scares them off, or steers the player's.",
  query: [Position, Velocity, Steering],
  writes: [Steering],
  isNeeded: (world) => world.lure !== null,
  passes: [{ run: lureAgents }],
});

function lureAgents(world: World, agents: Int32Array, start: number, end: number): void {
  const { urgent, ordinary } = world.Steering;
  if (world.lure?.takesOver !== undefined)
    for (const agent of agents)
      if (isTakenOver(world, agent))
        urgent.x[agent] = urgent.y[agent] = ordinary.x[agent] = ordinary.y[agent] = 0;
  const influence = { mask: world.BehaviorMask.low, flag: 0, tuning: lureTuning(world) };
  for (const [species, { from, to }] of world.counts.species.entries()) {
    const own = world.agents.subarray(Math.max(start, from), Math.min(end, to));
    addForces(world, own, { species, ...influence }, LURE_STEERING);
  }
}

/** The system of `avoidCollisions`, which corrects what the limiter has made of all the other forces. */

import { BehaviorMask, hasBit } from "../components/behavior-mask.ts";
import { HeldUp } from "../components/held-up.ts";
import { Limits } from "../components/limits.ts";
import { Position, Velocity } from "../components/motion.ts";
import { FinalForce, Intent, Role, Steering } from "../components/steering.ts";
import { has } from "../ecs/component.ts";
import { NONE } from "../ecs/kinds.ts";
import { CorridorFollower } from "../space/avoidance/corridor.ts";
import { isLosingGround } from "../space/avoidance/right-of-way.ts";
import { Arrival } from "../space/targets/arrival.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { system } from "../world/system.ts";
import { isInUse, type World } from "../world/world.ts";
import { isTakenOver } from "./lure.ts";
import { settleRightOfWay } from "./priority-inheritance.ts";
import { avoidCollisions } from "./steering/avoid-collisions.ts";
import { BEHAVIORS } from "./steering/index.ts";
import { navigateBit } from "./steering/navigate.ts";
import { addCorrections, weightedTunings } from "./steering.ts";

const BIT = BEHAVIORS.indexOf(avoidCollisions);

const target = new Arrival();
const corridor = new CorridorFollower();

/** A body has no more need to get on within this share of its radius of the end of its route. */
const ARRIVED = 0.3;

export const avoidance = system({
  name: avoidCollisions.name,
  summary: avoidCollisions.summary,
  query: [BehaviorMask, FinalForce, Steering, Limits],
  reads: [Position, Velocity, HeldUp],
  writes: [Intent, FinalForce],
  needs: ["grid", "obstacles", "targets", "routes"],
  isNeeded: (world) => isInUse(world.counts, avoidCollisions.name),
  passes: [{ run: noteIntents }, { once: settleRightOfWay }, { run: correctForces }],
});

/** The way left is 0 for those who follow a target, until `noteGoals` has measured it. */
function noteIntents(world: World<"targets" | "obstacles">, agents: Int32Array): void {
  const { Intent, Force, BehaviorMask, Species, Limits } = world;
  const weighted = weightedTunings(world, BIT);
  const maxSpeed = topSpeeds(world);
  const targetBits = world.registry.behaviors.flatMap(({ name, follows }, bit) =>
    follows === "target" && isInUse(world.counts, name) ? [bit] : [],
  );
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    let followsTarget = false;
    for (let item = 0; item < targetBits.length; item++)
      followsTarget ||= hasBit(BehaviorMask, agent, targetBits[item]);
    const canMove = maxSpeed[agent] > 0 && Limits.maxForce[agent] > 0;
    Intent.forceX[agent] = Force.x[agent];
    Intent.forceY[agent] = Force.y[agent];
    Intent.routeX[agent] = Intent.routeY[agent] = 0;
    Intent.overshootX[agent] = Intent.overshootY[agent] = 0;
    Intent.wayLeft[agent] = followsTarget ? 0 : Infinity;
    Intent.role[agent] = Role.none;
    Intent.isStalled[agent] = 0;
    Intent.avoids[agent] = Number(
      canMove && hasBit(BehaviorMask, agent, BIT) && weighted[Species.index[agent]].weigh(agent).weight > 0,
    );
  }
  noteGoals(world, agents);
}

function noteGoals(world: World<"targets" | "obstacles">, agents: Int32Array): void {
  const { goalX, goalY, wayLeft } = world.Intent;
  const routeBit = navigateBit(world);
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (wayLeft[agent] === 0 && target.find(world, agent)) {
      goalX[agent] = target.dx;
      goalY[agent] = target.dy;
      if (routeBit !== NONE && hasBit(world.BehaviorMask, agent, routeBit)) noteRoute(world, agent);
      else wayLeft[agent] = Math.sqrt(target.squared);
    } else goalX[agent] = goalY[agent] = wayLeft[agent] = Infinity;
  }
}

function noteRoute(world: World<"targets" | "obstacles">, agent: number): void {
  const { Intent, RouteCheck } = world;
  Intent.wayLeft[agent] = RouteCheck.cost[agent];
  if (world.lure && isTakenOver(world, agent)) return;
  if (!hasArrived(world, agent) && !isHeldBack(world, agent)) {
    Intent.routeX[agent] = RouteCheck.vx[agent];
    Intent.routeY[agent] = RouteCheck.vy[agent];
  }
  if (has(world.HeldUp, agent)) noteOvershoot(world, agent);
}

/** One that overshoots follows the corridor in place of its route. */
function noteOvershoot(world: World<"obstacles">, agent: number): void {
  const {
    Intent,
    HeldUp: { overshootX, overshootY },
  } = world;
  if (overshootX[agent] === 0 && overshootY[agent] === 0) return;
  corridor.find(world, agent, overshootX[agent], overshootY[agent]);
  // A heading that followed every blocked way could come round, bit by bit, to where it came from.
  Intent.overshootX[agent] = corridor.isFree ? corridor.x : overshootX[agent];
  Intent.overshootY[agent] = corridor.isFree ? corridor.y : overshootY[agent];
  Intent.routeX[agent] = topSpeeds(world)[agent] * corridor.x;
  Intent.routeY[agent] = topSpeeds(world)[agent] * corridor.y;
  Intent.wayLeft[agent] += 4 * world.Body.radius[agent];
}

/** Slow because its other behaviors want it so. */
function isHeldBack(world: World, agent: number): boolean {
  const {
    RouteCheck: { vx, vy },
    Force,
  } = world;
  return isLosingGround(world, agent, vx, vy) && Force.x[agent] * vx[agent] + Force.y[agent] * vy[agent] <= 0;
}

function hasArrived(world: World<"targets">, agent: number): boolean {
  const isWide = has(world.ArrivalRadius, target.entity(world, agent));
  const reach = isWide ? target.radiusFor(world, agent) : 0;
  return world.RouteCheck.cost[agent] <= Math.max(reach, ARRIVED * world.Body.radius[agent]);
}

function correctForces(world: World, agents: Int32Array): void {
  addCorrections(world, agents, avoidCollisions, BIT);
}

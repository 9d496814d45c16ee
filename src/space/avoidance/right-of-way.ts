/** Who goes first, who waits and who goes round. */

import { has } from "../../ecs/component.ts";
import type { HalfPlanes } from "../../math/half-planes.ts";
import { length, shortest } from "../../math/plane.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import type { Encounters } from "./encounters.ts";
import { PARTING_STEPS } from "./orca.ts";

/** Shares of the top speed: below which it is in a jam, and at which it shoulders through one or edges on in a queue. */
const JAMMED = 0.5;
const PUSH_SPEED = 0.4;
const CREEP_SPEED = 0.1;
/** An agent loses ground while it gains less than this share of what its route asks for. */
export const STALLED = 0.25;
/** It overtakes one whose top speed is below this share of its own. */
const OVERTAKEN = 0.85;
/** In multiples of touching: the least and the most gap that it keeps behind another. */
const MIN_GAP = 0.1;
const QUEUE_GAP = 0.5;
/** In body widths: how near a target in the open it starts to edge more gently, and a solid one to press. */
const SLOW_WITHIN = 20;
const PRESSING_WITHIN = 8;

/**
 * Changes the half-planes of an agent that is held up, since those alone would let a jam last for ever.
 * Solid bodies that are in each other's way shoulder through. Others take turns: the first edges on and is never
 * pushed, and the second closes up but makes room for it.
 */
export function resolveDeadlock(
  world: ObstacleSpace,
  agent: number,
  met: Encounters,
  planes: HalfPlanes,
): void {
  const { Body, Solid, Intent, Id } = world;
  const { bound, radius: maxSpeed } = planes;
  if (!isJammed(world, agent, met)) return;
  const { goalX, goalY } = Intent;
  const wayLeft = Math.sqrt(goalX[agent] * goalX[agent] + goalY[agent] * goalY[agent]);
  const widthsLeft = wayLeft / (2 * Body.radius[agent]);
  const isGathering = widthsLeft < SLOW_WITHIN && isGoalInTheOpen(world, agent);
  const creep = CREEP_SPEED * maxSpeed * (isGathering ? widthsLeft / SLOW_WITHIN : 1);
  const isSolid = has(Solid, agent);
  // Pressure carries the first comers on past the target, so that the crowd ends around it and not before it.
  const presses = isSolid && isGathering && widthsLeft < PRESSING_WITHIN;
  const partingTime = PARTING_STEPS * world.settings.world.dt;
  for (let index = 0; index < met.count; index++) {
    const other = met.entities[index];
    if (!Intent.avoids[other]) continue;
    const isQueue = sharesTarget(world, agent, met, index);
    if (!isQueue && isOnGoal(world, agent, met, index)) continue;
    const touching = Body.radius[agent] + Body.radius[other];
    if (isSolid && has(Solid, other) && (!isQueue || presses)) {
      bound[index] = Math.min(bound[index], -(isQueue ? CREEP_SPEED : PUSH_SPEED) * maxSpeed);
      continue;
    }
    const gap = met.distance[index] - touching;
    const goesFirst = isQueue ? !isBehind(world, agent, other) : Id.value[agent] < Id.value[other];
    const spare = goesFirst ? gap : gap - QUEUE_GAP * touching;
    if (goesFirst || spare > 0) bound[index] = Math.min(bound[index], -Math.min(creep, spare / partingTime));
    else if (gap < MIN_GAP * touching)
      bound[index] = Math.max(bound[index], Math.min(creep, (MIN_GAP * touching - gap) / partingTime));
  }
}

/** Slow, and not by choice: left alone for as long as it looks ahead, it would more than double its speed. */
function isJammed(world: Space, agent: number, met: Encounters): boolean {
  const { Velocity, Intent, Mass } = world;
  const squared = Velocity.x[agent] * Velocity.x[agent] + Velocity.y[agent] * Velocity.y[agent];
  const slow = JAMMED * topSpeeds(world)[agent];
  const laterX = Velocity.x[agent] + (Intent.forceX[agent] * met.lookAhead) / Mass.value[agent];
  const laterY = Velocity.y[agent] + (Intent.forceY[agent] * met.lookAhead) / Mass.value[agent];
  return squared <= slow * slow && laterX * laterX + laterY * laterY > 4 * squared;
}

/** Whether no obstacle is nearer to its target than it is. Pressure at a door would wedge an arch across it. */
function isGoalInTheOpen(world: ObstacleSpace, agent: number): boolean {
  const { Position, obstacles } = world;
  const { goalX, goalY } = world.Intent;
  const nearby = nearbyOf(world);
  const { probe } = nearby;

  probe.x = Position.x[agent] + goalX[agent];
  probe.y = Position.y[agent] + goalY[agent];
  probe.range = 0;
  probe.padding = Math.sqrt(goalX[agent] * goalX[agent] + goalY[agent] * goalY[agent]);
  probe.gatherAround(obstacles);
  return nearby.measureNearest() < 0 || nearby.gap > 0;
}

/**
 * Whether an encounter is one to go round. One as fast on the same target is queued behind, and one that is at the agent's
 * target or beyond is not in its way: going round those would keep a crowd circling for ever.
 */
export function isInTheWay(world: Space, agent: number, met: Encounters, index: number): boolean {
  const { goalX, goalY } = world.Intent;
  const beyond = met.distance[index] + world.Body.radius[agent] + world.Body.radius[met.entities[index]];
  const isAsFarAsGoal = goalX[agent] * goalX[agent] + goalY[agent] * goalY[agent] < beyond * beyond;
  return (
    !isAsFarAsGoal &&
    (!sharesTarget(world, agent, met, index) || isOvertakable(world, agent, met.entities[index]))
  );
}

/** Whether the other is well under way, and yet so much slower by nature that it is worth overtaking. */
function isOvertakable({ Limits: { maxSpeed }, Velocity }: Space, agent: number, other: number): boolean {
  if (maxSpeed[other] > OVERTAKEN * maxSpeed[agent]) return false;
  return length(Velocity.x[other], Velocity.y[other]) > OVERTAKEN * maxSpeed[other];
}

function isOnGoal({ Intent, Body }: Space, agent: number, met: Encounters, index: number): boolean {
  const offX = met.dx[index] - Intent.goalX[agent];
  const offY = met.dy[index] - Intent.goalY[agent];
  const touching = Body.radius[agent] + Body.radius[met.entities[index]];
  return offX * offX + offY * offY < touching * touching;
}

/** Whether their targets are too close together for both to be reached. With no targets, its own kind is assumed to. */
export function sharesTarget(
  world: Space,
  agent: number,
  met: Record<"entities" | "dx" | "dy", ArrayLike<number>>,
  index: number,
): boolean {
  const { Intent, Species, Body, rules } = world;
  const { goalX, goalY } = Intent;
  const other = met.entities[index];
  if (goalX[agent] === Infinity)
    return Intent.avoids[other] === 1 && Species.index[other] === Species.index[agent];
  if (goalX[other] === Infinity) return false;
  const apartX = shortest(met.dx[index] + goalX[other] - goalX[agent], rules.periodX);
  const apartY = shortest(met.dy[index] + goalY[other] - goalY[agent], rules.periodY);
  const touching = Body.radius[agent] + Body.radius[other];
  return apartX * apartX + apartY * apartY < touching * touching;
}

/** The one with less of its way left goes first, and ties go by id. With no targets there is no order: both hold back. */
export function isBehind({ Intent: { wayLeft }, Id }: Space, agent: number, other: number): boolean {
  if (wayLeft[agent] === Infinity) return true;
  return wayLeft[agent] === wayLeft[other]
    ? Id.value[agent] > Id.value[other]
    : wayLeft[agent] > wayLeft[other];
}

/**
 * Whether it loses ground, and not merely in a queue. Of those who are bound for one place only the foremost can be
 * stalled, and not once it is there: any other would stir up a crowd that has gathered.
 */
export function isStalled(world: Space, agent: number, met: Encounters): boolean {
  const { Intent, Body } = world;
  if (!isLosingGround(world, agent, Intent.routeX, Intent.routeY)) return false;
  for (let index = 0; index < met.count; index++) {
    const other = met.entities[index];
    const touching = Body.radius[agent] + Body.radius[other];
    if (met.distance[index] > 2 * touching + met.clearance || !sharesTarget(world, agent, met, index))
      continue;
    if (Intent.wayLeft[agent] < touching || isBehind(world, agent, other)) return false;
  }
  return true;
}

export function canYield({ Solid, Intent }: Space, agent: number): boolean {
  return Intent.avoids[agent] === 1 && has(Solid, agent);
}

export function isUnderWay({ Intent }: Space, agent: number): boolean {
  return Intent.routeX[agent] !== 0 || Intent.routeY[agent] !== 0;
}

/** `vx` and `vy` are the columns of the velocity that its route asks for. */
export function isLosingGround(
  { Velocity }: Space,
  agent: number,
  vx: Float32Array,
  vy: Float32Array,
): boolean {
  const gain = Velocity.x[agent] * vx[agent] + Velocity.y[agent] * vy[agent];
  return gain < STALLED * (vx[agent] * vx[agent] + vy[agent] * vy[agent]);
}

export function isOvershooting({ Intent }: Space, agent: number): boolean {
  return Intent.overshootX[agent] !== 0 || Intent.overshootY[agent] !== 0;
}

/** Who goes first, who waits and who goes round. */

import { has } from "../../ecs/component.ts";
import type { HalfPlanes } from "../../math/half-planes.ts";
import { length, shortest } from "../../math/plane.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import type { Encounter, Encounters } from "./encounters.ts";
import { PARTING_STEPS } from "./orca.ts";
import { JAMMED } from "./threats.ts";

/** Shares of the top speed: at which it shoulders through a jam, and at which it edges on in a queue. */
const PUSH_SPEED = 0.4;
const CREEP_SPEED = 0.1;
/** An agent loses ground while it gains less than this share of what its route asks for. */
export const STALLED = 0.25;
/** It overtakes one whose top speed is below this share of its own. */
const OVERTAKEN = 0.85;
/** In multiples of touching: the least and the most gap that it keeps behind another. */
const MIN_GAP = 0.1;
const QUEUE_GAP = 0.5;
/** In multiples of touching: neighbors whose ways left differ by more than this are on different routes. */
const DETOUR = 5;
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
  const maxSpeed = planes.radius;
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
    const encounter = met.list[index];
    const plane = planes.list[index];
    const { other, distance, touching } = encounter;
    if (!Intent.avoids[other]) continue;
    const isQueue = sharesTarget(world, agent, encounter);
    if (!isQueue && isOnGoal(world, agent, encounter)) continue;
    if (isSolid && has(Solid, other) && (!isQueue || presses)) {
      plane.bound = Math.min(plane.bound, -(isQueue ? CREEP_SPEED : PUSH_SPEED) * maxSpeed);
      continue;
    }
    const gap = distance - touching;
    const goesFirst = isQueue ? !isBehind(world, agent, other) : Id.value[agent] < Id.value[other];
    const spare = goesFirst ? gap : gap - QUEUE_GAP * touching;
    if (goesFirst || spare > 0) plane.bound = Math.min(plane.bound, -Math.min(creep, spare / partingTime));
    else if (gap < MIN_GAP * touching)
      plane.bound = Math.max(plane.bound, Math.min(creep, (MIN_GAP * touching - gap) / partingTime));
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
export function isInTheWay(world: Space, agent: number, encounter: Encounter): boolean {
  const { goalX, goalY } = world.Intent;
  const beyond = encounter.distance + encounter.touching;
  const isAsFarAsGoal = goalX[agent] * goalX[agent] + goalY[agent] * goalY[agent] < beyond * beyond;
  return (
    !isAsFarAsGoal && (!sharesTarget(world, agent, encounter) || isOvertakable(world, agent, encounter.other))
  );
}

/** Whether the other is well under way, and yet so much slower by nature that it is worth overtaking. */
function isOvertakable({ Limits: { maxSpeed }, Velocity }: Space, agent: number, other: number): boolean {
  if (maxSpeed[other] > OVERTAKEN * maxSpeed[agent]) return false;
  return length(Velocity.x[other], Velocity.y[other]) > OVERTAKEN * maxSpeed[other];
}

function isOnGoal({ Intent }: Space, agent: number, { dx, dy, touching }: Encounter): boolean {
  const offX = dx - Intent.goalX[agent];
  const offY = dy - Intent.goalY[agent];
  return offX * offX + offY * offY < touching * touching;
}

/** Whether their targets are too close together for both to be reached. With no targets, its own kind is assumed to. */
export function sharesTarget(world: Space, agent: number, { other, dx, dy, touching }: Encounter): boolean {
  const { Intent, Species, rules } = world;
  const { goalX, goalY } = Intent;
  if (goalX[agent] === Infinity)
    return Intent.avoids[other] === 1 && Species.index[other] === Species.index[agent];
  if (goalX[other] === Infinity) return false;
  const apartX = shortest(dx + goalX[other] - goalX[agent], rules.periodX);
  const apartY = shortest(dy + goalY[other] - goalY[agent], rules.periodY);
  return apartX * apartX + apartY * apartY < touching * touching && !goesAnotherWay(world, agent, other);
}

/** Bodies of two sizes may have different routes to one target, and then neither is in the other's queue. */
function goesAnotherWay(
  { Intent: { routeX, routeY, wayLeft }, Body: { radius } }: Space,
  agent: number,
  other: number,
): boolean {
  if (radius[agent] === radius[other]) return false;
  const isFarApart = Math.abs(wayLeft[agent] - wayLeft[other]) > DETOUR * (radius[agent] + radius[other]);
  return (
    isFarApart && (routeX[agent] !== 0 || routeY[agent] !== 0) && (routeX[other] !== 0 || routeY[other] !== 0)
  );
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
  const { Intent } = world;
  if (!isLosingGround(world, agent, Intent.routeX, Intent.routeY)) return false;
  for (let index = 0; index < met.count; index++) {
    const encounter = met.list[index];
    const { other, distance, touching } = encounter;
    if (distance > 2 * touching + met.clearance || !sharesTarget(world, agent, encounter)) continue;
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

/** The way round agents who stand still. Half-planes alone would lead into the gap between two, however narrow. */

import type { HalfPlanes } from "../../math/half-planes.ts";
import { scratchPoint } from "../../math/plane.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import { type Encounters, MAX_ENCOUNTERS } from "./encounters.ts";
import { isInTheWay } from "./right-of-way.ts";
import { STANDING } from "./threats.ts";

/** One that asks for less than this share of the force that it could use is content to stand. */
const IDLE = 0.2;
/** A direction along the edge of a body's cone must not count as inside it, however it rounds. */
const GRAZING = 1e-9;

const standing = new Int32Array(MAX_ENCOUNTERS);
const ahead = scratchPoint();
const right = scratchPoint();
const left = scratchPoint();

/** Turns the wanted velocity by the least angle that clears all who stand in the way. False if it does not turn. */
export function detour(world: ObstacleSpace, agent: number, met: Encounters, permitted: HalfPlanes): boolean {
  if (!met.seesStanding) return false;
  const { Velocity } = world;
  const { wantedX, wantedY, radius: maxSpeed } = permitted;
  const slow = STANDING * maxSpeed;
  let count = 0;
  for (let index = 0; index < met.count; index++) {
    const encounter = met.list[index];
    const { other, distance, room } = encounter;
    const vx = Velocity.x[other];
    const vy = Velocity.y[other];
    if (vx * vx + vy * vy > slow * slow || distance - room > maxSpeed * met.lookAhead) continue;
    if (distance > 0 && !isHeldUp(world, other) && isInTheWay(world, agent, encounter))
      standing[count++] = index;
  }
  if (count === 0) return false;
  const speed = Math.sqrt(wantedX * wantedX + wantedY * wantedY);
  if (speed === 0) return false;
  ahead.x = wantedX / speed;
  ahead.y = wantedY / speed;

  const isRightOpen = turnClear(world, agent, met, count, 1);
  if (right.x === ahead.x && right.y === ahead.y) return false;
  const isLeftOpen = turnClear(world, agent, met, count, -1);
  if (!isRightOpen && !isLeftOpen) return false;
  const leftIsShorter = (left.x - right.x) * ahead.x + (left.y - right.y) * ahead.y > GRAZING;
  const way = !isRightOpen || (isLeftOpen && leftIsShorter) ? left : right;
  permitted.wantedX = way.x * speed;
  permitted.wantedY = way.y * speed;
  return true;
}

/** One that wants to move will not stand for long, and going round it only tangles a jam. */
function isHeldUp(world: Space, agent: number): boolean {
  const { Intent, Mass, Limits, settings } = world;
  const stepToTopSpeed = (topSpeeds(world)[agent] * Mass.value[agent]) / settings.world.dt;
  const idle = IDLE * Math.min(Limits.maxForce[agent], stepToTopSpeed);
  const { forceX, forceY } = Intent;
  return forceX[agent] * forceX[agent] + forceY[agent] * forceY[agent] > idle * idle;
}

/** Sets `right` (side 1) or `left` (-1) to the first clear direction. False if that is backward or into an obstacle. */
function turnClear(
  world: ObstacleSpace,
  agent: number,
  met: Encounters,
  count: number,
  side: number,
): boolean {
  const way = side > 0 ? right : left;
  way.x = ahead.x;
  way.y = ahead.y;
  let last = -1;
  for (let item = 0, turns = 0; item < count; item++) {
    const index = standing[item];
    const { dx, dy, distance } = met.list[index];
    const room = Math.min(met.list[index].room, distance);
    const squared = distance * distance;
    const leg = Math.sqrt(squared - room * room);
    if (way.x * dx + way.y * dy <= leg + GRAZING * distance) continue;
    way.x = (dx * leg - side * dy * room) / squared;
    way.y = (dy * leg + side * dx * room) / squared;
    if (side * (ahead.x * way.y - ahead.y * way.x) < 0 || ++turns > count) return false;
    last = index;
    // The new direction may point at one that the old one missed.
    item = -1;
  }
  if (last < 0 || world.obstacles.count === 0) return true;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  probe.startAtAgent(world.Position, agent);
  probe.directionX = way.x;
  probe.directionY = way.y;
  probe.range = met.list[last].distance;
  probe.padding = world.Body.radius[agent];
  return !nearby.isBlocked(world.obstacles);
}

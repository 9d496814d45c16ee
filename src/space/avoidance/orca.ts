/** Which velocities keep an agent clear of its neighbors. */

import type { HalfPlanes } from "../../math/half-planes.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import type { Encounters } from "./encounters.ts";

/** Bodies that overlap part over this many steps. */
export const PARTING_STEPS = 4;
export const MAX_OBSTACLES = 4;

/**
 * Gives each encounter its half-plane of permitted velocities. The relative velocities that end in a collision
 * within `lookAhead` form a cone toward the other, with its tip rounded off. The half-plane is bounded by a tangent
 * to that shape, moved so that each of the two makes half of the change, or takes half of the slack.
 */
export function permitVelocities(world: Space, agent: number, met: Encounters, permitted: HalfPlanes): void {
  const { Velocity, Intent, Id } = world;
  const { dt } = world.settings.world;
  const perHorizon = 1 / Math.max(met.lookAhead, dt);
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  permitted.count = met.count;
  for (let index = 0; index < met.count; index++) {
    const { other, dx, dy, distance, room } = met.list[index];
    const otherVx = Velocity.x[other];
    const otherVy = Velocity.y[other];
    const relativeX = vx - otherVx;
    const relativeY = vy - otherVy;
    // The tangent is normal · relative velocity = offset.
    let normalX: number;
    let normalY: number;
    let offset = 0;
    if (distance <= room) {
      normalX = distance > 0 ? -dx / distance : Math.sign(Id.value[agent] - Id.value[other]);
      normalY = distance > 0 ? -dy / distance : 0;
      offset = (room - distance) / (PARTING_STEPS * dt);
    } else {
      // From the center of the rounded tip.
      const outX = relativeX - dx * perHorizon;
      const outY = relativeY - dy * perHorizon;
      const outSquared = outX * outX + outY * outY;
      const toward = outX * dx + outY * dy;
      const tip = room * perHorizon;
      const isNearestTip = -toward * Math.abs(toward) > room * room * outSquared;
      // The tip would have two that meet head-on brake to a stop, where a side of the cone has them pass.
      const mustPass = isNearestTip && outSquared < tip * tip && vx * otherVx + vy * otherVy < 0;
      if (isNearestTip && !mustPass) {
        const out = Math.sqrt(outSquared);
        normalX = outX / out;
        normalY = outY / out;
        offset = (normalX * dx + normalY * dy) * perHorizon + tip;
      } else {
        // Dead center, both keep right.
        const side = 2 * Number(dx * relativeY - dy * relativeX >= 0) - 1;
        const squared = distance * distance;
        const leg = side * Math.sqrt(squared - room * room);
        normalX = (-dx * room - dy * leg) / squared;
        normalY = (dx * leg - dy * room) / squared;
      }
    }
    const share = 1 - Intent.avoids[other] / 2;
    const change = offset - normalX * relativeX - normalY * relativeY;
    const plane = permitted.list[index];
    plane.normalX = normalX;
    plane.normalY = normalY;
    plane.bound = normalX * vx + normalY * vy + share * change;
  }
}

/** Adds a half-plane for each obstacle that it all but touches, so that it does not count on giving way into one. */
export function keepOffObstacles(world: ObstacleSpace, agent: number, permitted: HalfPlanes): void {
  if (world.obstacles.count === 0) return;
  const { dt } = world.settings.world;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  probe.startAtAgent(world.Position, agent);
  probe.padding = world.Body.radius[agent] + 2 * world.obstacles.skin;
  probe.range = permitted.radius * dt;
  probe.gatherAround(world.obstacles);
  const { list } = permitted;
  let count = 0;
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    if (nearby.gap >= probe.range) continue;
    const bound = -Math.max(nearby.gap, 0) / dt;
    // Edges that meet give the same half-plane. With no room left, the loosest gives way.
    let place = count < MAX_OBSTACLES ? -1 : 0;
    for (let plane = 0; plane < count; plane++) {
      if (list[plane].normalX === nearby.normalX && list[plane].normalY === nearby.normalY) {
        place = plane;
        break;
      }
      if (place >= 0 && list[plane].bound < list[place].bound) place = plane;
    }
    if (place < 0) {
      permitted.openFirst();
      place = 0;
      count++;
    } else if (list[place].bound >= bound) continue;
    list[place].normalX = nearby.normalX;
    list[place].normalY = nearby.normalY;
    list[place].bound = bound;
  }
}

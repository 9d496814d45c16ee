import { has } from "../../ecs/component.ts";
import { length, nearestAlong, shortest } from "../../math/plane.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import { TargetFinder } from "./target-index.ts";

/** Whether an agent has got to its target, asked after `find`. Make one and reuse it. */
export class Arrival extends TargetFinder {
  /** How near counts as there. Unless the target says, the body covers it, or would in one more step. */
  radiusFor(world: Space<"targets">, agent: number): number {
    const target = this.entity(world, agent);
    if (has(world.ArrivalRadius, target)) return world.ArrivalRadius.within[target];
    const { Body, settings } = world;
    return Math.max(Body.radius[agent], topSpeeds(world)[agent] * settings.world.dt);
  }

  isHidden(world: ObstacleSpace, agent: number): boolean {
    const { Position, obstacles } = world;
    const nearby = nearbyOf(world);
    const { probe } = nearby;

    probe.startAtAgent(Position, agent);
    probe.aim(this.dx, this.dy);
    probe.padding = obstacles.skin;
    return nearby.isBlocked(obstacles);
  }

  /** Whether this step's move began outside the radius and came within it. */
  hasJustCome(world: Space<"previous">, agent: number, radius: number): boolean {
    const { Position, Previous, rules } = world;
    const backX = shortest(Previous.x[agent] - Position.x[agent], rules.periodX);
    const backY = shortest(Previous.y[agent] - Position.y[agent], rules.periodY);
    if (length(this.dx - backX, this.dy - backY) < radius) return false;
    const along = nearestAlong(-this.dx, -this.dy, backX, backY);
    return length(along * backX - this.dx, along * backY - this.dy) < radius;
  }
}

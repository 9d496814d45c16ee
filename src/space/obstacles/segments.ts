import type { ObstacleSpace, Space } from "../space.ts";
import { nearbyOf } from "./nearby.ts";

/** Whether the agent's body would hit an obstacle on the straight line from where the step began. */
export function isMoveBlocked(world: Space<"obstacles" | "previous">, agent: number): boolean {
  if (world.obstacles.count === 0) return false;
  const nearby = nearbyOf(world);
  nearby.probe.aimAlongMove(world, agent);
  return nearby.isBlocked(world.obstacles);
}

/** Whether the line from a point to an offset from it touches an obstacle. */
export function isLineBlocked(world: ObstacleSpace, x: number, y: number, dx: number, dy: number): boolean {
  const { obstacles } = world;
  if (obstacles.count === 0) return false;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  probe.x = x;
  probe.y = y;
  probe.aim(dx, dy);
  // Less than any body keeps clear, and enough to seal the joint of two walls that have no thickness.
  probe.padding = obstacles.skin / 2;
  return nearby.isBlocked(obstacles) || nearby.enclosing >= 0;
}

export function isOutside({ settings }: Space, x: number, y: number): boolean {
  return x < 0 || y < 0 || x > settings.world.width || y > settings.world.height;
}

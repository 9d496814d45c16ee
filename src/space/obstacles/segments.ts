import type { Space } from "../space.ts";
import { Nearby } from "./nearby.ts";
import type { ObstacleIndex } from "./obstacle-index.ts";
import { Probe } from "./probe.ts";

const probe = new Probe();
const nearby = new Nearby(probe);

/** Whether the agent's body would hit an obstacle on the straight line from where the step began. */
export function isMoveBlocked(world: Space, agent: number): boolean {
  if (world.obstacles.count === 0) return false;
  probe.aimAlongMove(world, agent);
  return nearby.isBlocked(world.obstacles);
}

/** Whether the line from a point to an offset from it touches an obstacle. */
export function isLineBlocked(
  obstacles: ObstacleIndex,
  x: number,
  y: number,
  dx: number,
  dy: number,
): boolean {
  if (obstacles.count === 0) return false;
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

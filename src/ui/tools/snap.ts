/** Where a point that is being placed comes to lie. */

import { entitiesById } from "../../ecs/by-id.ts";
import { clamp, length, type Point } from "../../math/plane.ts";
import { outlineOf } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";

export function snapToWall({ world, view }: Sandbox, point: Point, exceptId?: number): Point {
  for (const obstacle of entitiesById(world, "obstacles").entities) {
    if (world.Id.value[obstacle] === exceptId) continue;
    const { points, rings = [points] } = outlineOf(world, "obstacles", obstacle);
    const near = rings.flat().find(([x, y]) => length(x - point.x, y - point.y) * view.camera.zoom < 12);
    if (near) return { x: near[0], y: near[1] };
  }
  return point;
}

/** On another obstacle's corner if one is near, and else on a round number a few pixels apart. */
export function snapped(sandbox: Sandbox, point: Point): Point {
  const corner = snapToWall(sandbox, point);
  const digits = clamp(Math.floor(Math.log10(sandbox.view.camera.zoom) + 0.3), 0, 20);
  return corner === point
    ? { x: Number(point.x.toFixed(digits)), y: Number(point.y.toFixed(digits)) }
    : corner;
}

import { entitiesById } from "../ecs/by-id.ts";
import { has } from "../ecs/component.ts";
import { boundsOf, type Ring } from "../math/polygon.ts";
import { CAPSULE, imagesAlong } from "../space/grid/capsule-grid.ts";
import { DOOR, EDGE, isOpenDoor, listCapsules, ringsOfObstacle } from "../space/obstacles/list-capsules.ts";
import type { MainWorld } from "../world/world.ts";
import { STAGE } from "./colors.ts";
import { type Pen, triangulate } from "./marks.ts";

/** Circles, walls, polygons and doors. */

/** By a polygon's list of corners, which is replaced and never changed. */
const triangulations = new WeakMap<object, { holes: unknown; triangles: number[][] }>();

/** Calls `draw` with the pen moved to wherever a wrapping world shows an outline. */
export function atEachImage(pen: Pen, { rules }: MainWorld, outline: Ring, draw: () => void): void {
  const { x, y, width, height } = boundsOf(outline);
  for (const top of imagesAlong(y, height, 0, rules.periodY)) {
    for (const left of imagesAlong(x, width, 0, rules.periodX)) {
      pen.at(left - x, top - y);
      draw();
    }
  }
  pen.at(0, 0);
}

const INSIDE_TINT = 0.24;

/** What `upper` draws covers what `lower` does, and so a polygon hides the walls that run into it. */
export function drawObstacles(lower: Pen, upper: Pen, world: MainWorld): void {
  const { capsules, roles, isOpen } = listCapsules(world);
  // All the rims and then all the insides, so that obstacles that overlap read as one shape.
  for (const isRim of [true, false]) {
    for (const [index, role] of roles.entries()) {
      const [x, y, extentX, extentY, radius] = capsules.slice(index * CAPSULE, (index + 1) * CAPSULE);
      const ends = [x, y, x + extentX, y + extentY] as const;
      const color = role & DOOR ? STAGE.door : STAGE.obstacle;
      if (isOpen[index]) {
        if (isRim) lower.ink(color, 0.3).capsule(...ends, radius, 0.1, 0.6);
      } else if (role & EDGE && radius === 0) {
        if (isRim) upper.ink(color).line(...ends, 1.4);
      } else if (isRim) lower.ink(color).capsule(...ends, radius, 1);
      else lower.tint(color, INSIDE_TINT).inside(...ends, radius);
    }
  }

  for (const obstacle of entitiesById(world, "obstacles").entities) {
    const rings = ringsOfObstacle(world, obstacle);
    if (!rings || isOpenDoor(world, obstacle)) continue;
    const [points = [], holes] = [world.Polygon.points[obstacle], world.Polygon.holes[obstacle]];
    let known = triangulations.get(points);
    if (!known || known.holes !== holes) known = { holes, triangles: triangulate(rings) };
    triangulations.set(points, known);
    upper.tint(has(world.Door, obstacle) ? STAGE.door : STAGE.obstacle, INSIDE_TINT);
    atEachImage(upper, world, rings[0], () => upper.fill(rings, known.triangles));
  }
}

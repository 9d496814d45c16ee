/**
 * The points at which a route can bend: the corners of a polygon drawn tightly around each circle of the outline.
 * The polygon gets a side wherever a corner could shut a narrow gap or a concave corner, so what a body fits through stays open.
 */

import { length, type Point } from "../../math/plane.ts";
import { cosTurns, roughAngle, sinTurns } from "../../math/trigonometry.ts";
import { CAPSULE } from "../grid/capsule-grid.ts";
import { capsulesNear, type InflatedObstacles, Line, wrapIntoWorld } from "./inflated-obstacles.ts";
import type { Circle } from "./outline.ts";

/** A corner is its place, then the outward normals of the sides before and after it. */
export const CORNER_OFFSETS = { X: 0, Y: 1, BEFORE_X: 2, BEFORE_Y: 3, AFTER_X: 4, AFTER_Y: 5 } as const;
export const CORNER = 6;

/** Radians. Sides that differ by less than this are one. */
const SAME_SIDE = 1e-5;

const line = new Line();

export function findCorners(inflated: InflatedObstacles, circles: readonly Circle[]): number[] {
  const corners: number[] = [];
  for (const circle of circles) {
    const { x, y, radius } = circle;
    // A corner stands out by 8%, 2% or 0.5% of the radius.
    const sides = radius <= 4 * inflated.minLength ? 8 : radius <= 50 * inflated.minLength ? 16 : 32;
    const outer = radius / cosTurns(0.5 / sides);
    const near = [...new Set(capsulesNear(inflated, circle, outer))];
    const normals = normalsOf(inflated, circle, near, sides);
    for (const [index, before] of normals.entries()) {
      const after = normals[(index + 1) % normals.length];
      if (
        near.some(
          (capsule) => !inflated.isOpen[capsule] && covers(inflated, capsule, circle, [before, after]),
        )
      )
        continue;
      const scale = radius / (1 + before.x * after.x + before.y * after.y);
      const corner = { x: x + scale * (before.x + after.x), y: y + scale * (before.y + after.y) };
      // Beyond a wrapping edge, it is the corner of another image of the obstacle.
      line.startAt(wrapIntoWorld(inflated, corner));
      if (line.startsFree(inflated)) corners.push(line.x, line.y, before.x, before.y, after.x, after.y);
    }
  }
  return corners;
}

function unit(x: number, y: number): Point {
  return { x: x / length(x, y), y: y / length(x, y) };
}

/** In order of angle. */
function normalsOf(inflated: InflatedObstacles, circle: Circle, near: number[], sides: number): Point[] {
  const outer = circle.radius / cosTurns(0.5 / sides);
  const normals = Array.from({ length: sides }, (_, side) =>
    unit(cosTurns(side / sides), sinTurns(side / sides)),
  );
  for (const concave of circle.concaveCorners) normals.push(unit(concave.x - circle.x, concave.y - circle.y));
  line.startAt(circle);
  for (const capsule of near) {
    line.measure(inflated, capsule);
    if (line.gap >= circle.radius && line.gap <= outer) normals.push(unit(-line.awayX, -line.awayY));
  }
  normals.sort((first, second) => roughAngle(first.x, first.y) - roughAngle(second.x, second.y));
  return normals.filter(({ x, y }, index) => {
    const next = normals[(index + 1) % normals.length];
    return Math.abs(x * next.y - y * next.x) > SAME_SIDE;
  });
}

/** Whether the arc between two normals lies between a wall's sides, as at a straight joint. No route bends there. */
function covers({ grid, margin }: InflatedObstacles, capsule: number, circle: Circle, arc: Point[]): boolean {
  const [x, y, dx, dy, radius] = grid.capsules.subarray(capsule * CAPSULE, (capsule + 1) * CAPSULE);
  const extent = length(dx, dy);
  const isWithin = (normal: Point): boolean => {
    const offsetX = circle.x + circle.radius * normal.x - x;
    const offsetY = circle.y + circle.radius * normal.y - y;
    const along = (offsetX * dx + offsetY * dy) / extent;
    const aside = (offsetY * dx - offsetX * dy) / extent;
    return along >= -margin / 2 && along <= extent + margin / 2 && Math.abs(aside) <= radius + 1.1 * margin;
  };
  return arc.every(isWithin);
}

/** All that routes need to know of the obstacles, for one size of body: the corners, and the legs between them. */
import { sharedCopy } from "../../ecs/arena.ts";
import { withCommas } from "../../ecs/errors.ts";
import { length } from "../../math/plane.ts";
import { countingSort } from "../grid/counting-sort.ts";
import type { ObstacleIndex } from "../obstacles/obstacle-index.ts";
import type { ObstacleSpace } from "../space.ts";
import { checkBudget, MAX_LINKS, MAX_OBSTACLES } from "./budget.ts";
import { CORNER, CORNER_OFFSETS, findCorners } from "./corners.ts";
import {
  cornerIn,
  entryOf,
  HOME,
  type InflatedObstacles,
  imageIn,
  inflateObstacles,
  Line,
  shiftX,
  shiftY,
} from "./inflated-obstacles.ts";
import { traceOutline } from "./outline.ts";
import { cellAt, findVisibleCorners, type VisibleCorners } from "./visible-corners.ts";

const { X, Y, BEFORE_X, BEFORE_Y, AFTER_X, AFTER_Y } = CORNER_OFFSETS;

/** A stretch of the outline is x, y, dx, dy and a radius: a side, a circle, or with neither a concave corner. */
export const STRETCH = 5;

export interface VisibilityGraph {
  /** What it was built for. */
  readonly obstacles: ObstacleIndex;
  readonly radius: number;
  readonly inflated: InflatedObstacles;
  readonly corners: Float64Array;
  readonly visibleCorners: VisibleCorners;
  /** Corner c is joined to `links[linkStart[c]]` up to `links[linkStart[c + 1]]`, numbered as in `VisibleCorners`. */
  readonly linkStart: Int32Array;
  readonly links: Int32Array;
  /** The nearest place to a target that cannot be reached is somewhere on these. */
  readonly stretches: Float64Array;
}

const line = new Line();

export function buildVisibilityGraph(world: ObstacleSpace, radius: number): VisibilityGraph {
  const { obstacles } = world;
  checkBudget(obstacles.count, MAX_OBSTACLES, `there are more than ${withCommas(MAX_OBSTACLES)} obstacles`);
  const inflated = inflateObstacles(world, radius);
  const { circles, sides, concaveCorners } = traceOutline(inflated);
  const corners = findCorners(inflated, circles);
  const visibleCorners = findVisibleCorners(inflated, corners);
  const stretches = sharedCopy(Float64Array, [
    ...circles.flatMap((circle) => [circle.x, circle.y, 0, 0, circle.radius]),
    ...sides.flatMap(({ x, y, dx, dy }) => [x, y, dx, dy, 0]),
    ...concaveCorners.flatMap(({ x, y }) => [x, y, 0, 0, 0]),
  ]);
  const { linkStart, links } = linkCorners(inflated, corners, visibleCorners);
  return { obstacles, radius, inflated, corners, visibleCorners, linkStart, links, stretches };
}

/** What a field on this graph costs, in the units of `MAX_FIELD_UNITS`. */
export function sizeOf({ corners, stretches, links }: VisibilityGraph): number {
  return corners.length / CORNER + stretches.length / STRETCH + links.length / 50;
}

/** A shortest route only ever grazes a polygon, so only the legs that graze both of theirs are kept. */
function linkCorners(
  inflated: InflatedObstacles,
  corners: Float64Array,
  visibleCorners: VisibleCorners,
): Pick<VisibilityGraph, "linkStart" | "links"> {
  const count = corners.length / CORNER;
  const pairs: number[] = [];
  for (let corner = 0; corner < count; corner++) {
    line.x = corners[corner * CORNER + X];
    line.y = corners[corner * CORNER + Y];
    const cell = cellAt(visibleCorners, line.x, line.y);
    for (let entry = visibleCorners.cellStart[cell]; entry < visibleCorners.cellStart[cell + 1]; entry++) {
      const link = visibleCorners.entries[entry];
      if (link <= entryOf(corner, HOME)) continue;
      const other = cornerIn(link);
      line.dx = corners[other * CORNER + X] + shiftX(inflated, imageIn(link)) - line.x;
      line.dy = corners[other * CORNER + Y] + shiftY(inflated, imageIn(link)) - line.y;
      if (!isTangent(corners, corner) || !isTangent(corners, other) || !line.isClear(inflated)) continue;
      checkBudget(pairs.push(corner, link), MAX_LINKS);
    }
  }
  const [linkStart, links] = countingSort(count, (add) => {
    for (let at = 0; at < pairs.length; at += 2) {
      const link = pairs[at + 1];
      add(pairs[at], link);
      add(cornerIn(link), entryOf(pairs[at], 2 * HOME - imageIn(link)));
    }
  });
  return { linkStart, links };
}

/** Radians. A leg along a polygon's own side must count, whatever the rounding. */
const ALONG = 1e-5;

/** Whether `line` has the corner's whole polygon to one side of it. */
function isTangent(corners: Float64Array, corner: number): boolean {
  const at = corner * CORNER;
  const before = line.dx * corners[at + BEFORE_X] + line.dy * corners[at + BEFORE_Y];
  const after = line.dx * corners[at + AFTER_X] + line.dy * corners[at + AFTER_Y];
  return before * after < 0 || Math.min(Math.abs(before), Math.abs(after)) < ALONG * length(line.dx, line.dy);
}

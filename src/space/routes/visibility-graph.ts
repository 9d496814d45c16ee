/** All that routes need to know of the obstacles, for one size of body: the corners, and the legs between them. */

import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { withCommas } from "../../ecs/errors.ts";
import { length } from "../../math/plane.ts";
import { countingSort } from "../grid/counting-sort.ts";
import type { ObstacleIndex } from "../obstacles/obstacle-index.ts";
import type { ObstacleSpace } from "../space.ts";
import type { SpeedMap } from "../zones/zone-index.ts";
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
  withDoors,
} from "./inflated-obstacles.ts";
import { traceOutline } from "./outline.ts";
import { cellAt, findVisibleCorners, type VisibleCorners } from "./visible-corners.ts";
import { findZoneNodes } from "./zone-nodes.ts";

const { X, Y, BEFORE_X, BEFORE_Y, AFTER_X, AFTER_Y } = CORNER_OFFSETS;

/** A stretch of the outline is x, y, dx, dy and a radius: a side, a circle, or with neither a concave corner. */
export const STRETCH = 5;

type Lists = ReturnType<typeof countingSort>;
type Links = Pick<
  VisibilityGraph,
  "linkStart" | "links" | "linkCosts" | "linkDoors" | "cornerDoors" | "doorSets"
>;

export interface VisibilityGraph {
  /** What it was built for, with the doors as they were then. */
  readonly obstacles: ObstacleIndex;
  readonly radius: number;
  readonly speeds: SpeedMap;
  readonly inflated: InflatedObstacles;
  readonly corners: Float64Array;
  readonly visibleCorners: VisibleCorners;
  /** Corner c is joined to `links[linkStart[c]]` up to `links[linkStart[c + 1]]`, numbered as in `VisibleCorners`. */
  readonly linkStart: Int32Array;
  readonly links: Int32Array;
  /** A cost is the length of even ground that takes as long. */
  readonly linkCosts: Float64Array;
  /** By link and by corner: the number of the set of doors that cover it. Set 0 is empty. */
  readonly linkDoors: Int32Array;
  readonly cornerDoors: Int32Array;
  /** By set: its capsules, and 1 if any of them is shut. */
  readonly doorSets: Lists;
  readonly isShut: Uint8Array;
  /** Pairs of x and y. With the corners, they put a point in every enclosure of a world that does not wrap. */
  readonly concaveCorners: Float64Array;
  /** The nearest place to a target that cannot be reached is somewhere on these. */
  readonly stretches: Float64Array;
}

const line = new Line();

export function buildVisibilityGraph(
  world: ObstacleSpace,
  radius: number,
  speeds: SpeedMap,
): VisibilityGraph {
  const { obstacles } = world;
  checkBudget(
    obstacles.count,
    MAX_OBSTACLES,
    `there are more than ${withCommas(MAX_OBSTACLES)} obstacles and edges`,
  );
  const inflated = inflateObstacles(world, radius);
  const { circles, sides, concaveCorners } = traceOutline(inflated);
  const corners = sharedCopy(
    Float64Array,
    findCorners(inflated, circles).concat(findZoneNodes(inflated, speeds)),
  );
  const visibleCorners = findVisibleCorners(inflated, corners);
  const stretches = sharedCopy(Float64Array, [
    ...circles.flatMap((circle) => [circle.x, circle.y, 0, 0, circle.radius]),
    ...sides.flatMap(({ x, y, dx, dy }) => [x, y, dx, dy, 0]),
    ...concaveCorners.flatMap(({ x, y }) => [x, y, 0, 0, 0]),
  ]);
  const links = linkCorners(inflated, corners, visibleCorners, speeds);
  const pairs = sharedCopy(
    Float64Array,
    concaveCorners.flatMap(({ x, y }) => [x, y]),
  );
  return setDoors(
    { radius, speeds, inflated, corners, visibleCorners, ...links, stretches, concaveCorners: pairs },
    obstacles,
  );
}

/** The same graph for obstacles that differ only in which doors are open. */
export function setDoors(
  graph: Omit<VisibilityGraph, "obstacles" | "isShut">,
  obstacles: ObstacleIndex,
): VisibilityGraph {
  const inflated = withDoors(graph.inflated, obstacles);
  const [starts, capsules] = graph.doorSets;
  const isShut = new Uint8Array(starts.length - 1);
  for (let set = 0; set < isShut.length; set++)
    for (let at = starts[set]; at < starts[set + 1]; at++) isShut[set] |= 1 - inflated.isOpen[capsules[at]];
  return { ...graph, obstacles, inflated, isShut };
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
  speeds: SpeedMap,
): Links {
  const count = corners.length / CORNER;
  const sets = new Map<string, { number: number; capsules: number[] }>([["", { number: 0, capsules: [] }]]);
  const doors: number[] = [];
  const numberDoors = (): number => {
    if (doors.length === 0) return 0;
    const capsules = [...new Set(doors.splice(0))].sort((first, second) => first - second);
    const set = sets.get(capsules.join()) ?? { number: sets.size, capsules };
    sets.set(capsules.join(), set);
    return set.number;
  };
  line.doors = doors;
  const cornerDoors = new Int32Array(allocateBuffer(4 * count));
  /** By leg: its corner and the entry of the other, its cost, and its doors. */
  const legs = {
    corners: [] as number[],
    entries: [] as number[],
    costs: [] as number[],
    doors: [] as number[],
  };
  for (let corner = 0; corner < count; corner++) {
    line.x = corners[corner * CORNER + X];
    line.y = corners[corner * CORNER + Y];
    doors.length = 0;
    line.startsFree(inflated);
    cornerDoors[corner] = numberDoors();
    const cell = cellAt(visibleCorners, line.x, line.y);
    for (let entry = visibleCorners.cellStart[cell]; entry < visibleCorners.cellStart[cell + 1]; entry++) {
      const link = visibleCorners.entries[entry];
      if (link <= entryOf(corner, HOME)) continue;
      const other = cornerIn(link);
      line.dx = corners[other * CORNER + X] + shiftX(inflated, imageIn(link)) - line.x;
      line.dy = corners[other * CORNER + Y] + shiftY(inflated, imageIn(link)) - line.y;
      if (!isTangent(corners, corner) || !isTangent(corners, other)) continue;
      doors.length = 0;
      if (!line.isClear(inflated)) continue;
      checkBudget(2 * legs.corners.push(corner), MAX_LINKS);
      legs.entries.push(link);
      line.weigh(speeds);
      legs.costs.push(line.legCost);
      legs.doors.push(numberDoors());
    }
  }
  // Each leg is listed at both its ends: as twice its number, and as one more.
  const [linkStart, ends] = countingSort(count, (add) => {
    for (let leg = 0; leg < legs.corners.length; leg++) {
      add(legs.corners[leg], 2 * leg);
      add(cornerIn(legs.entries[leg]), 2 * leg + 1);
    }
  });
  const entryAt = (end: number): number =>
    end % 2 === 0
      ? legs.entries[end >> 1]
      : entryOf(legs.corners[end >> 1], 2 * HOME - imageIn(legs.entries[end >> 1]));
  const linkCosts = new Float64Array(allocateBuffer(8 * ends.length));
  for (let link = 0; link < ends.length; link++) linkCosts[link] = legs.costs[ends[link] >> 1];
  const doorSets = countingSort(sets.size, (add) => {
    for (const { number, capsules } of sets.values()) for (const capsule of capsules) add(number, capsule);
  });
  const linkDoors = sharedCopy(
    Int32Array,
    ends.map((end) => legs.doors[end >> 1]),
  );
  return {
    linkStart,
    links: sharedCopy(Int32Array, ends.map(entryAt)),
    linkCosts,
    linkDoors,
    cornerDoors,
    doorSets,
  };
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

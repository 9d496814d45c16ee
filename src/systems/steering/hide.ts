import { lengthParameter } from "../../ecs/parameters.ts";
import { PREDATORS } from "../../kernel/formulas.ts";
import { length, type Point, scratchPoint } from "../../math/plane.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../../space/grid/capsule-grid.ts";
import { type Nearby, nearbyOf } from "../../space/obstacles/nearby.ts";
import { isInPolygon, type ObstacleIndex } from "../../space/obstacles/obstacle-index.ts";
import type { Probe } from "../../space/obstacles/probe.ts";
import { behavior } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import { arriveAt, offsetBetween, scratchTarget } from "../../world/maneuvers.ts";
import type { World } from "../../world/world.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** How wide it goes round an obstacle, in paddings. */
const PASSING_WIDTH = 1.5;

const threat = scratchPoint();
const spot = scratchPoint();
const corners = [scratchPoint(), scratchPoint()];
const hidingSpot = scratchTarget();

export const hide = behavior({
  name: "hide",
  summary: "Puts an obstacle between itself and the nearest predator.",
  method:
    "Behind the middle of each obstacle within `range`, as seen from the predator, lies a refuge `distance` from the " +
    "surface. The agent takes up the nearest, going around whatever is in the way. With none in range it runs.",
  weight: 8,
  parameters: {
    distance: lengthParameter(12, 80, "The gap between its body and its cover."),
    range: lengthParameter(300, 800, "How far off it looks for cover."),
  },
  needs: ["neighbors", "obstacles"],
  reads: () => PREDATORS,
  steer(world, agent, tuning, force) {
    const { predators } = world.Neighborhood;
    if (predators.count[agent] === 0) return;
    offsetBetween(world, agent, predators.nearest[agent] | 0, threat);
    const nearby = nearbyOf(world);
    const { probe } = nearby;
    probe.startAtAgent(world.Position, agent);
    probe.range = tuning.range;
    probe.padding = world.Body.radius[agent] + tuning.distance;
    probe.gatherAround(world.obstacles);
    if (!findHidingSpot(world.obstacles, nearby)) return force.steer(-threat.x, -threat.y);
    probe.padding -= tuning.distance / 2;
    if (!goAround(world, nearby, force)) arriveAt(world, agent, hidingSpot, tuning, force);
  },
});

function findHidingSpot(obstacles: ObstacleIndex, nearby: Nearby): boolean {
  const { probe } = nearby;
  const { capsules } = probe;
  let least = Infinity;
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    if (nearby.gap >= probe.range) continue;
    const at = item * CAPSULE;
    const extentX = capsules[at + EXTENT_X];
    const extentY = capsules[at + EXTENT_Y];
    const middleX = capsules[at + X] + extentX / 2;
    const middleY = capsules[at + Y] + extentY / 2;
    const awayX = middleX - threat.x;
    const awayY = middleY - threat.y;
    const away = length(awayX, awayY);
    if (away === 0) continue;
    // A wall seen at a slant is deeper than its radius, but no deeper than its half-length more.
    const extent = length(extentX, extentY);
    const squareness = extent > 0 ? Math.abs(awayX * extentY - awayY * extentX) / (away * extent) : 1;
    const radius = capsules[at + RADIUS] + probe.padding;
    const depth = Math.min(radius / (squareness + 1e-300), radius + extent / 2);
    const x = middleX + (awayX * depth) / away;
    const y = middleY + (awayY * depth) / away;
    if (x * x + y * y >= least) continue;
    if (probe.isEdge(obstacles, item) && awayX * extentY - awayY * extentX <= 0) continue;
    spot.x = probe.x + x;
    spot.y = probe.y + y;
    if (isInPolygon(obstacles, spot)) continue;
    least = x * x + y * y;
    hidingSpot.offset.x = x;
    hidingSpot.offset.y = y;
  }
  return least < Infinity;
}

/** If an obstacle lies between the agent and its refuge, steers past the nearer end of it. */
function goAround(world: World<"obstacles">, nearby: Nearby, force: Force): boolean {
  const { probe } = nearby;
  const { x, y } = hidingSpot.offset;
  if (length(x, y) === 0) return false;
  const gathered = probe.range;
  probe.aim(x, y);
  // The middle of a long wall may lie beyond the range in which the wall was found.
  if (probe.range > gathered) probe.gatherAlong(world.obstacles);
  const obstacle = nearby.cast();
  if (obstacle < 0) return false;
  force.notes?.point(x, y);
  if (probe.isEdge(world.obstacles, obstacle)) return goAroundPolygon(probe, obstacle, force);
  const { capsules } = probe;
  const at = obstacle * CAPSULE;
  const startX = capsules[at + X];
  const startY = capsules[at + Y];
  const extentX = capsules[at + EXTENT_X];
  const extentY = capsules[at + EXTENT_Y];
  const startIsNearer = length(startX, startY) < length(startX + extentX, startY + extentY);
  const endX = startX + (startIsNearer ? 0 : extentX);
  const endY = startY + (startIsNearer ? 0 : extentY);
  // A circle is passed on the side nearer the refuge. A wall's end is rounded toward the refuge's side of the wall.
  const spotSide = (x - endX) * extentY - (y - endY) * extentX;
  const side = probe.isWall(obstacle) ? (startIsNearer ? -spotSide : spotSide) : endX * y - endY * x;
  spot.x = endX;
  spot.y = endY;
  return pass(spot, capsules[at + RADIUS] + PASSING_WIDTH * probe.padding, side, force);
}

/** Follows the edges that face the agent to both their ends, and passes the end that makes the shorter way. */
function goAroundPolygon(probe: Probe, edge: number, force: Force): boolean {
  const { capsules, count } = probe;
  const cornerOf = (item: number, end: number, axis: number): number =>
    capsules[item * CAPSULE + X + axis] + end * capsules[item * CAPSULE + EXTENT_X + axis];
  const ways = corners.map((corner, end) => {
    for (let last = edge, turns = 0; last >= 0 && turns < count; turns++) {
      corner.x = cornerOf(last, end, 0);
      corner.y = cornerOf(last, end, 1);
      for (last = count - 1; last >= 0; last--) {
        const apart = length(cornerOf(last, 1 - end, 0) - corner.x, cornerOf(last, 1 - end, 1) - corner.y);
        const isFacing =
          cornerOf(last, 0, 0) * cornerOf(last, 1, 1) < cornerOf(last, 0, 1) * cornerOf(last, 1, 0);
        if (isFacing && apart <= 1e-9 * probe.range) break;
      }
    }
    return (
      length(corner.x, corner.y) + length(hidingSpot.offset.x - corner.x, hidingSpot.offset.y - corner.y)
    );
  });
  const end = ways[0] < ways[1] ? 0 : 1;
  return pass(
    corners[end],
    capsules[edge * CAPSULE + RADIUS] + PASSING_WIDTH * probe.padding,
    1 - 2 * end,
    force,
  );
}

/** Steers along the tangent to a circle about a corner, which it leaves on its left if `side` is 0 or more. */
function pass({ x, y }: Point, width: number, side: number, force: Force): true {
  const sin = Math.min(width / (length(x, y) + 1e-300), 1) * (side < 0 ? -1 : 1);
  const cos = Math.sqrt(1 - sin * sin);
  force.steer(x * cos - y * sin, x * sin + y * cos);
  return true;
}

import { lengthParameter } from "../../ecs/parameters.ts";
import { PREDATORS } from "../../kernel/formulas.ts";
import { length, scratchPoint } from "../../math/plane.ts";
import { type Nearby, nearbyOf } from "../../space/obstacles/nearby.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../../space/obstacles/obstacle-index.ts";
import { behavior } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import { arriveAt, offsetBetween, scratchTarget } from "../../world/maneuvers.ts";
import type { World } from "../../world/world.ts";

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** How wide it goes round an obstacle, in paddings. */
const PASSING_WIDTH = 1.5;

const threat = scratchPoint();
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
    if (!findHidingSpot(nearby)) return force.steer(-threat.x, -threat.y);
    probe.padding -= tuning.distance / 2;
    if (!goAround(world, nearby, force)) arriveAt(world, agent, hidingSpot, tuning, force);
  },
});

function findHidingSpot(nearby: Nearby): boolean {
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
  const width = capsules[at + RADIUS] + PASSING_WIDTH * probe.padding;
  const sin = Math.min(width / (length(endX, endY) + 1e-300), 1) * (side < 0 ? -1 : 1);
  const cos = Math.sqrt(1 - sin * sin);
  force.steer(endX * cos - endY * sin, endX * sin + endY * cos);
  return true;
}

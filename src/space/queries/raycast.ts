import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { type Point, shortest } from "../../math/plane.ts";
import { boundsOf } from "../../math/polygon.ts";
import type { Rules } from "../../settings/rules.ts";
import { isOpenDoor, ringsOfObstacle } from "../obstacles/list-capsules.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import { isInPolygon } from "../obstacles/obstacle-index.ts";
import { indexPolygons, NO_POLYGONS } from "../polygon-index.ts";
import type { ObstacleSpace, Space } from "../space.ts";

/** The first obstacle, and the first body, on a line. */

/** The line runs from (x, y) along a unit vector for `range`. */
export interface Ray extends Point {
  directionX: number;
  directionY: number;
  range: number;
}

export interface Intersection {
  distance: number;
  id: number;
}

/** In skins: how much obstacles are fattened, so that no ray slips through the joint of two edges. */
const SEAL = 1 / 1024;

/** A ray in a wrapping world goes in pieces, each so short that it is near only one image of anything. */
function* piecesOf(
  { periodX, periodY }: Rules,
  ray: Ray,
): Generator<Point & { from: number; range: number }> {
  const longest = Math.min(periodX, periodY) / 2;
  for (let from = 0; from === 0 || from < ray.range; from += longest)
    yield {
      x: ray.x + from * ray.directionX,
      y: ray.y + from * ray.directionY,
      from,
      range: Math.min(longest, ray.range - from),
    };
}

/** A ray that starts inside an obstacle hits it at once. */
export function castAtObstacles(world: ObstacleSpace & Entities, ray: Ray): Intersection | undefined {
  const { obstacles } = world;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  const ownerOf = (item: number): number => obstacles.owners[probe.indexes[item]];
  probe.startAt(ray);
  probe.range = 0;
  probe.padding = SEAL * obstacles.skin;
  probe.gatherAround(obstacles);
  const nearest = nearby.measureNearest();
  if (nearest >= 0 && nearby.gap < -obstacles.skin) return { distance: 0, id: ownerOf(nearest) };
  if (isInPolygon(obstacles, ray)) return { distance: 0, id: polygonAround(world, ray) };

  probe.directionX = ray.directionX;
  probe.directionY = ray.directionY;
  for (const piece of piecesOf(world.rules, ray)) {
    probe.startAt(piece);
    probe.range = piece.range;
    probe.gatherAlong(obstacles);
    const item = nearby.cast();
    if (item >= 0) return { distance: piece.from + nearby.travel, id: ownerOf(item) };
  }
  return undefined;
}

/** The index tells only that a point is in some polygon, so this tries each that is large enough. */
function polygonAround(world: ObstacleSpace & Entities, point: Point): number {
  const { rules } = world;
  const found = entitiesById(world, "obstacles").entities.find((obstacle) => {
    const rings = isOpenDoor(world, obstacle) ? undefined : ringsOfObstacle(world, obstacle);
    if (!rings) return false;
    const { x, y, width, height } = boundsOf(rings[0]);
    const isBeside =
      Math.abs(shortest(point.x - x - width / 2, rules.periodX)) > width ||
      Math.abs(shortest(point.y - y - height / 2, rules.periodY)) > height;
    return (
      !isBeside &&
      isInPolygon(
        { ...world.obstacles, polygons: indexPolygons([rings], rules), shutPolygons: NO_POLYGONS },
        point,
      )
    );
  });
  return world.Id.value[found as number];
}

/** Of some agents in order of id. It passes through the bodies that it starts in, such as a shooter's. */
export function castAtBodies(
  { Position, Body, Id, rules }: Space,
  agents: Int32Array,
  ray: Ray,
): Intersection | undefined {
  const { directionX, directionY } = ray;
  for (const { x, y, from, range } of piecesOf(rules, ray)) {
    let first = NONE;
    let least = Infinity;
    for (let index = 0; index < agents.length; index++) {
      const agent = agents[index];
      const dx = shortest(Position.x[agent] - x - (directionX * range) / 2, rules.periodX);
      const dy = shortest(Position.y[agent] - y - (directionY * range) / 2, rules.periodY);
      const aside = dy * directionX - dx * directionY;
      const radius = Body.radius[agent];
      if (Math.abs(aside) > radius) continue;
      const entry =
        dx * directionX + dy * directionY + range / 2 - Math.sqrt(radius * radius - aside * aside);
      if (entry < 0 || entry > range || entry >= least || (entry === 0 && from === 0)) continue;
      least = entry;
      first = agent;
    }
    if (first !== NONE) return { distance: from + least, id: Id.value[first] };
  }
  return undefined;
}

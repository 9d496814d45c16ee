/** Finding room for a body among the obstacles. */

import { perWorld } from "../../ecs/scratch.ts";
import { length, type Point } from "../../math/plane.ts";
import { random } from "../../math/random.ts";
import { cosTurns, sinTurns } from "../../math/trigonometry.ts";
import type { Region } from "../../settings/settings.ts";
import type { ObstacleSpace } from "../space.ts";
import { type Area, isInArea } from "../zones/zone-index.ts";
import { Nearby, nearbyOf } from "./nearby.ts";
import { isInPolygon } from "./obstacle-index.ts";
import { isOutside } from "./segments.ts";

const RINGS = 80;
const RING_GROWTH = 1.3;
const DIRECTIONS = 16;
/** Ways out of a polygon to try, since the nearest may lead into a crack. */
const MAX_EXITS = 16;

const pathOf = perWorld(() => new Nearby());

/** Whether a body at `place` is clear of every obstacle. */
export function isFree(world: ObstacleSpace, place: Point, radius: number): boolean {
  const { obstacles } = world;
  const nearby = nearbyOf(world);
  const { probe } = nearby;

  probe.startAt(place);
  probe.range = 0;
  probe.padding = radius + 1.5 * obstacles.skin;
  probe.gatherAround(obstacles);
  return (nearby.measureNearest() < 0 || nearby.gap >= 0) && !isInPolygon(obstacles, place);
}

export interface Placement {
  region: Region;
  /** Only the disc within the region. */
  isRound?: boolean;
  /** Only these zones within it. */
  area?: Area;
  radius: number;
  /** The start of a range of `Purpose`. */
  purpose: number;
  /** How many more places may be tried. Each try takes one off. */
  tries: number;
}

/** Draws a uniform place in a region for the entity with this id. False if the tries run out first. */
export function drawFreePlace(world: ObstacleSpace, id: number, placement: Placement, place: Point): boolean {
  const { region, radius } = placement;
  for (let purpose = placement.purpose; placement.tries-- > 0; purpose += 2) {
    place.x = Math.fround(region.x + region.width * random(world.rules.seed, id, world.step, purpose));
    place.y = Math.fround(region.y + region.height * random(world.rules.seed, id, world.step, purpose + 1));
    const offCenter = length(place.x - region.x - region.width / 2, place.y - region.y - region.height / 2);
    if (placement.isRound && region.width > 0 && offCenter > region.width / 2) continue;
    if (placement.area && !isInArea(world.zones, placement.area, place)) continue;
    if (isFree(world, place, radius)) return true;
  }
  return false;
}

/**
 * Moves `place`, where a body overlaps an obstacle, to a free place nearby. The center never crosses
 * an obstacle on the way, so the body stays in its pen, unless the center is itself inside one and
 * has no other way out. A body with no room in its pen stays where it is.
 */
export function moveOut(world: ObstacleSpace, place: Point, radius: number): void {
  if (!isInPolygon(world.obstacles, place)) return void searchAround(world, place, radius);
  let tries = MAX_EXITS;
  for (const exit of exitsFrom(world, place, radius)) {
    if (isInPolygon(world.obstacles, exit) || isBeyondWall(world, exit)) continue;
    if (searchAround(world, exit, radius)) return void Object.assign(place, exit);
    if (--tries === 0) return;
  }
}

/** The places just beyond each edge of the polygons around a point, nearest first. */
function* exitsFrom(world: ObstacleSpace, place: Point, radius: number): Generator<Point> {
  const { obstacles } = world;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  const furthest = 2 * obstacles.cellSize * (obstacles.columns + obstacles.rows);
  for (let from = -1, to = radius + obstacles.cellSize; from < furthest; from = to, to *= 2) {
    probe.startAt(place);
    probe.range = to;
    probe.padding = 0;
    probe.gatherAround(obstacles);
    const exits: (Point & { distance: number })[] = [];
    for (let item = 0; item < probe.count; item++) {
      nearby.measure(item);
      const { distance, normalX, normalY } = nearby;
      if (!probe.isEdge(obstacles, item) || distance <= from || distance > to) continue;
      const out = distance > 0 ? -distance - 3 * obstacles.skin : 3 * obstacles.skin;
      exits.push({ x: place.x + out * normalX, y: place.y + out * normalY, distance });
    }
    for (const { x, y } of exits.sort((first, second) => first.distance - second.distance)) yield { x, y };
  }
}

/** False, and no move, if it finds no room. */
function searchAround(world: ObstacleSpace, place: Point, radius: number): boolean {
  const { x, y } = place;
  const { skin } = world.obstacles;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  const path = pathOf(world).probe;
  isFree(world, place, radius);
  let depth = skin;
  let outX = 0;
  let outY = 0;
  let isCenterInside = false;
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    if (nearby.gap > skin) continue;
    depth = Math.max(depth, skin / 2 - nearby.gap);
    outX += nearby.normalX;
    outY += nearby.normalY;
    isCenterInside ||= nearby.gap + probe.padding < 0;
  }
  // In a wedge, the sum of the two normals points straight along the way out.
  const out = length(outX, outY);
  outX = out > 1e-9 ? outX / out : 1;
  outY = out > 1e-9 ? outY / out : 0;

  // In a wrapping world, every place is nearer than this.
  const furthest = world.obstacles.periodX + world.obstacles.periodY;
  path.startAt(place);
  path.padding = skin;
  const search = (mayCross: boolean): boolean => {
    path.range = depth;
    for (let ring = 0; ring < RINGS && path.range < furthest; ring++, path.range *= RING_GROWTH) {
      let isEnclosed = true;
      for (let direction = 0; direction < DIRECTIONS; direction++) {
        const turn = ((direction % 2 === 0 ? 1 : -1) * Math.ceil(direction / 2)) / DIRECTIONS;
        path.directionX = outX * cosTurns(turn) - outY * sinTurns(turn);
        path.directionY = outX * sinTurns(turn) + outY * cosTurns(turn);
        place.x = Math.fround(x + path.directionX * path.range);
        place.y = Math.fround(y + path.directionY * path.range);
        if (!mayCross && (isBeyondWall(world, place) || pathOf(world).isBlocked(world.obstacles))) continue;
        if (isFree(world, place, radius)) return true;
        isEnclosed = false;
      }
      if (isEnclosed) break;
    }
    return false;
  };
  if (search(false) || (isCenterInside && search(true))) return true;
  place.x = x;
  place.y = y;
  return false;
}

function isBeyondWall(world: ObstacleSpace, place: Point): boolean {
  const { border } = world.settings.world;
  return (border === "bounce" || border === "kill") && isOutside(world, place.x, place.y);
}

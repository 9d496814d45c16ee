import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import type { Entities } from "../../ecs/entities.ts";
import { areEqual, length, modulo, type Point, scratchPoint } from "../../math/plane.ts";
import {
  CAPSULE,
  CAPSULE_OFFSETS,
  type CapsuleGrid,
  gridCapsules,
  NO_CAPSULES,
  span,
} from "../grid/capsule-grid.ts";
import { contains, indexPolygons, NO_POLYGONS, type PolygonIndex } from "../polygon-index.ts";
import type { WorldStores } from "../stores.ts";
import { listCapsules } from "./list-capsules.ts";

/** The obstacles' own grid, rebuilt only when they change. A circle or a wall is a capsule, and so is each edge of a polygon. */

const { X, Y, EXTENT_X, EXTENT_Y, RADIUS } = CAPSULE_OFFSETS;

/** The insides of the polygons. */
export interface Interiors {
  /** The wrap that they were built for. */
  readonly periodX: number;
  readonly periodY: number;
  readonly polygons: PolygonIndex;
  readonly shutPolygons: PolygonIndex;
}

export interface ObstacleIndex extends CapsuleGrid, Interiors {
  /** Of capsules. One that crosses a wrapping edge is here once for each side. */
  readonly count: number;
  /** By capsule: its obstacle's id, its role, and 1 if it is open. A door changes only the last. */
  readonly owners: Int32Array;
  readonly roles: Int32Array;
  readonly isOpen: Int32Array;
  /** By entry: the center and radius of a circle around its capsule, for a quick first test. */
  readonly circles: Float64Array;
  /** A gap wider than 32-bit rounding anywhere in the world. Bodies stop this far short of a surface. */
  readonly skin: number;
}

const NOTHING = new Int32Array(0);

export const NO_OBSTACLES: ObstacleIndex = {
  periodX: Infinity,
  periodY: Infinity,
  count: 0,
  ...NO_CAPSULES,
  circles: new Float64Array(0),
  skin: 0.5,
  owners: NOTHING,
  roles: NOTHING,
  polygons: NO_POLYGONS,
  isOpen: NOTHING,
  shutPolygons: NO_POLYGONS,
};

/** Several times the error of a 32-bit float, as a share of its size. */
const ROUNDING = 2 ** -21;

/** If only doors have opened or shut since `old`, the result has its very `capsules`. */
export function indexObstacles(world: WorldStores & Entities, old: ObstacleIndex): ObstacleIndex {
  const { periodX, periodY } = world.rules;
  const size = Math.max(world.settings.world.width, world.settings.world.height);
  const skin = size * ROUNDING;
  const { capsules, owners, roles, isOpen, fixed, shut } = listCapsules(world);
  // Far outside the world, rounding is coarser than the skin, so an obstacle there is made that much thicker.
  for (let at = 0; periodX === Infinity && at < capsules.length; at += CAPSULE) {
    const [x, y, extentX, extentY, radius] = capsules.slice(at, at + CAPSULE);
    const furthest =
      Math.max(Math.abs(x), Math.abs(y), Math.abs(x + extentX), Math.abs(y + extentY)) + radius;
    if (furthest > 2 * size) capsules[at + RADIUS] += furthest * ROUNDING;
  }
  const doors = { isOpen: sharedCopy(Int32Array, isOpen), shutPolygons: indexPolygons(shut, world.rules) };
  const isSame =
    old.skin === skin &&
    old.periodX === periodX &&
    old.periodY === periodY &&
    areEqual(capsules, old.capsules) &&
    areEqual(owners, old.owners) &&
    areEqual(roles, old.roles);
  if (isSame) return { ...old, ...doors };
  const shared = sharedCopy(Float64Array, capsules);
  const [left, right] = periodX === Infinity ? span(shared, 0) : [0, periodX];
  const [top, bottom] = periodY === Infinity ? span(shared, 1) : [0, periodY];
  const grid = gridCapsules(shared, left, top, right - left + skin, bottom - top + skin);
  return {
    periodX,
    periodY,
    count: owners.length,
    ...grid,
    circles: boundingCircles(grid, skin),
    skin,
    owners: sharedCopy(Int32Array, owners),
    roles: sharedCopy(Int32Array, roles),
    polygons: indexPolygons(fixed, world.rules),
    ...doors,
  };
}

function boundingCircles({ capsules, entries }: CapsuleGrid, skin: number): Float64Array {
  const circles = new Float64Array(allocateBuffer(3 * entries.length * 8));
  entries.forEach((capsule, entry) => {
    const at = capsule * CAPSULE;
    circles[3 * entry] = capsules[at + X] + capsules[at + EXTENT_X] / 2;
    circles[3 * entry + 1] = capsules[at + Y] + capsules[at + EXTENT_Y] / 2;
    circles[3 * entry + 2] =
      capsules[at + RADIUS] + length(capsules[at + EXTENT_X], capsules[at + EXTENT_Y]) / 2 + skin;
  });
  return circles;
}

const place = scratchPoint();

/** Whether a point is inside a polygon that is not open. */
export function isInPolygon(
  { polygons, shutPolygons, periodX, periodY }: Interiors,
  { x, y }: Point,
): boolean {
  if (polygons.columns + shutPolygons.columns === 0) return false;
  place.x = modulo(x, periodX);
  place.y = modulo(y, periodY);
  return contains(polygons, place) || contains(shutPolygons, place);
}

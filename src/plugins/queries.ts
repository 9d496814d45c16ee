import { entitiesById } from "../ecs/by-id.ts";
import { overLimit, type Place, SceneError, show } from "../ecs/errors.ts";
import { NONE } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { length, modulo, type Point, shortest } from "../math/plane.ts";
import { speciesIndex } from "../scenes/check-entities.ts";
import { checkKeys } from "../scenes/check-scene.ts";
import { number, validate } from "../scenes/validation.ts";
import { findRoute, type Route } from "../space/queries/find-route.ts";
import { castAtBodies, castAtObstacles } from "../space/queries/raycast.ts";
import type { MainWorld } from "../world/world.ts";

/** The questions about space that a simulation and a user's system both answer, from input that has yet to be checked. */

/** `{ x, y }`, or `[x, y]`. */
export type PointLike = Readonly<Point> | readonly [x: number, y: number];

export interface QueryFilter {
  /** Only agents of this species, or of these. */
  species?: string | readonly string[];
}

export interface RayFilter extends QueryFilter {
  only?: "agents" | "obstacles";
}

/** It has the id of either an agent or an obstacle. */
export type RayHit = Point & { distance: number } & (
    | { agent: number; obstacle?: undefined }
    | { obstacle: number; agent?: undefined }
  );

export interface RouteOptions {
  /** Of the body that must fit. Default: the species', or else 0. */
  radius?: number;
  /** Whose zones count. Default: only those that are for every species. */
  species?: string;
}

export interface Queries {
  /** The first obstacle or body on the line. It passes through the bodies that it starts in. */
  raycast(from: PointLike, to: PointLike, filter?: RayFilter): RayHit | undefined;
  /** The ids of the agents whose centers are this near, in order of id. */
  within(point: PointLike, radius: number, filter?: QueryFilter): number[];
  /** The quickest way, as `navigate` would go. Undefined if there is none, or the body does not fit at either end. */
  route(from: PointLike, to: PointLike, options?: RouteOptions): Route | undefined;
}

/** In a wrapping world, a ray may be this many times the shorter side. */
const MAX_LAPS = 1000;

export function checkNumber(value: unknown, place: Place, least = -LIMITS.magnitude): number {
  if (typeof value === "number" && value >= least && value <= LIMITS.magnitude) return value;
  return validate(number({ min: least }), value, place);
}

function checkPoint(point: PointLike, name: string): Point {
  if (typeof point !== "object" || point === null)
    throw new SceneError(`must be a point, such as { x: 10, y: 20 }, not ${show(point)}`, [name]);
  const [x, y] = "x" in point ? [point.x, point.y] : [point[0], point[1]];
  return { x: checkNumber(x, [name, "x"]), y: checkNumber(y, [name, "y"]) };
}

/** In order of id, without those that a system has removed in the step in hand. */
function agentsIn(world: MainWorld, { species }: QueryFilter, leaving?: ReadonlySet<number>): Int32Array {
  const { entities } = entitiesById(world, "agents");
  const staying = leaving?.size ? entities.filter((agent) => !leaving.has(agent)) : entities;
  if (species === undefined) return staying;
  const wanted = [species].flat().map((name) => speciesIndex(world.settings, String(name), ["species"]));
  return staying.filter((agent) => wanted.includes(world.Species.index[agent]));
}

export function raycast(
  world: MainWorld,
  from: PointLike,
  to: PointLike,
  filter: RayFilter = {},
  leaving?: ReadonlySet<number>,
): RayHit | undefined {
  const [start, end] = [checkPoint(from, "from"), checkPoint(to, "to")];
  const { periodX, periodY } = world.rules;
  checkKeys(filter, ["species", "only"]);
  const { only } = filter;
  if (only !== undefined && only !== "agents" && only !== "obstacles")
    throw new SceneError(`must be "agents" or "obstacles", not ${show(only)}`, ["only"]);
  const range = length(end.x - start.x, end.y - start.y);
  if (range > MAX_LAPS * Math.min(periodX, periodY))
    throw overLimit("laps of a wrapping world", MAX_LAPS, ["to"]);
  const [directionX, directionY] =
    range > 0 ? [(end.x - start.x) / range, (end.y - start.y) / range] : [1, 0];
  const ray = { ...start, directionX, directionY, range };
  const wall = only === "agents" ? undefined : castAtObstacles(world, ray);
  ray.range = wall?.distance ?? range;
  const body = only === "obstacles" ? undefined : castAtBodies(world, agentsIn(world, filter, leaving), ray);
  const { distance, id } = body ?? wall ?? {};
  if (distance === undefined || id === undefined) return undefined;

  const place = {
    x: modulo(start.x + distance * directionX, periodX),
    y: modulo(start.y + distance * directionY, periodY),
    distance,
  };
  return body ? { ...place, agent: id } : { ...place, obstacle: id };
}

export function within(
  world: MainWorld,
  point: PointLike,
  radius: number,
  filter: QueryFilter = {},
  leaving?: ReadonlySet<number>,
): number[] {
  const { x, y } = checkPoint(point, "point");
  const reach = radius === Infinity ? radius : checkNumber(radius, ["radius"], 0);
  checkKeys(filter, ["species"]);
  const { Position, Id, rules } = world;
  const agents = agentsIn(world, filter, leaving);
  const ids: number[] = [];
  for (let index = 0; index < agents.length; index++) {
    const dx = shortest(Position.x[agents[index]] - x, rules.periodX);
    const dy = shortest(Position.y[agents[index]] - y, rules.periodY);
    if (dx * dx + dy * dy <= reach * reach) ids.push(Id.value[agents[index]]);
  }
  return ids;
}

export function route(
  world: MainWorld,
  from: PointLike,
  to: PointLike,
  options: RouteOptions = {},
): Route | undefined {
  const [start, end] = [checkPoint(from, "from"), checkPoint(to, "to")];
  checkKeys(options, ["radius", "species"]);
  const { settings, zones } = world;
  const index =
    options.species === undefined ? NONE : speciesIndex(settings, String(options.species), ["species"]);
  const radius = checkNumber(options.radius ?? settings.species[index]?.radius ?? 0, ["radius"], 0);
  return findRoute(world, start, end, Math.fround(radius), zones.speeds[index] ?? zones.commonSpeeds);
}

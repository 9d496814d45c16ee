import type { Stores } from "../../components/index.ts";
import { movedTo } from "../../components/polygon.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { modulo, type Point, scratchPoint } from "../../math/plane.ts";
import { inscribedDisc, orient, type Ring, signedArea } from "../../math/polygon.ts";
import type { Settings } from "../../settings/settings.ts";
import { contains, indexPolygons, type PolygonIndex } from "../polygon-index.ts";

/** The zones, as each species has them, in a form that any thread can read. */

export interface ZoneShape {
  readonly name: string;
  readonly speed: number;
  readonly exit: boolean;
  readonly species?: readonly string[];
  readonly rings: readonly Ring[];
}

export interface IndexedZone extends ZoneShape {
  readonly polygon: PolygonIndex;
  /** Inside it, if it changes speed. It is not used in a wrapping world. */
  readonly disc: Point & { radius: number };
}

/** The zones of one name. */
export interface Area {
  readonly name: string;
  readonly size: number;
  readonly zones: readonly IndexedZone[];
}

interface Wrap {
  readonly periodX: number;
  readonly periodY: number;
}

/** The zones that change a species' speed. */
export interface SpeedMap extends Wrap {
  /** Equal for maps that are alike. */
  readonly key: string;
  readonly zones: readonly IndexedZone[];
  /** The greatest factor anywhere. */
  readonly fastest: number;
}

export interface ZoneIndex extends Wrap {
  readonly zones: readonly IndexedZone[];
  /** Both by species. */
  readonly areas: readonly (readonly Area[])[];
  readonly speeds: readonly SpeedMap[];
  readonly changesSpeed: boolean;
  /** Of the zones that are for every species. */
  readonly commonSpeeds: SpeedMap;
}

const EVEN_GROUND: SpeedMap = { periodX: Infinity, periodY: Infinity, key: "", zones: [], fastest: 1 };
export const NO_ZONES: ZoneIndex = {
  periodX: Infinity,
  periodY: Infinity,
  zones: [],
  areas: [],
  speeds: [],
  changesSpeed: false,
  commonSpeeds: EVEN_GROUND,
};

const NO_DISC = { x: 0, y: 0, radius: 0 };

type Zoned = Entities & Pick<Stores, "Zone" | "Polygon">;

export function listZones(world: Zoned): ZoneShape[] {
  const { Zone, Polygon } = world;
  return Array.from(entitiesById(world, "zones").entities, (zone) => {
    const given = { points: Polygon.points[zone] ?? [], holes: Polygon.holes[zone] };
    const { points, holes = [] } = movedTo(given, ...given.points[0]);
    const rings = orient([points, ...holes]);
    return {
      name: Zone.name[zone] ?? "",
      speed: Zone.speed[zone],
      exit: Zone.exit[zone] !== 0,
      species: Zone.species[zone],
      rings,
    };
  });
}

export function indexZones(world: Zoned & { settings: Settings; rules: Wrap }): ZoneIndex {
  const wrap = { periodX: world.rules.periodX, periodY: world.rules.periodY };
  return indexShapes(listZones(world), namesOf(world.settings.species), wrap);
}

export function indexShapes(
  shapes: readonly ZoneShape[],
  speciesNames: readonly string[],
  wrap: Wrap,
): ZoneIndex {
  const zones = shapes.map((zone) => ({
    ...zone,
    polygon: indexPolygons([zone.rings], wrap),
    disc: zone.speed === 1 ? NO_DISC : inscribedDisc(zone.rings),
  }));
  const lists = speciesNames.map((name) => zones.filter(({ species }) => species?.includes(name) ?? true));
  const speedMap = (list: IndexedZone[]): SpeedMap => {
    const uneven = list.filter(({ speed }) => speed !== 1);
    if (uneven.length === 0) return EVEN_GROUND;
    const key = JSON.stringify(uneven.map(({ speed, rings }) => [speed, rings]));
    return { ...wrap, key, zones: uneven, fastest: Math.max(1, ...uneven.map(({ speed }) => speed)) };
  };
  const speeds = lists.map(speedMap);
  const commonSpeeds = speedMap(zones.filter(({ species }) => !species));
  const areas = lists.map((list) => [...new Set(namesOf(list))].map((name) => areaNamed(list, name)));
  return { ...wrap, zones, areas, speeds, commonSpeeds, changesSpeed: speeds.some(({ key }) => key !== "") };
}

export function areaNamed(all: readonly IndexedZone[], name: string): Area {
  const zones = all.filter((zone) => zone.name === name);
  return {
    name,
    zones,
    size: zones.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + signedArea(ring), 0),
  };
}

const inWorld = scratchPoint();

export function isInZone({ periodX, periodY }: Wrap, { polygon }: IndexedZone, point: Point): boolean {
  if (periodX === Infinity) return contains(polygon, point);
  inWorld.x = modulo(point.x, periodX);
  inWorld.y = modulo(point.y, periodY);
  return contains(polygon, inWorld);
}

export function isInArea(wrap: Wrap, { zones }: Area, point: Point): boolean {
  for (let index = 0; index < zones.length; index++) if (isInZone(wrap, zones[index], point)) return true;
  return false;
}

/** The column of the agents' top speeds in this step. */
export function topSpeeds(world: Pick<Stores, "TopSpeed" | "Limits"> & { zones: ZoneIndex }): Float32Array {
  return world.zones.changesSpeed ? world.TopSpeed.value : world.Limits.maxSpeed;
}

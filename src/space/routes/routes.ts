/** The fields that a world's agents need: one for each size of body, each map of speeds, and each target that such a body is bound for. */

import { sharedCopy } from "../../ecs/arena.ts";
import { NONE } from "../../ecs/kinds.ts";
import { areEqual, type Point } from "../../math/plane.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import type { SpeedMap } from "../zones/zone-index.ts";
import { checkBudget, MAX_FIELD_UNITS, MAX_LISTED } from "./budget.ts";
import { buildDistanceField } from "./distance-field.ts";
import { edgeOf, type InflatedObstacles } from "./inflated-obstacles.ts";
import type { DistanceField } from "./route-query.ts";
import { buildVisibilityGraph, setDoors, sizeOf, type VisibilityGraph } from "./visibility-graph.ts";

interface SizeRoutes {
  /** A bit for each species that has its speeds. */
  readonly species: number;
  readonly graph: VisibilityGraph;
  /** By a target's entity, or NONE for the nearest target. Each notes the places that it was built for. */
  readonly fields: ReadonlyMap<number, { field: DistanceField; places: Float32Array }>;
}

export type Wanted = Map<number, Set<number>>;

/** In order of size. */
export type Routes = readonly SizeRoutes[];

/** With more sizes than this, each is rounded up to one of a few, so that they can share graphs. */
const MAX_EXACT_SIZES = 8;

type Routed = Space<"targets"> & { routes: Routes };

/** The field for a body, on the smallest graph that it fits. */
export function fieldFor(world: Routed, agent: number): DistanceField | undefined {
  const { routes, Body, Links, Species } = world;
  for (let size = 0; size < routes.length; size++)
    if (routes[size].graph.radius >= Body.radius[agent] && (routes[size].species >> Species.index[agent]) & 1)
      return routes[size].fields.get(Links.target[agent])?.field;
  return undefined;
}

/** To the next of four steps in each doubling, so by a quarter at most. */
function roundUp(radius: number): number {
  const bits = new Int32Array(Float32Array.of(radius).buffer);
  bits[0] = (bits[0] + 0x1fffff) & ~0x1fffff;
  return new Float32Array(bits.buffer)[0];
}

/** One of the `known` graphs if that still holds, at most with its doors set anew. */
export function graphFor(
  world: ObstacleSpace,
  radius: number,
  speeds: SpeedMap,
  known: readonly VisibilityGraph[],
): VisibilityGraph {
  const { obstacles } = world;
  const kept = known.find(
    (graph) =>
      graph.radius === radius &&
      graph.speeds.key === speeds.key &&
      graph.obstacles.roles === obstacles.roles &&
      fits(graph.inflated, world),
  );
  if (!kept) return buildVisibilityGraph(world, radius, speeds);
  return kept.obstacles === obstacles ? kept : setDoors(kept, obstacles);
}

function fits({ edge, width, height }: InflatedObstacles, world: ObstacleSpace): boolean {
  const size = world.settings.world;
  return edge === edgeOf(world) && width === Math.fround(size.width) && height === Math.fround(size.height);
}

/** `wanted` gives, by species, the targets for each radius. Whatever in `old` still holds is kept, which changes no result. */
export function planRoutes(
  world: ObstacleSpace,
  wanted: readonly Wanted[],
  targets: Int32Array,
  old: Routes,
): Routes {
  const { speeds: maps } = world.zones;
  const isRounded = new Set(wanted.flatMap((sizes) => [...sizes.keys()])).size > MAX_EXACT_SIZES;
  /** By the first species with the same speeds, and the size. */
  const groups = new Map<string, { radius: number; speeds: SpeedMap; bound: Set<number> }>();
  for (const [species, sizes] of wanted.entries()) {
    for (const [exact, bound] of sizes) {
      const radius = isRounded ? roundUp(exact) : exact;
      const key = `${maps.findIndex((map) => map.key === maps[species].key)} ${radius}`;
      groups.set(key, {
        radius,
        speeds: maps[species],
        bound: new Set([...(groups.get(key)?.bound ?? []), ...bound]),
      });
    }
  }
  let units = 0;
  let listed = 0;
  const sizes = [...groups.values()]
    .sort((first, second) => first.radius - second.radius)
    .map(({ radius, speeds, bound }) => {
      const graph = graphFor(
        world,
        radius,
        speeds,
        old.map((each) => each.graph),
      );
      const kept = old.find((each) => each.graph === graph);
      listed += graph.visibleCorners.entries.length + graph.links.length;
      checkBudget(listed, 2 * MAX_LISTED, "there are too many sizes of body for this many obstacles");
      // Each further target of the field for the nearest only adds a look at every stretch of the outline.
      units += sizeOf(graph) * (bound.size + (bound.has(NONE) ? targets.length / 50 : 0));
      checkBudget(units, MAX_FIELD_UNITS, "there are too many targets for this many obstacles");
      return { graph, bound, kept };
    });

  const { x, y } = world.Position;
  return sizes.map(({ graph, bound, kept }) => {
    const fields = [...bound].map((target) => {
      const entities = target === NONE ? [...targets] : [target];
      const points = entities.map((each): Point => ({ x: x[each], y: y[each] }));
      const coordinates = points.flatMap((point) => [point.x, point.y]);
      const places = sharedCopy(Float32Array, coordinates);
      const last = kept?.fields.get(target);
      const holds = last && areEqual(last.places, places);
      return [target, holds ? last : { field: buildDistanceField(graph, points), places }] as const;
    });
    const species = maps.reduce(
      (bits, { key }, index) => (key === graph.speeds.key ? bits | (1 << index) : bits),
      0,
    );
    return { species, graph, fields: new Map(fields) };
  });
}

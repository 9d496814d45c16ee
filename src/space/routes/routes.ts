/** The fields that a world's agents need: one for each size of body and each target that such a body is bound for. */

import { sharedCopy } from "../../ecs/arena.ts";
import { NONE } from "../../ecs/kinds.ts";
import type { Point } from "../../math/plane.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import { checkBudget, MAX_FIELD_UNITS, MAX_LISTED } from "./budget.ts";
import { buildDistanceField } from "./distance-field.ts";
import { edgeOf } from "./inflated-obstacles.ts";
import type { DistanceField } from "./route-query.ts";
import { buildVisibilityGraph, sizeOf, type VisibilityGraph } from "./visibility-graph.ts";

interface SizeRoutes {
  readonly graph: VisibilityGraph;
  /** By a target's entity, or NONE for the nearest target. Each notes the places that it was built for. */
  readonly fields: ReadonlyMap<number, { field: DistanceField; places: Float32Array }>;
}

/** In order of size. */
export type Routes = readonly SizeRoutes[];

/** With more sizes than this, each is rounded up to one of a few, so that they can share graphs. */
const MAX_EXACT_SIZES = 8;

type Routed = Space<"targets"> & { routes: Routes };

/** The field for a body, on the smallest graph that it fits. */
export function fieldFor(world: Routed, agent: number): DistanceField | undefined {
  const { routes, Body, Links } = world;
  for (let size = 0; size < routes.length; size++)
    if (routes[size].graph.radius >= Body.radius[agent])
      return routes[size].fields.get(Links.target[agent])?.field;
  return undefined;
}

/** To the next of four steps in each doubling, so by a quarter at most. */
function roundUp(radius: number): number {
  const bits = new Int32Array(Float32Array.of(radius).buffer);
  bits[0] = (bits[0] + 0x1fffff) & ~0x1fffff;
  return new Float32Array(bits.buffer)[0];
}

/** `wanted` gives the targets for each radius. Whatever in `old` still holds is kept, which changes no result. */
export function planRoutes(
  world: ObstacleSpace,
  wanted: ReadonlyMap<number, ReadonlySet<number>>,
  targets: Int32Array,
  old: Routes,
): Routes {
  const bySize = new Map<number, Set<number>>();
  for (const [radius, bound] of wanted) {
    const size = wanted.size > MAX_EXACT_SIZES ? roundUp(radius) : radius;
    bySize.set(size, new Set([...(bySize.get(size) ?? []), ...bound]));
  }
  let units = 0;
  let listed = 0;
  const sizes = [...bySize]
    .sort(([first], [second]) => first - second)
    .map(([radius, bound]) => {
      const current = old.filter(({ graph }) => graph.obstacles === world.obstacles);
      const kept = current.find(
        ({ graph }) => graph.radius === radius && graph.inflated.edge === edgeOf(world),
      );
      const graph = kept?.graph ?? buildVisibilityGraph(world, radius);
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
      const holds =
        last?.places.length === places.length && places.every((value, index) => value === last.places[index]);
      return [target, holds ? last : { field: buildDistanceField(graph, points), places }] as const;
    });
    return { graph, fields: new Map(fields) };
  });
}

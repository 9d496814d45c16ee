import type { Points } from "../../ecs/declaration.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { length, type Point } from "../../math/plane.ts";
import { buildDistanceField } from "../routes/distance-field.ts";
import { wrapIntoWorld } from "../routes/inflated-obstacles.ts";
import { type DistanceField, RouteQuery } from "../routes/route-query.ts";
import { graphFor, type Routes } from "../routes/routes.ts";
import type { VisibilityGraph } from "../routes/visibility-graph.ts";
import type { ObstacleSpace } from "../space.ts";
import type { SpeedMap } from "../zones/zone-index.ts";

/** One route between two points, on the graphs that `navigate` uses. */

export interface Route {
  /** From the start to the end, as a path's are written. In a wrapping world they run on beyond the edge. */
  points: Points;
  length: number;
}

/** For so many sizes of body that no agent has, the graph is kept. */
const KEPT_GRAPHS = 4;

const cacheOf = perWorld(() => ({
  graphs: [] as VisibilityGraph[],
  /** The last one, since many often ask the way to one place. */
  last: undefined as { field: DistanceField; goal: Point } | undefined,
  query: new RouteQuery(),
}));

/** Undefined if a body of this radius cannot get from the one to the other, or does not fit at either. */
export function findRoute(
  world: ObstacleSpace & { routes: Routes },
  from: Point,
  to: Point,
  radius: number,
  speeds: SpeedMap,
): Route | undefined {
  const cache = cacheOf(world);
  const graph = graphFor(world, radius, speeds, [...cache.graphs, ...world.routes.map((each) => each.graph)]);
  const others = cache.graphs.filter(
    (each) => each.corners !== graph.corners && each.obstacles.roles === graph.obstacles.roles,
  );
  cache.graphs = [graph, ...others].slice(0, KEPT_GRAPHS);
  if (cache.last?.field.graph !== graph || cache.last.goal.x !== to.x || cache.last.goal.y !== to.y)
    cache.last = { field: buildDistanceField(graph, [to], "exact"), goal: to };

  const { query, last } = cache;
  if (
    !query.startAt(wrapIntoWorld(graph.inflated, from)).startsFree(graph.inflated) ||
    !query.find(last.field)
  )
    return undefined;
  const route: Route = { points: [[from.x, from.y]], length: 0 };
  let { x, y } = from;
  for (const leg of query.legs(last.field)) {
    x += leg.x;
    y += leg.y;
    route.points.push([x, y]);
    route.length += length(leg.x, leg.y);
  }
  // Legs are kept in 32 bits, so their sum ends a little off.
  const laps = (off: number, period: number): number =>
    period < Infinity ? Math.round(off / period) * period : 0;
  route.points[route.points.length - 1] = [
    to.x + laps(x - to.x, world.rules.periodX),
    to.y + laps(y - to.y, world.rules.periodY),
  ];
  return route;
}

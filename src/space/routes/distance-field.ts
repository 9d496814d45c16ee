/** Works out a field by Dijkstra's method, outward from its targets. */
import FlatQueue from "flatqueue";
import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { NONE } from "../../ecs/kinds.ts";
import { length, nearestAlong, type Point, shortest } from "../../math/plane.ts";
import { CORNER, CORNER_OFFSETS } from "./corners.ts";
import { cornerIn, imagesOf, shiftX, shiftY, wrapIntoWorld } from "./inflated-obstacles.ts";
import { type DistanceField, NEXT_HOP, NextHop, RouteQuery, roomToTurn } from "./route-query.ts";
import { STRETCH, type VisibilityGraph } from "./visibility-graph.ts";
import { cellAt } from "./visible-corners.ts";

const { X, Y, BEFORE_X, BEFORE_Y, AFTER_X, AFTER_Y } = CORNER_OFFSETS;

/** Corners within this many body radii of one another are taken as one turn. */
const ONE_TURN = 6;

const query = new RouteQuery();

/** Where a route ends, and how far that is from a target. */
type Goal = Point & { miss: number };

/**
 * Each enclosure that has no target in it gets a goal of its own, at its nearest point to one. Those points are
 * tried nearest first, so the first that has no route yet is its enclosure's best. With `exact` goals, it gets none.
 */
export function buildDistanceField(
  graph: VisibilityGraph,
  targets: readonly Point[],
  goals: "nearest" | "exact" = "nearest",
): DistanceField {
  const { inflated } = graph;
  const nextHops = new Float32Array(allocateBuffer((4 * NEXT_HOP * graph.corners.length) / CORNER));
  for (let at = 0; at < nextHops.length; at += NEXT_HOP) nextHops[at + NextHop.cost] = Infinity;
  const field: DistanceField = { graph, goals: new Float64Array(0), nextHops };
  const isFree = (place: Point): boolean => query.startAt(place).startsFree(inflated);
  const images: number[][] = [];
  const addGoals = (added: Goal[]): void => {
    for (const image of imagesOf(inflated))
      for (const { x, y, miss } of added)
        images.push([x + shiftX(inflated, image), y + shiftY(inflated, image), miss]);
    field.goals = Float64Array.from(images.sort((first, second) => first[0] - second[0]).flat());
    runDijkstra(field, added);
  };
  addGoals(targets.map((target) => ({ ...wrapIntoWorld(inflated, target), miss: 0 })).filter(isFree));
  const isComplete = completenessTest(field);
  for (const place of goals === "exact" || isComplete() ? [] : nearestPlaces(graph, targets)) {
    if (!isFree(place) || query.find(field)) continue;
    addGoals([place]);
    if (isComplete()) break;
  }
  field.goals = sharedCopy(Float64Array, field.goals);
  return field;
}

/** By concave corner: a corner that a route from it has begun with. While that has a route, so has the concave one. */
const exitsOf = new WeakMap<VisibilityGraph, Int32Array>();

/** Makes a test of whether every enclosure has a goal. Each call goes on from where the last one stopped. */
function completenessTest(field: DistanceField): () => boolean {
  const { corners, concaveCorners, inflated } = field.graph;
  const isCutOff = (x: number, y: number): boolean => {
    query.x = x;
    query.y = y;
    return query.startsFree(inflated) && !query.find(field);
  };
  const isReached = (each: number): boolean =>
    each !== NONE && field.nextHops[each * NEXT_HOP + NextHop.cost] < Infinity;
  const exits = exitsOf.get(field.graph) ?? new Int32Array(concaveCorners.length / 2).fill(NONE);
  exitsOf.set(field.graph, exits);
  let corner = 0;
  let at = 0;
  return () => {
    // A band between two walls that go right round the world has no corner of either kind.
    if (inflated.edge === "wraps" || field.goals.length === 0) return false;
    for (; corner < corners.length / CORNER; corner++) {
      if (!isReached(corner) && isCutOff(corners[corner * CORNER + X], corners[corner * CORNER + Y]))
        return false;
    }
    for (; at < exits.length; at++) {
      if (isReached(exits[at])) continue;
      query.corner = NONE;
      if (isCutOff(concaveCorners[2 * at], concaveCorners[2 * at + 1])) return false;
      exits[at] = query.corner;
    }
    return true;
  };
}

/** The point of each stretch of the outline that is nearest to a target, in order of that distance. */
function nearestPlaces({ stretches, inflated }: VisibilityGraph, targets: readonly Point[]): Goal[] {
  const [periodX, periodY] =
    inflated.edge === "wraps" ? [inflated.width, inflated.height] : [Infinity, Infinity];
  const places: Goal[] = [];
  for (let at = 0; at < stretches.length; at += STRETCH) {
    const startX = stretches[at];
    const startY = stretches[at + 1];
    const dx = stretches[at + 2];
    const dy = stretches[at + 3];
    const radius = stretches[at + 4];
    const best = { x: 0, y: 0, miss: Infinity };
    for (const target of targets) {
      const toX = shortest(target.x - startX - dx / 2, periodX) + dx / 2;
      const toY = shortest(target.y - startY - dy / 2, periodY) + dy / 2;
      const distance = length(toX, toY);
      const along = nearestAlong(-toX, -toY, dx, dy);
      const x = along * dx + (distance > 0 ? (radius * toX) / distance : radius);
      const y = along * dy + (distance > 0 ? (radius * toY) / distance : 0);
      const miss = length(toX - x, toY - y);
      if (miss >= best.miss) continue;
      best.x = startX + x;
      best.y = startY + y;
      best.miss = miss;
    }
    places.push(inflated.edge === "wraps" ? { ...wrapIntoWorld(inflated, best), miss: best.miss } : best);
  }
  return places.sort((first, second) => first.miss - second.miss);
}

function runDijkstra(field: DistanceField, goals: readonly Goal[]): void {
  const queue = new FlatQueue<number>();
  const { graph, nextHops } = field;
  const { inflated, corners, visibleCorners, links, cornerDoors, isShut } = graph;
  /** Gives a corner the route that runs back along `query` and on from `next`. */
  const setLeg = (corner: number, next: number): void => {
    const at = corner * NEXT_HOP;
    nextHops[at + NextHop.legX] = -query.dx;
    nextHops[at + NextHop.legY] = -query.dy;
    nextHops[at + NextHop.next] = next;
  };
  for (const goal of goals) {
    query.startAt(goal);
    const cell = cellAt(visibleCorners, goal.x, goal.y);
    for (let entry = visibleCorners.cellStart[cell]; entry < visibleCorners.cellStart[cell + 1]; entry++) {
      const corner = query.aimAt(graph, visibleCorners.entries[entry]);
      query.weigh(graph.speeds);
      const cost = Math.fround(query.legCost);
      if (
        cost >= nextHops[corner * NEXT_HOP + NextHop.cost] ||
        isShut[cornerDoors[corner]] ||
        !query.isClear(inflated)
      )
        continue;
      nextHops[corner * NEXT_HOP + NextHop.cost] = cost;
      nextHops[corner * NEXT_HOP + NextHop.miss] = goal.miss;
      setLeg(corner, NONE);
      queue.push(corner, cost);
    }
  }
  // Most links improve nothing, and finding that out is most of the work, so the costs lie close together for it.
  const costs = new Float32Array(corners.length / CORNER);
  for (let corner = 0; corner < costs.length; corner++)
    costs[corner] = isShut[cornerDoors[corner]] ? -Infinity : nextHops[corner * NEXT_HOP + NextHop.cost];
  // A corner is improved on many times, so its leg is worked out only once it is settled.
  const search = {
    queue,
    costs,
    from: new Int32Array(costs.length).fill(NONE),
    by: new Int32Array(costs.length),
  };
  while (queue.length > 0) {
    const rest = queue.peekValue() as number;
    const corner = queue.pop() as number;
    if (rest !== costs[corner]) continue;
    const next = search.from[corner];
    if (next !== NONE) {
      query.x = corners[next * CORNER + X];
      query.y = corners[next * CORNER + Y];
      nextHops[corner * NEXT_HOP + NextHop.cost] = rest;
      setLeg(query.aimAt(graph, links[search.by[corner]]), next);
    }
    describeTurn(field, corner);
    relaxLinks(graph, search, corner);
  }
}

/** By corner: the least cost so far, and the corner and the link that gave it. */
interface Search {
  readonly queue: FlatQueue<number>;
  readonly costs: Float32Array;
  readonly from: Int32Array;
  readonly by: Int32Array;
}

function relaxLinks(graph: VisibilityGraph, { queue, costs, from, by }: Search, corner: number): void {
  const { linkStart, links, linkCosts, linkDoors, isShut } = graph;
  const rest = costs[corner];
  for (let link = linkStart[corner], end = linkStart[corner + 1]; link < end; link++) {
    const other = cornerIn(links[link]);
    const cost = linkCosts[link] + rest;
    if (cost >= costs[other] || Math.fround(cost) >= costs[other] || isShut[linkDoors[link]]) continue;
    costs[other] = cost;
    from[other] = corner;
    by[other] = link;
    queue.push(other, costs[other]);
  }
}

/** Fills in the rest of a next hop, from that of the next corner. */
function describeTurn(field: DistanceField, corner: number): void {
  const { nextHops } = field;
  const { corners, inflated } = field.graph;
  const at = corner * NEXT_HOP;
  const next = nextHops[at + NextHop.next];
  const leg = length(nextHops[at + NextHop.legX], nextHops[at + NextHop.legY]);
  const directionX = nextHops[at + NextHop.legX] / (leg || 1);
  const directionY = nextHops[at + NextHop.legY] / (leg || 1);
  const outwardX = corners[corner * CORNER + BEFORE_X] + corners[corner * CORNER + AFTER_X];
  const outwardY = corners[corner * CORNER + BEFORE_Y] + corners[corner * CORNER + AFTER_Y];
  const side = directionY * outwardX - directionX * outwardY >= 0 ? 1 : -1;
  nextHops[at + NextHop.side] = outwardX === 0 && outwardY === 0 ? 0 : side;

  const later = next === NONE ? 0 : Math.max(1 - leg / (ONE_TURN * inflated.minLength), 0);
  const aheadX = (1 - later) * directionX + (later && later * nextHops[next * NEXT_HOP + NextHop.aheadX]);
  const aheadY = (1 - later) * directionY + (later && later * nextHops[next * NEXT_HOP + NextHop.aheadY]);
  nextHops[at + NextHop.aheadX] = aheadX / (length(aheadX, aheadY) || 1);
  nextHops[at + NextHop.aheadY] = aheadY / (length(aheadX, aheadY) || 1);
  if (next !== NONE) nextHops[at + NextHop.miss] = nextHops[next * NEXT_HOP + NextHop.miss];
  nextHops[at + NextHop.room] = leg + (next === NONE ? 0 : roomToTurn(field, next, directionX, directionY));
}

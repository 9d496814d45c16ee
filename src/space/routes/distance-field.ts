/** Works out a field by Dijkstra's method, outward from its targets. */
import FlatQueue from "flatqueue";
import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { NONE } from "../../ecs/kinds.ts";
import { length, nearestAlong, type Point, shortest } from "../../math/plane.ts";
import { CORNER, CORNER_OFFSETS } from "./corners.ts";
import { imagesOf, shiftX, shiftY, wrapIntoWorld } from "./inflated-obstacles.ts";
import { type DistanceField, NEXT_HOP, NextHop, RouteQuery, roomToTurn } from "./route-query.ts";
import { STRETCH, type VisibilityGraph } from "./visibility-graph.ts";
import { cellAt } from "./visible-corners.ts";

const { X, Y, BEFORE_X, BEFORE_Y, AFTER_X, AFTER_Y } = CORNER_OFFSETS;

/** Corners within this many body radii of one another are taken as one turn. */
const ONE_TURN = 6;

/**
 * Each enclosure that has no target in it gets a goal of its own, at its nearest point to one. Those points are
 * tried nearest first, so the first that has no route yet is its enclosure's best.
 */
export function buildDistanceField(graph: VisibilityGraph, targets: readonly Point[]): DistanceField {
  const { inflated } = graph;
  const nextHops = new Float32Array(allocateBuffer((4 * NEXT_HOP * graph.corners.length) / CORNER));
  for (let at = 0; at < nextHops.length; at += NEXT_HOP) nextHops[at + NextHop.cost] = Infinity;
  const field: DistanceField = { graph, goals: new Float64Array(0), nextHops };
  const query = new RouteQuery();
  const isFree = (place: Point): boolean => query.startAt(place).startsFree(inflated);
  const images: number[][] = [];
  const addGoals = (goals: Point[]): void => {
    for (const image of imagesOf(inflated))
      for (const { x, y } of goals) images.push([x + shiftX(inflated, image), y + shiftY(inflated, image)]);
    field.goals = Float64Array.from(images.sort((first, second) => first[0] - second[0]).flat());
    runDijkstra(field, query, goals);
  };

  addGoals(targets.map((target) => wrapIntoWorld(inflated, target)).filter(isFree));
  for (const place of nearestPlaces(graph, targets))
    if (isFree(place) && !query.find(field)) addGoals([place]);
  field.goals = sharedCopy(Float64Array, field.goals);
  return field;
}

/** The point of each stretch of the outline that is nearest to a target, in order of that distance. */
function nearestPlaces({ stretches, inflated }: VisibilityGraph, targets: readonly Point[]): Point[] {
  const [periodX, periodY] =
    inflated.edge === "wraps" ? [inflated.width, inflated.height] : [Infinity, Infinity];
  const places: (Point & { miss: number })[] = [];
  for (let at = 0; at < stretches.length; at += STRETCH) {
    const [startX, startY, dx, dy, radius] = stretches.subarray(at, at + STRETCH);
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
    places.push(best);
  }
  return places
    .sort((first, second) => first.miss - second.miss)
    .map((place) => wrapIntoWorld(inflated, place));
}

function runDijkstra(field: DistanceField, query: RouteQuery, goals: readonly Point[]): void {
  const queue = new FlatQueue<number>();
  const { graph, nextHops } = field;
  const { inflated, corners, visibleCorners, linkStart, links } = graph;
  /** Offers a corner the route that runs back along `query` and on from `next`. */
  const relax = (corner: number, next: number): void => {
    const at = corner * NEXT_HOP;
    const rest = next === NONE ? 0 : nextHops[next * NEXT_HOP + NextHop.cost];
    const cost = Math.fround(length(query.dx, query.dy) + rest);
    if (cost >= nextHops[at + NextHop.cost] || (next === NONE && !query.isClear(inflated))) return;
    nextHops[at + NextHop.cost] = cost;
    nextHops[at + NextHop.legX] = -query.dx;
    nextHops[at + NextHop.legY] = -query.dy;
    nextHops[at + NextHop.next] = next;
    queue.push(corner, cost);
  };

  for (const goal of goals) {
    query.startAt(goal);
    const cell = cellAt(visibleCorners, goal.x, goal.y);
    for (let entry = visibleCorners.cellStart[cell]; entry < visibleCorners.cellStart[cell + 1]; entry++)
      relax(query.aimAt(graph, visibleCorners.entries[entry]), NONE);
  }
  while (queue.length > 0) {
    const cost = queue.peekValue();
    const corner = queue.pop() as number;
    if (cost !== nextHops[corner * NEXT_HOP + NextHop.cost]) continue;
    describeTurn(field, corner);
    query.x = corners[corner * CORNER + X];
    query.y = corners[corner * CORNER + Y];
    for (let link = linkStart[corner]; link < linkStart[corner + 1]; link++)
      relax(query.aimAt(graph, links[link]), corner);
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
  nextHops[at + NextHop.side] = directionY * outwardX - directionX * outwardY >= 0 ? 1 : -1;

  const later = next === NONE ? 0 : Math.max(1 - leg / (ONE_TURN * inflated.minLength), 0);
  const aheadX = (1 - later) * directionX + (later && later * nextHops[next * NEXT_HOP + NextHop.aheadX]);
  const aheadY = (1 - later) * directionY + (later && later * nextHops[next * NEXT_HOP + NextHop.aheadY]);
  nextHops[at + NextHop.aheadX] = aheadX / (length(aheadX, aheadY) || 1);
  nextHops[at + NextHop.aheadY] = aheadY / (length(aheadX, aheadY) || 1);
  nextHops[at + NextHop.room] = leg + (next === NONE ? 0 : roomToTurn(field, next, directionX, directionY));
}

/** Works out a field by Dijkstra's method, outward from its targets. */
import FlatQueue from "flatqueue";
import { allocateBuffer, sharedCopy } from "../../ecs/arena.ts";
import { NONE } from "../../ecs/kinds.ts";
import { length, nearestAlong, type Point, shortest } from "../../math/plane.ts";
import { CORNER } from "./corners.ts";
import { imagesOf, shiftX, shiftY, type Terrain } from "./inflated-obstacles.ts";
import { type RouteField, roomToTurn, SIGNPOST, Signpost, Way } from "./route-query.ts";
import { type RouteMap, STRETCH } from "./visibility-graph.ts";
import { cellAt } from "./visible-corners.ts";

/** Corners within this many body radii of one another are taken as one turn. */
const ONE_TURN = 6;

const way = new Way();

/**
 * Each enclosure that has no target in it gets a goal of its own, at its nearest point to one. Those points are
 * tried nearest first, so the first that has no route yet is its enclosure's best.
 */
export function buildField(map: RouteMap, targets: readonly Point[]): RouteField {
  const { terrain } = map;
  const signposts = new Float32Array(allocateBuffer((4 * SIGNPOST * map.corners.length) / CORNER));
  for (let at = 0; at < signposts.length; at += SIGNPOST) signposts[at + Signpost.cost] = Infinity;
  const field: RouteField = { map, goals: new Float64Array(0), signposts };
  const images: number[][] = [];
  const addGoals = (goals: Point[]): void => {
    for (const image of imagesOf(terrain))
      for (const { x, y } of goals) images.push([x + shiftX(terrain, image), y + shiftY(terrain, image)]);
    field.goals = Float64Array.from(images.sort((first, second) => first[0] - second[0]).flat());
    spread(field, goals);
  };

  addGoals(targets.map((target) => atHome(terrain, target)).filter((target) => isFree(terrain, target)));
  for (const place of nearestPlaces(map, targets))
    if (isFree(terrain, place) && !way.find(field)) addGoals([place]);
  field.goals = sharedCopy(Float64Array, field.goals);
  return field;
}

function isFree(terrain: Terrain, { x, y }: Point): boolean {
  way.x = x;
  way.y = y;
  return way.startsFree(terrain);
}

function atHome({ edge, width, height }: Terrain, { x, y }: Point): Point {
  return edge === "wraps"
    ? { x: x - Math.floor(x / width) * width, y: y - Math.floor(y / height) * height }
    : { x, y };
}

/** The point of each stretch of the outline that is nearest to a target, in order of that distance. */
function nearestPlaces({ stretches, terrain }: RouteMap, targets: readonly Point[]): Point[] {
  const [periodX, periodY] =
    terrain.edge === "wraps" ? [terrain.width, terrain.height] : [Infinity, Infinity];
  const places: (Point & { miss: number })[] = [];
  for (let at = 0; at < stretches.length; at += STRETCH) {
    const dx = stretches[at + 2];
    const dy = stretches[at + 3];
    const radius = stretches[at + 4];
    const best = { x: 0, y: 0, miss: Infinity };
    for (const target of targets) {
      const toX = shortest(target.x - stretches[at] - dx / 2, periodX) + dx / 2;
      const toY = shortest(target.y - stretches[at + 1] - dy / 2, periodY) + dy / 2;
      const distance = length(toX, toY);
      const along = nearestAlong(-toX, -toY, dx, dy);
      const x = along * dx + (distance > 0 ? (radius * toX) / distance : radius);
      const y = along * dy + (distance > 0 ? (radius * toY) / distance : 0);
      if (length(toX - x, toY - y) >= best.miss) continue;
      best.x = stretches[at] + x;
      best.y = stretches[at + 1] + y;
      best.miss = length(toX - x, toY - y);
    }
    places.push(best);
  }
  return places.sort((first, second) => first.miss - second.miss).map((place) => atHome(terrain, place));
}

const queue = new FlatQueue<number>();

function spread(field: RouteField, goals: readonly Point[]): void {
  const { signposts } = field;
  const { terrain, corners, lookouts, linkStart, links } = field.map;
  /** Offers a corner the route that runs back along `way` and on from `next`. */
  const offer = (corner: number, next: number): void => {
    const at = corner * SIGNPOST;
    const cost = Math.fround(length(way.dx, way.dy) + (next === NONE ? 0 : signposts[next * SIGNPOST]));
    if (cost >= signposts[at + Signpost.cost] || (next === NONE && !way.isClear(terrain))) return;
    signposts[at + Signpost.cost] = cost;
    signposts[at + Signpost.legX] = -way.dx;
    signposts[at + Signpost.legY] = -way.dy;
    signposts[at + Signpost.next] = next;
    queue.push(corner, cost);
  };

  for (const { x, y } of goals) {
    way.x = x;
    way.y = y;
    const cell = cellAt(lookouts, terrain.edge === "open", x, y);
    for (let entry = lookouts.cellStart[cell]; entry < lookouts.cellStart[cell + 1]; entry++)
      offer(way.aimAt(terrain, corners, lookouts.entries[entry]), NONE);
  }
  while (queue.length > 0) {
    const cost = queue.peekValue();
    const corner = queue.pop() as number;
    if (cost !== signposts[corner * SIGNPOST + Signpost.cost]) continue;
    describeTurn(field, corner);
    way.x = corners[corner * CORNER];
    way.y = corners[corner * CORNER + 1];
    for (let link = linkStart[corner]; link < linkStart[corner + 1]; link++)
      offer(way.aimAt(terrain, corners, links[link]), corner);
  }
}

/** Fills in the rest of a signpost, from that of the next corner. */
function describeTurn(field: RouteField, corner: number): void {
  const { signposts } = field;
  const { corners, terrain } = field.map;
  const at = corner * SIGNPOST;
  const next = signposts[at + Signpost.next];
  const leg = length(signposts[at + Signpost.legX], signposts[at + Signpost.legY]);
  const directionX = signposts[at + Signpost.legX] / (leg || 1);
  const directionY = signposts[at + Signpost.legY] / (leg || 1);
  const outwardX = corners[corner * CORNER + 2] + corners[corner * CORNER + 4];
  const outwardY = corners[corner * CORNER + 3] + corners[corner * CORNER + 5];
  signposts[at + Signpost.side] = directionY * outwardX - directionX * outwardY >= 0 ? 1 : -1;

  const later = next === NONE ? 0 : Math.max(1 - leg / (ONE_TURN * terrain.grain), 0);
  const aheadX = (1 - later) * directionX + (later && later * signposts[next * SIGNPOST + Signpost.aheadX]);
  const aheadY = (1 - later) * directionY + (later && later * signposts[next * SIGNPOST + Signpost.aheadY]);
  signposts[at + Signpost.aheadX] = aheadX / (length(aheadX, aheadY) || 1);
  signposts[at + Signpost.aheadY] = aheadY / (length(aheadX, aheadY) || 1);
  signposts[at + Signpost.room] = leg + (next === NONE ? 0 : roomToTurn(field, next, directionX, directionY));
}

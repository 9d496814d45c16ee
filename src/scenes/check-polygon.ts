import type { Rings } from "../components/polygon.ts";
import { overLimit, type Place, SceneError } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { length } from "../math/plane.ts";
import { boundsOf, forEachEdge, type Ring } from "../math/polygon.ts";
import { CAPSULE, CAPSULE_OFFSETS } from "../space/grid/capsule-grid.ts";
import { contains, gridEdges, indexPolygons } from "../space/polygon-index.ts";

/** Refuses a polygon whose inside would be in doubt. Edges may touch. */
export function checkPolygon({ points, holes = [] }: Rings, place: Place): void {
  const rings = [points, ...holes];
  if (rings.reduce((total, { length }) => total + length, 0) > LIMITS.polygonPoints)
    throw overLimit("corners of polygons", LIMITS.polygonPoints, place);
  const crossing = findCrossing(rings);
  if (crossing) {
    const [x, y] = crossing.map((value) => Number(value.toPrecision(6)));
    throw new SceneError(`the polygon crosses itself at (${x}, ${y})`, [...place, "points"]);
  }
  const { width, height } = boundsOf(points);
  if (width + height === 0) throw new SceneError("all its corners are at one place", [...place, "points"]);
  if (holes.length === 0) return;
  const outline = indexPolygons([[points]]);
  for (const [index, hole] of holes.entries()) {
    // The middles of its edges, since its corners may all lie on the outline.
    let isInside = false;
    forEachEdge([hole], (x, y, dx, dy) => {
      isInside ||= contains(outline, { x: x + dx / 2, y: y + dy / 2 });
    });
    if (!isInside) throw new SceneError("lies outside the polygon's points", [...place, "holes", index]);
  }
}

/** An edge may overshoot another by this share of the coordinates' size, which is what saving in 32 bits can do. */
const ROUNDING = 2 ** -21;
/** Pairs of edges to compare, at most. Only a tangle of very long edges has more. */
const MAX_PAIRS = 2e8;

function findCrossing(rings: readonly Ring[]): number[] | undefined {
  const { capsules, cellStart, entries } = gridEdges([rings]);
  const { X, Y, EXTENT_X, EXTENT_Y } = CAPSULE_OFFSETS;
  const bounds = boundsOf(rings[0]);
  const slack = ROUNDING * (Math.abs(bounds.x) + Math.abs(bounds.y) + bounds.width + bounds.height);
  /** How far along one edge the line of another cuts it, if that has the two ends clearly on opposite sides. */
  const cut = (edge: number, by: number): number | undefined => {
    const [dx, dy] = [capsules[by + EXTENT_X], capsules[by + EXTENT_Y]];
    const start = (capsules[edge + Y] - capsules[by + Y]) * dx - (capsules[edge + X] - capsules[by + X]) * dy;
    const end = start + capsules[edge + EXTENT_Y] * dx - capsules[edge + EXTENT_X] * dy;
    const isCut = start * end < 0 && Math.min(Math.abs(start), Math.abs(end)) > slack * length(dx, dy);
    return isCut ? start / (start - end) : undefined;
  };
  let pairs = 0;
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    for (let first = cellStart[cell]; first < cellStart[cell + 1]; first++) {
      pairs += first - cellStart[cell];
      if (pairs > MAX_PAIRS) throw new SceneError("a polygon has too many long edges close together");
      for (let second = cellStart[cell]; second < first; second++) {
        const edge = entries[first] * CAPSULE;
        const other = entries[second] * CAPSULE;
        const along = cut(edge, other);
        if (along !== undefined && cut(other, edge) !== undefined)
          return [X, Y].map((axis) => capsules[edge + axis] + along * capsules[edge + EXTENT_X + axis]);
      }
    }
  }
  return undefined;
}

import { distanceToSegment, type Point } from "./plane.ts";

/** Polygons as lists of corners. */

export type Ring = readonly (readonly [x: number, y: number])[];

/** Above 0 if it runs clockwise on the screen. */
export function signedArea(ring: Ring): number {
  const [originX, originY] = ring[0];
  return ring.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length];
    return sum + ((x - originX) * (nextY - originY) - (nextX - originX) * (y - originY)) / 2;
  }, 0);
}

/** The outline and then its holes, each turned so that an edge (dx, dy) has the outside toward (dy, -dx). */
export function orient(rings: readonly Ring[]): Ring[] {
  return rings.map((ring, index) => (signedArea(ring) >= 0 === (index === 0) ? ring : ring.toReversed()));
}

export function boundsOf(ring: Ring): { x: number; y: number; width: number; height: number } {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of ring) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Passes over the edges that have no length. */
export function forEachEdge(
  rings: readonly Ring[],
  visit: (x: number, y: number, dx: number, dy: number) => void,
): void {
  for (const ring of rings) {
    for (let index = 0; index < ring.length; index++) {
      const [x, y] = ring[index];
      const [nextX, nextY] = ring[(index + 1) % ring.length];
      if (nextX !== x || nextY !== y) visit(x, y, nextX - x, nextY - y);
    }
  }
}

/** By counting crossings, for a few points. `PolygonIndex` is for many. */
export function isInside(rings: readonly Ring[], { x, y }: Point): boolean {
  let crossings = 0;
  forEachEdge(rings, (fromX, fromY, dx, dy) => {
    if (fromY > y !== fromY + dy > y && fromX + (dx * (y - fromY)) / dy < x) crossings++;
  });
  return crossings % 2 === 1;
}

/** A large disc inside a polygon, found by sampling ever more finely about the best center so far. */
export function inscribedDisc(rings: readonly Ring[]): Point & { radius: number } {
  const { x, y, width, height } = boundsOf(rings[0]);
  let best = { x: x + width / 2, y: y + height / 2, radius: 0 };
  for (const spacing of [1 / 5, 1 / 20]) {
    const around = best;
    for (let sample = 0; sample < 25; sample++) {
      const disc = {
        x: around.x + ((sample % 5) - 2) * spacing * width,
        y: around.y + (Math.floor(sample / 5) - 2) * spacing * height,
        radius: Infinity,
      };
      if (!isInside(rings, disc)) continue;
      forEachEdge(rings, (fromX, fromY, dx, dy) => {
        disc.radius = Math.min(disc.radius, distanceToSegment(disc, fromX, fromY, dx, dy));
      });
      if (disc.radius > best.radius) best = disc;
    }
  }
  return best;
}

/** A point well inside: the middle of its bounds, where that will do. */
export function interiorPoint(rings: readonly Ring[]): Point {
  const box = boundsOf(rings[0]);
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const { x, y } = isInside(rings, middle) ? middle : inscribedDisc(rings);
  return { x, y };
}

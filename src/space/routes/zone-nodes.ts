import { length } from "../../math/plane.ts";
import { forEachEdge } from "../../math/polygon.ts";
import type { SpeedMap } from "../zones/zone-index.ts";
import { checkBudget, MAX_ZONE_NODES } from "./budget.ts";
import { CORNER } from "./corners.ts";
import { type InflatedObstacles, Line, wrapIntoWorld } from "./inflated-obstacles.ts";

/** The points at which a route can bend for the sake of a zone: its corners, and more along its edges (Steiner points). */

/** About this many are spread along all the edges together, but no closer than so many body radii. */
const NODES = 256;
const MIN_SPACING = 3;

/** Each is a body's radius from its edge, on the faster side, so that a body that passes it keeps to that side. */
export function findZoneNodes(inflated: InflatedObstacles, { zones }: SpeedMap): number[] {
  let perimeter = 0;
  for (const { rings } of zones)
    forEachEdge(rings, (_x, _y, dx, dy) => {
      perimeter += length(dx, dy);
    });
  const spacing = Math.max(perimeter / NODES, MIN_SPACING * inflated.minLength);
  const line = new Line();
  const nodes: number[] = [];
  const add = (x: number, y: number): void => {
    // A node has no sides, so a route may leave it in any direction.
    if (line.startAt(wrapIntoWorld(inflated, { x, y })).startsFree(inflated))
      nodes.push(line.x, line.y, 0, 0, 0, 0);
  };
  for (const { rings, speed } of zones) {
    const out = (speed < 1 ? 1 : -1) * inflated.minLength;
    for (const ring of rings) {
      const edges: number[][] = [];
      forEachEdge([ring], (x, y, dx, dy) =>
        edges.push([x, y, dx / length(dx, dy), dy / length(dx, dy), length(dx, dy)]),
      );
      let sinceLast = Infinity;
      for (const [index, [x, y, alongX, alongY, extent]] of edges.entries()) {
        const [, , beforeX, beforeY] = edges.at(index - 1) as number[];
        const miter = out / Math.max(1 + alongX * beforeX + alongY * beforeY, 0.25);
        // Corners that are closer together than a body is wide are one.
        if (sinceLast >= inflated.minLength) {
          add(x + miter * (alongY + beforeY), y - miter * (alongX + beforeX));
          sinceLast = 0;
        }
        const pieces = Math.round(extent / spacing);
        for (let piece = 1; piece < pieces; piece++)
          add(
            x + (alongX * extent * piece) / pieces + out * alongY,
            y + (alongY * extent * piece) / pieces - out * alongX,
          );
        sinceLast += extent;
      }
    }
  }
  checkBudget(nodes.length / CORNER, MAX_ZONE_NODES, "the zones that change speed have too many corners");
  return nodes;
}

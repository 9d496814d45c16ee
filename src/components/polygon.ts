import { component } from "../ecs/component.ts";
import type { Points } from "../ecs/declaration.ts";

export const Polygon = component({
  name: "Polygon",
  summary: "An area, concave or with holes. No two of its edges may cross.",
  scenery: true,
  optional: true,
  fields: {
    points: { holds: "ring", help: "Its corners as a list of [x, y], either way round." },
    holes: { holds: "rings", help: "Lists of corners inside it, which are cut out." },
  },
  check: ({ points, holes }) =>
    holes && !points ? { key: "points", reason: "is missing: holes need an outline" } : undefined,
});

export const Name = component({
  name: "Name",
  summary: "What to call it.",
  scenery: true,
  optional: true,
  fields: { name: { holds: "text", help: "For a program or a reader to find it by." } },
});

export interface Rings {
  points: Points;
  holes?: Points[];
}

export function mapPoints({ points, holes }: Rings, map: (x: number, y: number) => [number, number]): Rings {
  const mapRing = (ring: Points): Points => ring.map(([x, y]) => map(x, y));
  return { points: mapRing(points), ...(holes && { holes: holes.map(mapRing) }) };
}

/** In 32 bits, as obstacles are kept, with its first corner moved to (x, y). */
export function movedTo(polygon: Rings, x: number, y: number): Rings {
  const { fround } = Math;
  const [dx, dy] = [x, y].map((value, axis) => fround(value) - fround(polygon.points[0][axis]));
  return mapPoints(polygon, (oldX, oldY) => [fround(fround(oldX) + dx), fround(fround(oldY) + dy)]);
}

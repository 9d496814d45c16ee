/** Areas that are given as well-known text, in a floor plan's or a recording's coordinates. */

import { mapPoints, type Rings } from "../components/polygon.ts";
import { SceneError } from "../ecs/errors.ts";
import { readPolygons } from "../levels/wkt.ts";
import { signedArea } from "../math/polygon.ts";
import { type Placement, toWorld } from "./placement.ts";

/** Its polygons, in the world's coordinates. */
export function readArea(text: string, placement: Placement): Rings[] {
  const polygons = readPolygons(text).filter(([outline]) => signedArea(outline) !== 0);
  if (polygons.length === 0) throw new SceneError("has no polygon with any area");
  return polygons.map((rings) => {
    // Well-known text repeats the first corner at the end.
    const [points, ...holes] = rings.map((ring) =>
      `${ring[0]}` === `${ring.at(-1)}` ? ring.slice(0, -1) : ring,
    );
    return mapPoints({ points, ...(holes.length > 0 && { holes }) }, (x, y) => toWorld(placement, x, y));
  });
}

import { length, scratchPoint } from "../../math/plane.ts";
import { isInArea, type ZoneIndex } from "../../space/zones/zone-index.ts";
import type { Motion } from "./motion-figures.ts";

export interface ZoneStats {
  count: number;
  /** Agents for each unit of its area. */
  density: number;
  speedMean: number | null;
  /** How many times one has come in so far. One that starts inside has not. */
  entered: number;
}

/** One species' figures, by a zone's name. Undefined if no zone is for it. */
export function measureZones(
  index: ZoneIndex,
  species: number,
  { x, y, vx, vy }: Motion,
  entered: Record<string, number> = {},
): Record<string, ZoneStats> | undefined {
  const areas = index.areas[species];
  if (!areas?.length) return undefined;
  const place = scratchPoint();
  return Object.fromEntries(
    areas.map((area) => {
      let [count, known, speeds] = [0, 0, 0];
      for (let agent = 0; agent < x.length; agent++) {
        place.x = x[agent];
        place.y = y[agent];
        if (!isInArea(index, area, place)) continue;
        count++;
        if (Number.isNaN(vx[agent])) continue;
        known++;
        speeds += length(vx[agent], vy[agent]);
      }
      const total = Object.hasOwn(entered, area.name) ? entered[area.name] : 0;
      return [
        area.name,
        {
          count,
          density: count && count / area.size,
          speedMean: known > 0 ? speeds / known : null,
          entered: total,
        },
      ];
    }),
  );
}

import { scratchPoint } from "../../math/plane.ts";
import { isInArea, listZones } from "../../space/zones/zone-index.ts";
import { type Condition, condition } from "../../world/system.ts";

function inside(name: string, words: string, isInside: boolean): Condition {
  return condition({
    name,
    words,
    takes: "zone",
    test({ zones, Position, Species }, { zone }) {
      const areas = zones.areas.map((list) => list.find((area) => area.name === zone));
      const place = scratchPoint();
      return (agent) => {
        const area = areas[Species.index[agent]];
        place.x = Position.x[agent];
        place.y = Position.y[agent];
        return (area !== undefined && isInArea(zones, area, place)) === isInside;
      };
    },
    whyNever(world, species, _, { zone }) {
      const isKnown = listZones(world).some(
        (each) => each.name === zone && (each.species?.includes(species.name) ?? true),
      );
      return isInside && !isKnown && `it has no zone called ${zone}`;
    },
  });
}

export const zoneConditions = [
  inside("inZone", "it is in a zone", true),
  inside("notInZone", "it is not in a zone", false),
];

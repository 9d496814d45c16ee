import { component, derived } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { amountParameter } from "../ecs/parameters.ts";
import { Polygon, type Rings } from "./polygon.ts";

export const Zone = component({
  name: "Zone",
  summary: "An area that slows, removes or counts the agents whose centers are in it.",
  scenery: true,
  precise: true,
  fields: {
    name: { holds: "text", help: 'Zones of one name count as one. Default: "zone".' },
    speed: {
      ...amountParameter(1, 2, "Multiplies the top speed inside. Where zones overlap, the least holds."),
      max: 100,
      label: "speed factor",
    },
    species: { holds: "species", help: "Whom it is for. Default: every species." },
    exit: { default: false, help: "An agent that enters is removed." },
  },
  complete: (entry) => ({ ...entry, name: entry.name ?? "zone" }),
  check({ points, name }) {
    if (name === "__proto__") return { key: "name", reason: "cannot be __proto__" };
    return points ? undefined : { key: "points", reason: "is missing" };
  },
});

export const zones = {
  name: "zones",
  components: [Zone, Polygon],
  limit: LIMITS.zones,
  isSetting: true,
} as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    zones: Rings & Serialized<typeof Zone.declaration>;
  }
}

export const InZones = component({
  name: "InZones",
  summary: "The zones that it was in when the last step ended. Steps keep it up to date.",
  optional: true,
  changing: true,
  fields: { names: { key: "zones", holds: "names", help: "Their names." } },
});

export const TopSpeed = derived({
  name: "TopSpeed",
  summary: "Its maxSpeed on the ground that it is on, while any zone changes that.",
  scratch: true,
  columns: ({ floats }) => ({ value: floats() }),
});

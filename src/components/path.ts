import { component } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";

export const Path = component({
  name: "Path",
  summary: "A line for followPath to travel along.",
  scenery: true,
  precise: true,
  fields: {
    points: { holds: "points", required: true, help: "A list of [x, y]." },
    radius: { default: 20, min: 0, slider: [1, 100], unit: "px", help: "Half the path's width." },
    loop: { default: false, help: "Join the last point to the first." },
    species: { holds: "species", help: "Who follows it. Default: every species." },
  },
});

export const paths = { name: "paths", components: [Path], limit: LIMITS.paths, isSetting: true } as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    paths: Serialized<typeof Path.declaration>;
  }
}

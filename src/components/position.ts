import { component } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";

const coordinate = { default: 0, required: true, slider: [0, 1], unit: "px" } as const;

export const Position = component({
  name: "Position",
  summary: "Where it is. The origin is the top left corner.",

  changing: true,
  fields: {
    x: { ...coordinate, spans: "width", label: "position x", help: "From the left edge." },
    y: { ...coordinate, spans: "height", label: "position y", help: "From the top edge." },
  },
});

export type Positioned = Serialized<typeof Position.declaration>;

export const Target = component({
  name: "Target",
  summary: "A place for agents to go to.",
  scenery: true,
  fields: {},
});

export const targets = { name: "targets", components: [Position, Target], limit: LIMITS.targets } as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    targets: Positioned;
  }
}

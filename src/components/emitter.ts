import { component } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { lengthParameter } from "../ecs/parameters.ts";
import { Position, type Positioned } from "./position.ts";

export const Emitter = component({
  name: "Emitter",
  summary: "A disc in which new agents appear at a steady rate.",
  scenery: true,
  precise: true,
  fields: {
    species: { nameOf: "species", help: "What it makes. May be left out if there is only one." },
    radius: lengthParameter(
      20,
      300,
      "Agents appear anywhere this near it, and never inside an obstacle.",
      "emitter radius",
    ),
    rate: { default: 5, min: 0, max: 1e6, slider: [0, 100], unit: "1/s", help: "Agents a second." },
    limit: {
      default: LIMITS.agents,
      min: 0,
      max: LIMITS.agents,
      integer: true,
      slider: [0, 5000],
      label: "pauses at",
      help: "It pauses while there are this many of its species.",
    },
  },
});

export const emitters = {
  name: "emitters",
  components: [Position, Emitter],
  limit: LIMITS.emitters,
  isSetting: true,
} as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    emitters: Positioned & Serialized<typeof Emitter.declaration>;
  }
}

import { component } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { countParameter, lengthParameter } from "../ecs/parameters.ts";
import { Position, type Positioned } from "./motion.ts";
import { OwnTarget } from "./orders.ts";

export const Emitter = component({
  name: "Emitter",
  summary: "A disc in which new agents appear at a steady rate.",
  scenery: true,
  precise: true,
  fields: {
    species: { nameOf: "species", help: "What it makes. May be left out if there is only one." },
    radius: lengthParameter(20, 300, "Agents appear this near it, clear of obstacles.", "emitter radius"),
    rate: { default: 5, min: 0, max: 1e6, slider: [0, 100], unit: "1/s", help: "Agents a second." },
    limit: {
      ...countParameter(LIMITS.agents, 5000, "It pauses while there are this many of its species."),
      label: "pauses at",
    },
  },
});

/** How far an emitter has got. Steps keep it up to date, and it is no setting, so it is not among its fields. */
export interface EmitterProgress {
  /** The emitter's. */
  id: number;
  /** Of the next agent, from 0 to 1. */
  fraction: number;
  /** How many agents it is behind its share of those that emitters with the same species and limit have made. */
  deficit: number;
}

export const emitters = {
  name: "emitters",
  components: [Position, Emitter, OwnTarget],
  limit: LIMITS.emitters,
  isSetting: true,
} as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    emitters: Positioned & Serialized<typeof Emitter.declaration> & Serialized<typeof OwnTarget.declaration>;
  }
}

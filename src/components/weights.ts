import { type Component, component } from "../ecs/component.ts";
import type { NumberParameter } from "../ecs/parameters.ts";
import type { Storage } from "../ecs/storage.ts";

/** Where a file has an agent's own weights. */
export const WEIGHTS = "weights.";

/** There is one of these for each behavior, so a weight that no agent has of its own takes no memory. */
export function weightOf(behavior: string, weight: NumberParameter): Component {
  return component({
    name: WEIGHTS + behavior,
    summary: "Its own weight for a behavior, in place of its species'.",
    optional: true,
    precise: true,
    fields: {
      value: { ...weight, key: WEIGHTS + behavior, help: "Its own weight, in place of its species'." },
    },
  });
}

export interface WeightOverrides {
  has: Int32Array;
  value: Float64Array;
}

/** Undefined while no agent has a weight of its own for the behavior. */
export function weightOverrides({ open, stores }: Storage, behavior: string): WeightOverrides | undefined {
  return open.has(WEIGHTS + behavior) ? (stores.get(WEIGHTS + behavior) as WeightOverrides) : undefined;
}

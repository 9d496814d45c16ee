import { component } from "../ecs/component.ts";
import type { Keyed } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";

const center = { onlyFor: "vortex", slider: [0, 1], unit: "px", help: "The center." } as const;

export const Flow = component({
  name: "Flow",
  summary: "A wind, a vortex or a field of eddies, for followFlow to go with.",
  scenery: true,
  precise: true,
  fields: {
    kind: { default: "uniform", options: ["uniform", "vortex", "noise"], required: true, help: "Its shape." },
    strength: { default: 1, slider: [-2, 2], help: "1 asks for full speed; below 0 reverses the flow." },
    angle: {
      onlyFor: "uniform",
      default: 0,
      slider: [-180, 180],
      unit: "°",
      help: "Where the wind blows to: 0 is right, 90 is down.",
    },
    x: { ...center, default: 800, spans: "width" },
    y: { ...center, default: 450, spans: "height" },
    radius: {
      onlyFor: "vortex",
      default: 200,
      positive: true,
      slider: [10, 800],
      unit: "px",
      help: "Where the clockwise swirl is strongest.",
    },
    scale: {
      onlyFor: "noise",
      default: 300,
      positive: true,
      slider: [40, 1000],
      unit: "px",
      help: "The size of an eddy.",
    },
    change: {
      onlyFor: "noise",
      default: 0,
      min: 0,
      slider: [0, 1],
      unit: "1/s",
      help: "How fast the pattern changes.",
    },
  },
});

export const FLOW_KINDS = Flow.declaration.fields.kind.options;
export type FlowKind = (typeof FLOW_KINDS)[number];

export const flows = { name: "flows", components: [Flow], limit: LIMITS.flows, isSetting: true } as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    flows: {
      [Shape in FlowKind]: { kind: Shape; strength?: number } & Partial<
        Keyed<typeof Flow.declaration.fields, { onlyFor: Shape }>
      >;
    }[FlowKind];
  }
}

import { component } from "../ecs/component.ts";
import type { Keyed } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { amountParameter, lengthParameter, positive } from "../ecs/parameters.ts";

const wind = { onlyFor: "uniform" } as const;
const vortex = { onlyFor: "vortex" } as const;
const noise = { onlyFor: "noise" } as const;
const center = { ...vortex, slider: [0, 1], unit: "px", help: "The center." } as const;

export const Flow = component({
  name: "Flow",
  summary: "A wind, a vortex or a field of eddies, for followFlow to go with.",
  scenery: true,
  precise: true,
  fields: {
    kind: { default: "uniform", options: ["uniform", "vortex", "noise"], required: true, help: "Its shape." },
    strength: { default: 1, slider: [-2, 2], help: "1 asks for full speed; below 0 reverses the flow." },
    angle: {
      ...wind,
      default: 0,
      slider: [-180, 180],
      unit: "°",
      help: "It blows right at 0 and down at 90.",
    },
    x: { ...center, default: 800, spans: "width" },
    y: { ...center, default: 450, spans: "height" },
    radius: {
      ...vortex,
      ...positive(lengthParameter(200, [10, 800], "Where its clockwise swirl peaks.")),
    },
    scale: { ...noise, ...positive(lengthParameter(300, [40, 1000], "The size of an eddy.")) },
    change: { ...noise, ...amountParameter(0, 1, "How fast the pattern changes.", "1/s") },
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

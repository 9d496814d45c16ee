import { component } from "../ecs/component.ts";
import { countParameter, lengthParameter } from "../ecs/parameters.ts";
import { cosTurns } from "../math/trigonometry.ts";

export const Perception = component({
  name: "Perception",
  summary: "The sector in which it sees other agents.",
  trait: true,
  key: "perception",
  fields: {
    radius: lengthParameter(50, 200, "How far the agent sees.", "sight radius"),
    fov: {
      default: 360,
      min: 0,
      max: 360,
      slider: [0, 360],
      unit: "°",
      label: "sight angle",
      help: "The whole angle of view, centered on the velocity. An agent at rest sees all round, whichever way it faces.",
    },
    nearest: {
      ...countParameter(0, 60, "Of the flockmates in sight, only this many of the nearest count. 0: all."),
      label: "nearest flockmates",
    },
    occlusion: {
      default: false,
      label: "obstacles block sight",
      help: "Obstacles hide those behind them.",
    },
    cone: { from: "fov", derive: coneOf },
  },
});

/** c|c| for c = cos(fov / 2), which spares the sight test a square root. No rounding can fail a full circle's. */
function coneOf(fov: number): number {
  const cosine = cosTurns(fov / 720);
  return fov >= 360 ? -2 : cosine * Math.abs(cosine);
}

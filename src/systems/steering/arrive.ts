import { TargetFinder } from "../../space/targets/target-index.ts";
import { behavior } from "../../world/behavior.ts";

const target = new TargetFinder();

export const arrive = behavior({
  name: "arrive",
  summary: "Heads for its target and slows to a stop on it.",
  method:
    "unit(d) · maxSpeed · min(r / `slowingRadius`, 1) - v. Given enough force, it does not overshoot while " +
    "weight · slowingRadius ≥ 4 · mass · maxSpeed.",
  weight: 12,
  parameters: {
    slowingRadius: {
      default: 150,
      min: 0,
      slider: [0, 500],
      unit: "px",
      help: "It starts to slow this far from the target.",
    },
  },
  follows: "target",
  arrives: true,
  steer(world, agent, { slowingRadius }, force) {
    if (!target.find(world, agent)) return;
    force.notes?.point(target.dx, target.dy);
    const distance = Math.sqrt(target.squared);
    const rate = distance > 0 ? world.Limits.maxSpeed[agent] / Math.max(distance, slowingRadius) : 0;
    force.match(target.dx * rate, target.dy * rate);
  },
});

import { TargetFinder } from "../../space/targets/target-index.ts";
import { behavior } from "../../world/behavior.ts";

const target = new TargetFinder();

export const flee = behavior({
  name: "flee",
  summary: "Runs from its target while that is near.",
  method: "steer(-d), if r < `radius`.",
  weight: 3,
  parameters: {
    radius: {
      default: 200,
      min: 0,
      slider: [0, 600],
      unit: "px",
      help: "A target further off than this is ignored.",
    },
  },
  follows: "target",
  steer(world, agent, { radius }, force) {
    force.notes?.sector(radius, 360);
    if (target.find(world, agent) && target.squared < radius * radius) force.steer(-target.dx, -target.dy);
  },
});

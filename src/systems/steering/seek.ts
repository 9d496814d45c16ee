import { TargetFinder } from "../../space/targets/target-index.ts";
import { behavior } from "../../world/behavior.ts";

const target = new TargetFinder();

export const REMOVE_WITHIN = {
  default: 0,
  min: 0,
  slider: [0, 50],
  unit: "px",
  help: "An agent that ends a step this near is removed, and so is its own target once no other agent has it.",
} as const;

export const seek = behavior({
  name: "seek",
  summary: "Heads for its target at full speed.",
  method: "steer(d).",
  weight: 2,
  parameters: {
    removeWithin: REMOVE_WITHIN,
  },
  follows: "target",
  arrives: true,
  steer(world, agent, _, force) {
    if (!target.find(world, agent)) return;
    force.notes?.point(target.dx, target.dy);
    force.steer(target.dx, target.dy);
  },
});

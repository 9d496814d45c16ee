import { publicBehavior } from "../../world/agent-view.ts";

export const REMOVE_WITHIN = {
  default: 0,
  min: 0,
  slider: [0, 50],
  unit: "px",
  help: "An agent that ends a step this near is removed, and so is its own target once no other agent has it.",
} as const;

export const seek = publicBehavior({
  name: "seek",
  summary: "Heads for its target at full speed.",
  method: "steer(d).",
  weight: 2,
  parameters: {
    removeWithin: REMOVE_WITHIN,
  },
  needs: ["targets"],
  follows: "target",
  arrives: true,
  steer(agent, _, force) {
    const target = agent.target();
    if (!target) return;
    force.notes?.point(target.dx, target.dy);
    force.steer(target.dx, target.dy);
  },
});

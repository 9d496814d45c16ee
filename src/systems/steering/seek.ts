import { lengthParameter } from "../../ecs/parameters.ts";
import { publicBehavior } from "../../world/agent-view.ts";

export const REMOVE_WITHIN = lengthParameter(
  0,
  50,
  "An agent that ends a step this near is removed, and so is its own target once no other agent has it.",
);

export const seek = publicBehavior({
  name: "seek",
  summary: "Heads for its target at full speed.",
  method: "steer(d).",
  weight: 2,
  parameters: { removeWithin: REMOVE_WITHIN },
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

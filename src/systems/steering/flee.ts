import { lengthParameter } from "../../ecs/parameters.ts";
import { publicBehavior } from "../../world/agent-view.ts";

export const flee = publicBehavior({
  name: "flee",
  summary: "Runs from its target while that is near.",
  method: "steer(-d), if r < `radius`.",
  weight: 3,
  parameters: { radius: lengthParameter(200, 600, "A target further off than this is ignored.") },
  needs: ["targets"],
  follows: "target",
  steer(agent, { radius }, force) {
    force.notes?.sector(radius, 360);
    const target = agent.target();
    if (target && target.dx * target.dx + target.dy * target.dy < radius * radius)
      force.steer(-target.dx, -target.dy);
  },
});

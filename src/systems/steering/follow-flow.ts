import { timeParameter } from "../../ecs/parameters.ts";
import { length } from "../../math/plane.ts";
import { publicBehavior } from "../../world/agent-view.ts";

export const followFlow = publicBehavior({
  name: "followFlow",
  summary: "Goes with the scene's flow field.",
  method:
    "truncate(u, 1) · maxSpeed - v, where u is the sum of the scene's flows at the place `lookAhead` ahead.",
  weight: 4,
  parameters: {
    lookAhead: timeParameter(0.25, 1, "At mass / weight, this makes up for inertia on a curve."),
  },
  needs: ["flow"],
  steer(agent, { lookAhead }, force) {
    const flow = agent.flow(agent.vx * lookAhead, agent.vy * lookAhead);
    if (!flow) return;
    const scale = agent.maxSpeed / Math.max(length(flow.x, flow.y), 1);
    force.match(flow.x * scale, flow.y * scale);
  },
});

import { lengthParameter } from "../../ecs/parameters.ts";
import { length } from "../../math/plane.ts";
import { publicBehavior } from "../../world/agent-view.ts";

export const arrive = publicBehavior({
  name: "arrive",
  summary: "Heads for its target and slows to a stop on it.",
  method:
    "unit(d) · maxSpeed · min(r / `slowingRadius`, 1) - v. Given enough force, it does not overshoot while " +
    "weight · slowingRadius ≥ 4 · mass · maxSpeed.",
  weight: 12,
  parameters: { slowingRadius: lengthParameter(150, 500, "It starts to slow this far from the target.") },
  needs: ["targets"],
  follows: "target",
  arrives: true,
  steer(agent, { slowingRadius }, force) {
    const target = agent.target();
    if (!target) return;
    force.notes?.point(target.dx, target.dy);
    const distance = length(target.dx, target.dy);
    const rate = distance > 0 ? agent.maxSpeed / Math.max(distance, slowingRadius) : 0;
    force.match(target.dx * rate, target.dy * rate);
  },
});

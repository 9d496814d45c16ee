import { PREY } from "../../kernel/formulas.ts";
import { scratchPoint } from "../../math/plane.ts";
import { behavior } from "../../world/behavior.ts";
import { PREDICTION, predict } from "../../world/maneuvers.ts";

const ahead = scratchPoint();

export const pursue = behavior({
  name: "pursue",
  summary: "Cuts off the nearest prey.",
  method: "steer(d + qT), where q is the prey's velocity and T = min(r / (maxSpeed + |q|), `maxPrediction`).",
  weight: 3,
  parameters: PREDICTION,
  needs: ["neighbors"],
  reads: () => PREY,
  steer(world, agent, tuning, force) {
    const { prey } = world.Neighborhood;
    if (prey.count[agent] === 0) return;
    predict(world, agent, prey.nearest[agent] | 0, tuning, ahead);
    force.notes?.point(ahead.x, ahead.y);
    force.steer(ahead.x, ahead.y);
  },
});

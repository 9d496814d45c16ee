import { PREDATORS } from "../../kernel/formulas.ts";
import { scratchPoint } from "../../math/plane.ts";
import { behavior } from "../../world/behavior.ts";
import { PREDICTION, predict } from "../../world/maneuvers.ts";

const ahead = scratchPoint();

export const evade = behavior({
  name: "evade",
  summary: "Runs from where the nearest predator is about to be.",
  method: "steer(-(d + qT)), with q and T as in `pursue`.",
  weight: 6,
  parameters: PREDICTION,
  needs: ["neighbors"],
  reads: () => PREDATORS,
  steer(world, agent, tuning, force) {
    const { predators } = world.Neighborhood;
    if (predators.count[agent] === 0) return;
    predict(world, agent, predators.nearest[agent] | 0, tuning, ahead);
    force.notes?.point(ahead.x, ahead.y);
    force.steer(-ahead.x, -ahead.y);
  },
});

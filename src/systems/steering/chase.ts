import { PREY } from "../../kernel/formulas.ts";
import { behavior } from "../../world/behavior.ts";

export const chase = behavior({
  name: "chase",
  summary: "Heads for the middle of the prey that it sees.",
  rules: { steer: { formula: "steer(mean d)", weight: 2 }, offset: { formula: "mean d", weight: 6 } },
  needs: ["neighbors"],
  reads: () => PREY,
  steer({ Neighborhood }, agent, { rule }, force) {
    const { count, offsetX, offsetY } = Neighborhood.prey;
    if (count[agent] === 0) return;
    const meanX = offsetX[agent] / count[agent];
    const meanY = offsetY[agent] / count[agent];
    force.notes?.point(meanX, meanY);
    if (rule === "steer") force.steer(meanX, meanY);
    else force.set(meanX, meanY);
  },
});

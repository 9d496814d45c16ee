import { AHEAD, Aim, FLOCK } from "../../kernel/formulas.ts";
import { behavior } from "../../world/behavior.ts";

export const cohesion = behavior({
  name: "cohesion",
  summary: "Moves toward the middle of its flockmates.",
  rules: {
    steer: { formula: "steer(mean d)", weight: 1 },
    offset: { formula: "mean d", weight: 4 },
    ahead: { formula: "mean d, over those with d·v ≥ 0", weight: 3 },
  },
  isNoisy: true,
  needs: ["neighbors"],
  reads: ({ rule }) => (rule === "ahead" ? AHEAD : FLOCK),
  asSum({ flock, ahead }, { rule }) {
    const { count, offsetX } = rule === "ahead" ? ahead : flock;
    return { count, x: offsetX, aim: rule === "steer" ? Aim.steer : Aim.set, isMean: rule !== "steer" };
  },
  steer({ Neighborhood }, agent, { rule }, force) {
    const { count, offsetX, offsetY } = rule === "ahead" ? Neighborhood.ahead : Neighborhood.flock;
    if (count[agent] === 0) return;
    force.notes?.point(offsetX[agent] / count[agent], offsetY[agent] / count[agent]);
    if (rule === "steer") force.steer(offsetX[agent], offsetY[agent]);
    else force.set(offsetX[agent] / count[agent], offsetY[agent] / count[agent]);
  },
});

import { Aim, PREDATORS } from "../../kernel/formulas.ts";
import { behavior } from "../../world/behavior.ts";

export const escapePredators = behavior({
  name: "escape",
  summary: "Runs from all the predators that it sees.",
  rules: { steer: { formula: "steer(-Σ d/r²)", weight: 8 }, linear: { formula: "-Σ d", weight: 30 } },
  needs: ["neighbors"],
  reads: () => PREDATORS,
  asSum: ({ predators }, { rule }) => ({
    count: predators.count,
    x: rule === "steer" ? predators.closenessX : predators.offsetX,
    sign: -1,
    aim: rule === "steer" ? Aim.steer : Aim.set,
  }),
  steer({ Neighborhood }, agent, { rule }, force) {
    const { predators } = Neighborhood;
    if (predators.count[agent] === 0) return;
    if (rule === "steer") force.steer(-predators.closenessX[agent], -predators.closenessY[agent]);
    else force.set(-predators.offsetX[agent], -predators.offsetY[agent]);
  },
});

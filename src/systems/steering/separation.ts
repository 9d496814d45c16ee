import { lengthParameter } from "../../ecs/parameters.ts";
import { Aim, Formula } from "../../kernel/formulas.ts";
import { Purpose, random } from "../../math/random.ts";
import { cosTurns, sinTurns } from "../../math/trigonometry.ts";
import { behavior } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import type { World } from "../../world/world.ts";

const FORMULAS = {
  steer: Formula.crowdInverse,
  linear: Formula.crowdLinear,
  inverse: Formula.crowdInverse,
  "inverse-square": Formula.crowdInverseSquare,
  smooth: Formula.crowdSmooth,
};

/** Successive multiples of this many turns never point the same way. */
const GOLDEN_TURN = 0.6180339887498949;

export const separation = behavior({
  name: "separation",
  summary: "Keeps away from flockmates that are too close.",
  method:
    "Over the flockmates with r < `radius`. Agents that share a point are pushed apart in directions set by their ids. " +
    "`smooth` fades to nothing at R, the lesser of `radius` and the sight radius, so a crowd can come to rest.",
  rules: {
    steer: { formula: "steer(-Σ d/r²)", weight: 3 },
    linear: { formula: "-Σ d", weight: 20 },
    inverse: { formula: "-Σ d/r²", weight: 3000 },
    "inverse-square": { formula: "-Σ d/r³", weight: 30000 },
    smooth: { formula: "-Σ unit(d) · (1 - r/R)²", weight: 1500 },
  },
  parameters: { radius: lengthParameter(20, 100, "Flockmates nearer than this are too close.") },
  needs: ["neighbors"],
  reads: ({ rule, radius }) => ({ sum: "crowd", formula: FORMULAS[rule], within: radius }),
  asSum: ({ crowd }, { rule }) => ({
    count: crowd.count,
    x: crowd.offsetX,
    sign: -1,
    aim: rule === "steer" ? Aim.steer : Aim.set,
    unless: crowd.coincident,
  }),
  steer(world, agent, tuning, force) {
    const { crowd } = world.Neighborhood;
    force.notes?.sector(Math.min(tuning.radius, world.Perception.radius[agent]), world.Perception.fov[agent]);
    if (crowd.count[agent] === 0) return;
    if (tuning.rule === "steer") force.steer(-crowd.offsetX[agent], -crowd.offsetY[agent]);
    else force.set(-crowd.offsetX[agent], -crowd.offsetY[agent]);
    if (crowd.coincident[agent] > 0) addPartingPush(world, agent, tuning, force);
  },
});

type Parting = { rule: keyof typeof FORMULAS; radius: number };

/** As hard as one flockmate at half the radius would push. */
function addPartingPush(world: World, agent: number, tuning: Parting, force: Force): void {
  const r = Math.min(tuning.radius, world.Perception.radius[agent]) / 2;
  const push = pushAtHalf(tuning.rule, r);
  const direction = world.Id.value[agent] * GOLDEN_TURN + random(world.rules.seed, 0, 0, Purpose.parting);
  force.x += push * cosTurns(direction);
  force.y += push * sinTurns(direction);
}

function pushAtHalf(rule: keyof typeof FORMULAS, r: number): number {
  if (rule === "smooth") return 1 / 4;
  return rule === "linear" ? r : rule === "inverse-square" ? 1 / (r * r) : 1 / r;
}

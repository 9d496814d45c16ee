import { Aim, FLOCK, HEADINGS } from "../../kernel/formulas.ts";
import { length } from "../../math/plane.ts";
import { behavior } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import type { World } from "../../world/world.ts";

export const alignment = behavior({
  name: "alignment",
  summary: "Flies the way its flockmates do.",
  rules: {
    steer: { formula: "steer(mean of their v)", weight: 2 },
    velocity: { formula: "mean of their v, minus v", weight: 3 },
    heading: { formula: "a - (h·a)h, where a = unit(Σ their h)", weight: 300 },
  },
  isNoisy: true,
  needs: ["neighbors"],
  reads: ({ rule }) => (rule === "heading" ? HEADINGS : FLOCK),
  asSum({ flock }, { rule }) {
    if (rule === "heading") return undefined;
    const { count, velocityX: x } = flock;
    return { count, x, aim: rule === "steer" ? Aim.steer : Aim.match, isMean: rule !== "steer" };
  },
  steer(world, agent, { rule }, force) {
    const { count, velocityX, velocityY } = world.Neighborhood.flock;
    if (rule === "heading") turnToMeanHeading(world, agent, force);
    else if (count[agent] === 0) return;
    else if (rule === "steer") force.steer(velocityX[agent], velocityY[agent]);
    else force.match(velocityX[agent] / count[agent], velocityY[agent] / count[agent]);
  },
});

function turnToMeanHeading(world: World<"neighbors">, agent: number, force: Force): void {
  const { Neighborhood, Velocity } = world;
  const { x, y } = Neighborhood.headings;
  const size = length(x[agent], y[agent]);
  if (size === 0) return;
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  const speedSquared = vx * vx + vy * vy;
  const along = speedSquared > 0 ? (x[agent] * vx + y[agent] * vy) / speedSquared : 0;
  force.set((x[agent] - along * vx) / size, (y[agent] - along * vy) / size);
}

import { amountParameter } from "../../ecs/parameters.ts";
import { HEADINGS } from "../../kernel/formulas.ts";
import { length } from "../../math/plane.ts";
import { Purpose, random } from "../../math/random.ts";
import { cosTurns, sinTurns, TURN } from "../../math/trigonometry.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";

export const vicsek = behavior({
  name: "vicsek",
  summary: "Takes its neighbors' mean heading at once, give or take some noise.",
  method:
    "m(u - v) / dt, where u has length maxSpeed and the angle of the summed headings of the agent and its flockmates, " +
    "plus noise uniform in ±`eta`/2. With weight 1 and no force limit this is the model of Vicsek and others (1995).",
  weight: 1,
  parameters: {
    eta: { ...amountParameter(0.5, 6.28, "The whole width of the noise.", "rad"), label: "noise (eta)" },
  },
  needs: ["neighbors"],
  reads: () => HEADINGS,
  steer(world, agent, { eta }, force) {
    const { Velocity, Neighborhood } = world;
    const vx = Velocity.x[agent];
    const vy = Velocity.y[agent];
    const speed = length(vx, vy);
    const sumX = Neighborhood.headings.x[agent] + (speed > 0 ? vx / speed : 0);
    const sumY = Neighborhood.headings.y[agent] + (speed > 0 ? vy / speed : 0);
    const size = length(sumX, sumY);
    // Where the headings cancel, every direction is as good as the next.
    const noise =
      (random(world.rules.seed, world.Id.value[agent], world.step, Purpose.vicsek) - 0.5) *
      (size > 0 ? eta / TURN : 1);
    const meanX = size > 0 ? sumX / size : 1;
    const meanY = size > 0 ? sumY / size : 0;
    const cos = cosTurns(noise) * topSpeeds(world)[agent];
    const sin = sinTurns(noise) * topSpeeds(world)[agent];
    const gain = world.Mass.value[agent] / world.settings.world.dt;
    force.set(gain * (meanX * cos - meanY * sin - vx), gain * (meanX * sin + meanY * cos - vy));
  },
});

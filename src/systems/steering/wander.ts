import { amountParameter } from "../../ecs/parameters.ts";
import { length, smooth } from "../../math/plane.ts";
import { Purpose, RANDOM_RANGE, randomBits } from "../../math/random.ts";
import { cosTurns, sinTurns, TURN } from "../../math/trigonometry.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";

/** V8 folds a file's own constants into its code, where it would load and divide by an imported one. */
const PER_RANDOM_RANGE = 1 / RANDOM_RANGE;
const RADIANS_A_DEGREE = TURN / 360;

export const wander = behavior({
  name: "wander",
  summary: "Roams in smooth, random curves.",
  method:
    "steer(h), plus the sideways force that turns the agent at a rate that drifts smoothly between random values " +
    "within ±`turnRate`, a new one every `period`. The rate depends on time, not on steps, so it is alike at any dt.",
  weight: 1,
  parameters: {
    turnRate: amountParameter(150, 720, "The fastest that it turns, at weight 1.", "°/s"),
    period: { default: 0.8, positive: true, slider: [0.1, 5], unit: "s", help: "How long one whim lasts." },
  },
  isNoisy: true,
  simdPass: "wander",
  steer(world, agent, { turnRate, period }, force) {
    const { seed } = world.rules;
    const id = world.Id.value[agent];
    const vx = world.Velocity.x[agent];
    const vy = world.Velocity.y[agent];
    const speed = length(vx, vy);
    if (speed === 0) {
      const heading = randomBits(seed, id, world.step, Purpose.heading) * PER_RANDOM_RANGE;
      return force.steer(cosTurns(heading), sinTurns(heading));
    }
    const intervals = world.time / period + randomBits(seed, id, 0, Purpose.wanderPhase) * PER_RANDOM_RANGE;
    const interval = Math.floor(intervals);
    const last = randomBits(seed, id, interval | 0, Purpose.wander);
    const next = randomBits(seed, id, (interval + 1) | 0, Purpose.wander);
    const noise = 2 * (last + (next - last) * smooth(intervals - interval)) * PER_RANDOM_RANGE - 1;
    const sideways = world.Mass.value[agent] * noise * turnRate * RADIANS_A_DEGREE;
    const forward = topSpeeds(world)[agent] / speed - 1;
    force.set(forward * vx - sideways * vy, forward * vy + sideways * vx);
  },
});

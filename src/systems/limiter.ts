import { Limits } from "../components/limits.ts";
import { FinalForce, Steering } from "../components/steering.ts";
import { LIMITS } from "../ecs/limits.ts";
import { length } from "../math/plane.ts";
import type { System } from "../world/system.ts";
import type { World } from "../world/world.ts";
import { behaviors } from "./steering/index.ts";

/** What rounding to 32 bits can leave of wishes that cancel, as a share of one of them. */
const ROUNDING = 2 ** -21;
/** By species: a sum of wishes below this share of the top speed has no direction. */
const noise = new Float64Array(LIMITS.species);

/** Priority is a share of the budget, not a mode, so an agent never flickers between avoiding and flocking. */
export const limiter: System = {
  name: "limiter",
  summary: "Gives priority forces their share of the force budget, and the others what is left.",
  query: [Steering, Limits, FinalForce],
  passes: [{ run: (world, from, to) => combineForces(world, from, to, true) }],
  whenOff: [{ run: (world, from, to) => combineForces(world, from, to, false) }],
};

function combineForces(world: World, from: number, to: number, limited: boolean): void {
  if (limited && world.kernel.simdPasses?.limit(world, from, to)) return;
  const { agents, Velocity, Limits, Species, Force, rules } = world;
  const { urgent, ordinary } = world.Steering;
  for (const species of rules.everySpecies) noise[species] = ROUNDING * heaviestWish(world, species);
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    let budget = limited ? Limits.maxForce[agent] : Infinity;

    let urgentX = urgent.x[agent];
    let urgentY = urgent.y[agent];
    if (urgentX !== 0 || urgentY !== 0) {
      const size = length(urgentX, urgentY);
      const share = size > budget ? budget / size : 1;
      urgentX *= share;
      urgentY *= share;
      budget = Math.max(budget - size, 0);
    }

    let x = ordinary.x[agent];
    let y = ordinary.y[agent];
    let size = length(x, y);
    if (size > 0 && rules.species[Species.index[agent]].combinesByDirection) {
      const isWish = size > noise[Species.index[agent]] * Limits.maxSpeed[agent];
      x = isWish ? (x / size) * Limits.maxSpeed[agent] - Velocity.x[agent] : 0;
      y = isWish ? (y / size) * Limits.maxSpeed[agent] - Velocity.y[agent] : 0;
      size = length(x, y);
    }
    const share = size > budget ? budget / size : 1;
    Force.x[agent] = urgentX + x * share;
    Force.y[agent] = urgentY + y * share;
  }
}

/** The greatest weight on a wish as long as the top speed. Other rules than `steer` have weights in other units. */
function heaviestWish({ rules, counts }: World, species: number): number {
  if (!rules.species[species].combinesByDirection) return 0;
  let heaviest = 0;
  for (let bit = 0; bit < rules.tunings.length; bit++) {
    const { weight, priority, rule = "steer" } = rules.tunings[bit][species];
    if (rule === "steer" && !priority && counts.species[species].uses.includes(behaviors[bit].name))
      heaviest = Math.max(heaviest, Math.abs(weight));
  }
  return heaviest;
}

import { Limits } from "../components/limits.ts";
import { Velocity } from "../components/motion.ts";
import { FinalForce, Steering } from "../components/steering.ts";
import { length } from "../math/plane.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { isActive } from "../world/behavior.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** What rounding to 32 bits can leave of wishes that cancel, as a share of one of them. */
const ROUNDING = 2 ** -21;

/** Priority is a share of the budget, not a mode, so an agent never flickers between avoiding and flocking. */
export const limiter = system({
  name: "limiter",
  summary: "Gives priority forces their share of the force budget, and the others what is left.",
  query: [Steering, Limits, Velocity],
  writes: [FinalForce],
  passes: [{ run: combineForces }],
  whenOff: [{ run: combineForces }],
});

function combineForces(world: World, agents: Int32Array, from: number, to: number): void {
  const limited = world.rules.limitsForce;
  if (limited && world.kernel.simdPasses?.limit(world, from, to)) return;
  const { Velocity, Limits, Species, Force, rules } = world;
  const { urgent, ordinary } = world.Steering;
  // By species: what no agent's rounding can pass, which spares nearly all of them a look at their masks.
  const noise = rules.everySpecies.map((species) => ROUNDING * heaviestWish(world, species));
  for (let index = 0; index < agents.length; index++) {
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
      const species = Species.index[agent];
      const isWish =
        size > noise[species] * topSpeeds(world)[agent] ||
        size > ROUNDING * heaviestWish(world, species, agent) * topSpeeds(world)[agent];
      x = isWish ? (x / size) * topSpeeds(world)[agent] - Velocity.x[agent] : 0;
      y = isWish ? (y / size) * topSpeeds(world)[agent] - Velocity.y[agent] : 0;
      size = length(x, y);
    }
    const share = size > budget ? budget / size : 1;
    Force.x[agent] = urgentX + x * share;
    Force.y[agent] = urgentY + y * share;
  }
}

/**
 * The greatest weight on a wish as long as the top speed, of one agent or else of any in the species. Other rules than
 * `steer` have weights in other units.
 */
function heaviestWish(world: World, species: number, agent?: number): number {
  const { rules } = world;
  if (!rules.species[species].combinesByDirection) return 0;
  let heaviest = 0;
  for (let bit = 0; bit < rules.tunings.length; bit++) {
    const { weight, priority, rule = "steer" } = rules.tunings[bit][species];
    if (rule === "steer" && !priority && (agent === undefined || isActive(world, agent, bit)))
      heaviest = Math.max(heaviest, Math.abs(weight));
  }
  return heaviest;
}

import { hasBit } from "../components/behavior-mask.ts";
import { Fate, LEAVES } from "../components/fate.ts";
import { Position } from "../components/motion.ts";
import { NONE } from "../ecs/kinds.ts";
import { Arrival } from "../space/targets/arrival.ts";
import { bitOf } from "../world/behavior.ts";
import { raise } from "../world/outcome.ts";
import { system } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";

const arrival = new Arrival();

/** It only lists who goes. Entities come and go once every system has run. */
export const removal = system({
  name: "removal",
  summary: "Removes the agents that were killed, were caught or have reached their target.",
  query: [Position, Fate],
  writes: [Fate],
  needs: ["previous", "obstacles", "targets"],
  isNeeded: (world) =>
    world.settings.world.border === "kill" ||
    world.settings.species.some((species) => species.catch?.prey === "remove") ||
    listTargetBehaviors(world).length > 0,
  passes: [{ once: listLeaving }],
});

/** A behavior that takes one species to its target. */
interface TargetBehavior {
  bit: number;
  species: number;
  /** How near its target an agent must end a step to be removed, or 0. */
  removeWithin: number;
}

/** Those that remove nobody matter only for their events. */
function listTargetBehaviors(world: MainWorld<never>): TargetBehavior[] {
  const { counts, rules } = world;
  return counts.species.flatMap(({ uses }, species) =>
    uses.flatMap((name) => {
      const bit = bitOf(world.registry, name);
      if (!world.registry.behaviors[bit].arrives) return [];
      const removeWithin = Number(rules.tunings[bit][species].removeWithin ?? 0);
      return removeWithin > 0 || world.outcome.wantsArrivals ? [{ bit, species, removeWithin }] : [];
    }),
  );
}

type Arriving = MainWorld<"obstacles" | "previous" | "targets">;

function listLeaving(world: Arriving): void {
  const { agents, counts, Fate, outcome } = world;
  const arrived = new Set<number>();
  for (const behavior of listTargetBehaviors(world)) findArrivals(world, behavior, arrived);
  for (const agent of [...arrived].sort((first, second) => first - second))
    raise(world, "arrived", { agent });
  for (let index = 0; index < counts.count; index++)
    if (Fate.value[agents[index]] === LEAVES) outcome.leaving.add(agents[index]);
}

/** Adds their ids to `arrived`. */
function findArrivals(world: Arriving, behavior: TargetBehavior, arrived: Set<number>): void {
  const { bit, species, removeWithin } = behavior;
  const { agents, counts, Species, Links } = world;
  // The formula of `seek` removes through a wall too.
  const needsSight = world.registry.behaviors[bit].needs?.includes("routes") || removeWithin === 0;
  for (let index = 0; index < counts.count; index++) {
    const agent = agents[index];
    if (Species.index[agent] !== species || !hasBit(world.BehaviorMask, agent, bit)) continue;
    if (world.outcome.leaving.has(agent) || !arrival.find(world, agent)) continue;
    const isThere =
      removeWithin > 0
        ? arrival.squared < removeWithin * removeWithin
        : arrival.hasJustCome(world, agent, arrival.usualRadius(world, agent));
    if (!isThere || (needsSight && arrival.isHidden(world, agent))) continue;
    arrived.add(world.Id.value[agent]);
    if (removeWithin === 0) continue;
    world.Fate.value[agent] = LEAVES;
    if (Links.target[agent] !== NONE) world.outcome.reached.add(Links.target[agent]);
  }
}

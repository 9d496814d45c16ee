import { Fate, LEAVES } from "../components/fate.ts";
import { Position } from "../components/motion.ts";
import { Arrived, OwnTarget } from "../components/orders.ts";
import { isHeld } from "../ecs/entities.ts";
import { system } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";
import { listTargetBehaviors, noteArrivals } from "./arrivals.ts";

/** It only lists who goes. Entities come and go once every system has run. */
export const removal = system({
  name: "removal",
  summary:
    "Notes who has arrived, and removes those that were killed, were caught, took an exit or are done.",
  query: [Position, Fate],
  writes: [Fate, OwnTarget, Arrived],
  needs: ["previous", "obstacles", "targets"],
  isNeeded: (world) =>
    world.settings.world.border === "kill" ||
    world.settings.species.some((species) => species.catch?.prey === "remove") ||
    world.zones.zones.some(({ exit }) => exit) ||
    isHeld(world, Arrived) ||
    listTargetBehaviors(world).length > 0,
  passes: [{ once: listLeaving }],
});

function listLeaving(world: MainWorld<"obstacles" | "previous" | "targets">): void {
  const { agents, counts, Fate, outcome } = world;
  noteArrivals(world);
  for (let index = 0; index < counts.count; index++)
    if (Fate.value[agents[index]] === LEAVES) outcome.leaving.add(agents[index]);
}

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
  noteArrivals(world);
  // A step begins by clearing every row from the first agent's to the last one's.
  const fates = world.Fate.value.subarray(0, world.agents[world.counts.count - 1] + 1);
  for (
    let agent = fates.indexOf(LEAVES, world.agents[0]);
    agent >= 0;
    agent = fates.indexOf(LEAVES, agent + 1)
  )
    world.outcome.leaving.add(agent);
}

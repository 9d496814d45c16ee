import { agentsOf } from "../ecs/by-id.ts";
import type { MainWorld } from "./world.ts";

/** By species number. Unlike `world.counts`, it includes what was added or removed a moment ago. */
export function countSpecies(world: MainWorld<never>): number[] {
  const counts = world.settings.species.map(() => 0);
  const agents = agentsOf(world);
  for (let index = 0; index < agents.length; index++) counts[world.Species.index[agents[index]]]++;
  return counts;
}

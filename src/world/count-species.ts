import { membersOf } from "../ecs/entities.ts";
import type { MainWorld } from "./world.ts";

/** By species number. Unlike the species count, it includes what was added or removed a moment ago. */
export function countSpecies(world: MainWorld): number[] {
  const counts = world.settings.species.map(() => 0);
  const agents = membersOf(world, "agents");
  for (let index = 0; index < agents.length; index++) counts[world.Species.index[agents[index]]]++;
  return counts;
}

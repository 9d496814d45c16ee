import { entitiesById } from "../ecs/by-id.ts";
import { randomBits } from "../math/random.ts";
import { countSpecies } from "../simulation/derived/species-counts.ts";
import type { MainWorld } from "../world/world.ts";

/** A species with no more than this share of what can be drawn is drawn whole, so that a few hunters are not lost. */
const RARE = 1 / 64;

/** One id in about `stride`, the same in every frame. It is hashed, since species may have been given ids in turn. */
export function isSampled(id: number, stride: number): boolean {
  return randomBits(0, id, 0, 0) % stride === 0;
}

/** The agents to draw, where there may be too many. */
export class Sample {
  /** About one agent in this many is drawn. */
  stride = 1;

  private kept: { from: string; agents: Int32Array } = { from: "", agents: new Int32Array(0) };

  /** `revision` changes whenever the agents or their entity numbers do. */
  of(world: MainWorld, most: number, revision: string): Int32Array {
    const { count } = entitiesById(world, "agents");
    this.stride = Math.max(Math.ceil(count / most), 1);
    const agents = world.agents.subarray(0, count);
    if (this.stride === 1) return agents;
    const from = `${revision} ${most}`;
    if (this.kept.from !== from) this.kept = { from, agents: this.choose(world, agents, most) };
    return this.kept.agents;
  }

  private choose(world: MainWorld, agents: Int32Array, most: number): Int32Array {
    const { Species, Id } = world;
    const isRare = Array.from(countSpecies(world), (members) => members <= RARE * most);
    return agents.filter((agent) => isSampled(Id.value[agent], this.stride) || isRare[Species.index[agent]]);
  }
}

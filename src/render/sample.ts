import { rosterOf } from "../ecs/roster.ts";
import type { MainWorld } from "../world/world.ts";

/** A species with no more than this share of what can be drawn is drawn whole, so that a few hunters are not lost. */
const RARE = 1 / 64;

/** The agents to draw, where there may be too many. */
export class Sample {
  /** One agent in this many is drawn. */
  stride = 1;

  private kept: { from: string; agents: Int32Array } = { from: "", agents: new Int32Array(0) };

  /** `revision` changes whenever the agents or their entity numbers do. */
  of(world: MainWorld, most: number, revision: string): Int32Array {
    const { count } = rosterOf(world, "agents");
    this.stride = Math.max(Math.ceil(count / most), 1);
    if (this.stride === 1) return world.agents.subarray(0, count);
    const from = `${revision} ${most}`;
    if (this.kept.from !== from) this.kept = { from, agents: this.choose(world, count, most) };
    return this.kept.agents;
  }

  /** By id, so that the sample stays the same from frame to frame. */
  private choose({ agents, Species, Id, settings }: MainWorld, count: number, most: number): Int32Array {
    const members = new Int32Array(settings.species.length);
    for (let index = 0; index < count; index++) members[Species.index[agents[index]]]++;
    const chosen: number[] = [];
    for (let index = 0; index < count; index++) {
      const agent = agents[index];
      if (Id.value[agent] % this.stride === 0 || members[Species.index[agent]] <= RARE * most)
        chosen.push(agent);
    }
    return Int32Array.from(chosen);
  }
}

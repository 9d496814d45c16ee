import { has } from "../../ecs/component.ts";
import { Sight } from "../sight/sight.ts";
import type { Space } from "../space.ts";
import { Threats } from "./threats.ts";

export const MAX_ENCOUNTERS = 10;

/** Another agent, as one agent finds it. The numbers start as fractions, so that V8 lays them out as such. */
export class Encounter {
  other = 0;
  dx = 0.5;
  dy = 0.5;
  distance = 0.5;
  /** The sum of the two radii. */
  touching = 0.5;
  /** How near the centers may come. Two that are already within the clearance just come no nearer. */
  room = 0.5;

  /** Sets all but the room. */
  set({ Body: { radius } }: Space, agent: number, seen: Sight, item: number): void {
    const other = seen.entities[item];
    const dx = seen.dx[item];
    const dy = seen.dy[item];
    this.other = other;
    this.dx = dx;
    this.dy = dy;
    this.distance = Math.sqrt(dx * dx + dy * dy);
    this.touching = radius[agent] + radius[other];
  }
}

/** The few agents that one agent has to reckon with: the most pressing that it sees, in that order. Make one and reuse it. */
export class Encounters extends Threats {
  readonly list = Array.from({ length: MAX_ENCOUNTERS }, () => new Encounter());

  private readonly seen = new Sight();

  find(world: Space<"grid" | "obstacles">, agent: number): void {
    const { seen, list, clearance } = this;
    const { Solid } = world;
    seen.look(world, agent, world.rules.everySpecies);
    this.rank(world, agent, seen, MAX_ENCOUNTERS);
    const { count } = this;
    const { order } = this.ranking;

    // With the whole clearance from each, traffic would jam long before its bodies fill the ground. So it is shared
    // out, where contact keeps the bodies apart in any case.
    const shared = has(Solid, agent) ? clearance / Math.max(this.traffic, 1) : clearance;
    for (let index = 0; index < count; index++) {
      const encounter = list[index];
      encounter.set(world, agent, seen, order[index]);
      const { other, distance, touching } = encounter;
      const room = touching + (has(Solid, other) ? shared : clearance);

      encounter.room = Math.min(room, Math.max(distance, touching));
    }
  }

  drop(index: number): void {
    this.list.push(...this.list.splice(index, 1));
    this.count--;
  }
}

import { Sight } from "../sight/sight.ts";
import type { Space } from "../space.ts";
import { Ranking } from "./ranking.ts";

export const MAX_ENCOUNTERS = 10;
/** How much being near now counts toward being pressing, beside how near it is going to come. */
const NEARNESS = 0.05;
/** Keeps the room of two points from being 0. */
const TINY = 1e-10;

/** The few agents that one agent has to reckon with: the most pressing that it sees, in that order. Make one and reuse it. */
export class Encounters {
  /** The gap to leave between bodies, and the seconds to predict. Fractions, so that V8 lays them out as such. */
  clearance = 0.5;
  lookAhead = 0.5;

  count = 0;
  readonly entities = new Int32Array(MAX_ENCOUNTERS);
  readonly dx = new Float64Array(MAX_ENCOUNTERS);
  readonly dy = new Float64Array(MAX_ENCOUNTERS);
  readonly distance = new Float64Array(MAX_ENCOUNTERS);
  /** How near the centers may come. Two that are already within the clearance just come no nearer. */
  readonly room = new Float64Array(MAX_ENCOUNTERS);

  private readonly seen = new Sight();
  private readonly ranking = new Ranking();

  find(world: Space<"grid" | "obstacles">, agent: number): void {
    const { seen, ranking } = this;
    const { radius } = world.Body;
    seen.look(world, agent, world.rules.everySpecies);
    this.rank(world, agent);
    const { order } = ranking;
    for (let index = 0; index < this.count; index++) {
      const item = order[index];
      const other = seen.entities[item];
      const dx = seen.dx[item];
      const dy = seen.dy[item];
      const distance = Math.sqrt(dx * dx + dy * dy);
      const touching = radius[agent] + radius[other];
      this.entities[index] = other;
      this.dx[index] = dx;
      this.dy[index] = dy;
      this.distance[index] = distance;
      this.room[index] = Math.min(touching + this.clearance, Math.max(distance, touching));
    }
  }

  drop(index: number): void {
    for (const column of [this.entities, this.dx, this.dy, this.distance, this.room])
      column.copyWithin(index, index + 1, this.count);
    this.count--;
  }

  /** By how near each is going to come, in multiples of the room that the two need. */
  private rank(world: Space<"grid">, agent: number): void {
    const { lookAhead, seen, ranking } = this;
    const { x: vx, y: vy } = world.Velocity;
    const { radius } = world.Body;
    const { count, entities, dx, dy, squared } = seen;
    const ownVx = vx[agent];
    const ownVy = vy[agent];
    const ownRoom = radius[agent] + this.clearance + TINY;
    const keys = ranking.begin(world, count);
    for (let item = 0; item < count; item++) {
      const other = entities[item];
      const relativeX = ownVx - vx[other];
      const relativeY = ownVy - vy[other];
      const closing = dx[item] * relativeX + dy[item] * relativeY;
      const speedSquared = relativeX * relativeX + relativeY * relativeY;
      const nearest = closing / (speedSquared + TINY);
      // That moment, kept between 0 and `lookAhead` without the branches that would be taken at random.
      const time = (Math.abs(nearest) - Math.abs(nearest - lookAhead) + lookAhead) / 2;
      const room = ownRoom + radius[other];
      keys[item] =
        ((1 + NEARNESS) * squared[item] - time * (2 * closing - time * speedSquared)) / (room * room);
    }
    ranking.sort(MAX_ENCOUNTERS);
    this.count = Math.min(count, MAX_ENCOUNTERS);
  }
}

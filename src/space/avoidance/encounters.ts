import { has } from "../../ecs/component.ts";
import { Sight } from "../sight/sight.ts";
import type { Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import { Ranking } from "./ranking.ts";

export const MAX_ENCOUNTERS = 10;
/** Slower than this share of the agent's top speed is standing. */
export const STANDING = 0.05;
/** Slower than this share is a jam, unless it is by choice. */
export const JAMMED = 0.5;
/** In multiples of the room that two need: how near traffic is counted. */
const TRAFFIC_WITHIN = 2;
/** How much being near now counts toward being pressing, beside how near it is going to come. */
const NEARNESS = 0.05;
/** Keeps the room of two points from being 0. */
const TINY = 1e-10;
/** A key that goes after all others. */
const LAST = 3e38;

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
export class Encounters {
  /** The gap to leave between bodies, and the seconds to predict. */
  clearance = 0.5;
  lookAhead = 0.5;

  count = 0;
  readonly list = Array.from({ length: MAX_ENCOUNTERS }, () => new Encounter());
  /** False if it sees nobody who stands still. */
  seesStanding = false;

  private readonly seen = new Sight();
  private readonly ranking = new Ranking();
  /** How many cross its way nearby. Each counts for less the further off it is, and never for more than 1. */
  private traffic = 0.5;

  find(world: Space<"grid" | "obstacles">, agent: number): void {
    const { seen, list, clearance } = this;
    const { Solid } = world;
    seen.look(world, agent, world.rules.everySpecies);
    this.rank(world, agent);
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

  /**
   * By how near each is going to come, in multiples of the room that the two need. An agent that is well under way
   * leaves out those who move and will pass wide, whatever it does in this step. The loop has no branches, since
   * they would be taken at random.
   */
  private rank(world: Space<"grid">, agent: number): void {
    const { lookAhead, seen, ranking } = this;
    const { x: vx, y: vy } = world.Velocity;
    const { radius } = world.Body;
    const { dt } = world.settings.world;
    const { count, entities, dx, dy, squared } = seen;
    const ownVx = vx[agent];
    const ownVy = vy[agent];
    const ownRoom = radius[agent] + this.clearance + TINY;
    const top = topSpeeds(world)[agent];
    const standingSquared = STANDING * STANDING * top * top;
    const briskSquared = JAMMED * JAMMED * top * top;
    const isSlow = Number(ownVx * ownVx + ownVy * ownVy <= briskSquared);
    // How much its velocity and its place can change in this step.
    const swerve = Math.min((world.Limits.maxForce[agent] * dt) / world.Mass.value[agent], top);
    const stride = top * dt;
    const keys = ranking.begin(world, count);
    let kept = 0;
    let standing = 0;
    let traffic = 0;
    for (let item = 0; item < count; item++) {
      const other = entities[item];
      const otherVx = vx[other];
      const otherVy = vy[other];
      const relativeX = ownVx - otherVx;
      const relativeY = ownVy - otherVy;
      const closing = dx[item] * relativeX + dy[item] * relativeY;
      const speedSquared = relativeX * relativeX + relativeY * relativeY;
      const nearest = closing / (speedSquared + TINY);
      // That moment, kept between 0 and `lookAhead`.
      const time = (Math.abs(nearest) - Math.abs(nearest - lookAhead) + lookAhead) / 2;
      const nowSquared = squared[item];
      const missSquared = nowSquared - time * (2 * closing - time * speedSquared);
      const room = ownRoom + radius[other];
      const perRoomSquared = 1 / (room * room);
      const wide = room + stride + swerve * time;
      const stands = Number(otherVx * otherVx + otherVy * otherVy <= standingSquared);
      const isKept = Number(missSquared < wide * wide) | stands | isSlow;
      keys[item] = (missSquared + NEARNESS * nowSquared) * perRoomSquared + (1 - isKept) * LAST;
      kept += isKept;
      standing |= stands;
      const nearness = 1 - (nowSquared * perRoomSquared) / (TRAFFIC_WITHIN * TRAFFIC_WITHIN);
      traffic += nearness * (Number(nearness > 0) & Number(speedSquared > briskSquared));
    }
    ranking.sort(MAX_ENCOUNTERS);
    this.count = Math.min(kept, MAX_ENCOUNTERS);
    this.seesStanding = standing === 1;
    this.traffic = traffic;
  }
}

import { RANKING_ROOM } from "../../components/grid.ts";
import type { Sight } from "../sight/sight.ts";
import type { Space } from "../space.ts";
import { topSpeeds } from "../zones/zone-index.ts";
import { Ranking } from "./ranking.ts";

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

/** The places of the terms: in, and from `KEPT` on out. `kernel/assembly/threats.ts` has the same. */
const [VX, VY, ROOM, LOOK_AHEAD, STANDING_SQUARED, BRISK_SQUARED, SWERVE, STRIDE, KEPT, STANDS, TRAFFIC] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
];

/**
 * Ranks those that an agent sees by how near each is going to come, in multiples of the room that the two need. An agent
 * that is well under way leaves out those who move and will pass wide, whatever it does in this step. Make one and reuse it.
 */
export class Threats {
  /** The gap to leave between bodies, and the seconds to predict. */
  clearance = 0.5;
  lookAhead = 0.5;

  /** Out: the ranking's first so many are to be reckoned with. */
  count = 0;
  readonly ranking = new Ranking();
  /** Out: false if it sees nobody who stands still. */
  seesStanding = false;
  /** Out: how many cross its way nearby. Each counts for less the further off it is, and never for more than 1. */
  traffic = 0.5;

  protected rank(world: Space<"grid">, agent: number, seen: Sight, most: number): void {
    const { terms } = seen;
    const { dt } = world.settings.world;
    const top = topSpeeds(world)[agent];
    terms[VX] = world.Velocity.x[agent];
    terms[VY] = world.Velocity.y[agent];
    terms[ROOM] = world.Body.radius[agent] + this.clearance + TINY;
    terms[LOOK_AHEAD] = this.lookAhead;
    terms[STANDING_SQUARED] = STANDING * STANDING * top * top;
    terms[BRISK_SQUARED] = JAMMED * JAMMED * top * top;
    // How much its velocity and its place can change in this step.
    terms[SWERVE] = Math.min((world.Limits.maxForce[agent] * dt) / world.Mass.value[agent], top);
    terms[STRIDE] = top * dt;
    const keys = this.ranking.begin(world, seen.count);
    if (seen.lister !== undefined && seen.count <= RANKING_ROOM) seen.lister.rateThreats(seen.count);
    else rateEach(world, seen, terms, keys);
    this.ranking.sort(most);
    this.count = Math.min(terms[KEPT] | 0, most);
    this.seesStanding = terms[STANDS] > 0;
    this.traffic = terms[TRAFFIC];
  }
}

function rateEach({ Velocity, Body }: Space, seen: Sight, terms: Float64Array, keys: Float32Array): void {
  const lookAhead = terms[LOOK_AHEAD];
  const isSlow = terms[VX] * terms[VX] + terms[VY] * terms[VY] <= terms[BRISK_SQUARED];
  terms[KEPT] = terms[STANDS] = terms[TRAFFIC] = 0;
  for (let item = 0; item < seen.count; item++) {
    const other = seen.entities[item];
    const otherVx = Velocity.x[other];
    const otherVy = Velocity.y[other];
    const relativeX = terms[VX] - otherVx;
    const relativeY = terms[VY] - otherVy;
    const closing = seen.dx[item] * relativeX + seen.dy[item] * relativeY;
    const speedSquared = relativeX * relativeX + relativeY * relativeY;
    const nearest = closing / (speedSquared + TINY);
    // That moment, kept between 0 and `lookAhead`.
    const time = (Math.abs(nearest) - Math.abs(nearest - lookAhead) + lookAhead) / 2;
    const nowSquared = seen.squared[item];
    const missSquared = nowSquared - time * (2 * closing - time * speedSquared);
    const room = terms[ROOM] + Body.radius[other];
    const perRoomSquared = 1 / (room * room);
    const wide = room + terms[STRIDE] + terms[SWERVE] * time;
    const stands = otherVx * otherVx + otherVy * otherVy <= terms[STANDING_SQUARED];
    const isKept = missSquared < wide * wide || stands || isSlow;
    keys[item] = (missSquared + NEARNESS * nowSquared) * perRoomSquared + (isKept ? 0 : LAST);
    if (isKept) terms[KEPT]++;
    if (stands) terms[STANDS] = 1;
    const nearness = 1 - (nowSquared * perRoomSquared) / (TRAFFIC_WITHIN * TRAFFIC_WITHIN);
    if (nearness > 0 && speedSquared > terms[BRISK_SQUARED]) terms[TRAFFIC] += nearness;
  }
}

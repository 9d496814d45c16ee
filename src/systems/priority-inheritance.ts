import { HeldUp } from "../components/held-up.ts";
import { Role } from "../components/steering.ts";
import { isHeld } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { select } from "../ecs/query.ts";
import { perWorld } from "../ecs/scratch.ts";
import { HalfPlanes } from "../math/half-planes.ts";
import { length } from "../math/plane.ts";
import { Purpose, random } from "../math/random.ts";
import { Encounter } from "../space/avoidance/encounters.ts";
import { keepOffObstacles, MAX_OBSTACLES } from "../space/avoidance/orca.ts";
import {
  canYield,
  isBehind,
  isOvershooting,
  isUnderWay,
  sharesTarget,
} from "../space/avoidance/right-of-way.ts";
import { Sight } from "../space/sight/sight.ts";
import { TargetFinder } from "../space/targets/target-index.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import type { MainWorld } from "../world/world.ts";
import { type Claim, type Crowd, Evasion, LANE } from "./give-way.ts";

/**
 * Right of way among solid bodies that are held up, after the priority inheritance of Okumura and others (2022).
 * The one that has waited longest picks its velocity first. Those in its way pick next, and then those in theirs.
 */

/** In multiples of touching: how far ahead a body clears its lane. */
const REACH = 0.6;

/** One whose route leads away from its pusher at less than the angle of this cosine just goes on. */
const LEADS_AWAY = 0.4;
/** It backs off at this share of the speed at which another comes on, which leaves it speed to step aside with. */
const GIVING = 0.7;
/** In multiples of touching: how near one must be for a leader to swap with it. */
const SWAP_WITHIN = 3;
/** Either of two may do the swap, and among three or more only one may help. So it is left to chance, for so many steps at a time. */
const SWAP_CHANCE = 0.6;
const SWAP_ROUND = 101;
const MAX_PLANES = 12;

const target = new TargetFinder();
const plannerOf = perWorld(() => new Planner());

/** Gives each body that has priority, and each that it displaces, a role and a planned velocity. */
export function settleRightOfWay(world: Crowd & MainWorld<never>): void {
  if (!isHeld(world, HeldUp)) return;
  const { priority } = world.HeldUp;
  const leaders = Array.from(select(world, [HeldUp]))
    .filter((agent) => priority[agent] > 0 && canYield(world, agent) && isUnderWay(world, agent))
    .map((agent) => ({
      agent,
      goal: target.find(world, agent) ? world.Id.value[target.entity(world, agent)] : NONE,
    }));
  // Those with one target share the priority of the one that has waited longest, and go in the order of their queue.
  const longest = new Map<number, number>();
  for (const { agent, goal } of leaders) longest.set(goal, Math.max(longest.get(goal) ?? 0, priority[agent]));
  leaders.sort(
    (first, second) =>
      (longest.get(second.goal) ?? 0) - (longest.get(first.goal) ?? 0) ||
      first.goal - second.goal ||
      (isBehind(world, first.agent, second.agent) ? 1 : -1),
  );
  const planner = plannerOf(world);
  planner.claimed.clear();
  for (const { agent } of leaders) if (!planner.claimed.has(agent)) planner.clearWay(world, agent);
}

class Planner {
  readonly claimed = new Set<number>();
  private readonly seen = new Sight();
  private readonly encounter = new Encounter();
  private readonly evasion = new Evasion();
  private readonly planes = new HalfPlanes(MAX_PLANES + MAX_OBSTACLES);
  private queue: Claim[] = [];
  /** How far the body whose turn it is means to go. */
  private travel = 0.5;

  clearWay(world: Crowd, leader: number): void {
    this.queue = [];
    this.claim({ agent: leader, leader, pusher: NONE, dx: 0, dy: 0 });
    for (const claim of this.queue) this.pick(world, claim);
  }

  private claim(claim: Claim): void {
    this.claimed.add(claim.agent);
    this.queue.push(claim);
  }

  private pick(world: Crowd, claim: Claim): void {
    const { Intent } = world;
    const { agent } = claim;
    const { planes } = this;
    this.seen.look(world, agent, world.rules.everySpecies);
    planes.radius = topSpeeds(world)[agent];
    planes.wantedX = Intent.routeX[agent];
    planes.wantedY = Intent.routeY[agent];
    this.travel = Intent.wayLeft[agent];
    const speed = length(planes.wantedX, planes.wantedY);
    const away = planes.wantedX * claim.dx + planes.wantedY * claim.dy;
    const yields = claim.pusher !== NONE && !(away > LEADS_AWAY * speed * length(claim.dx, claim.dy));
    if (yields) {
      this.evasion.find(world, claim);
      planes.wantedX = this.evasion.vx;
      planes.wantedY = this.evasion.vy;
      this.travel = this.evasion.travel;
    } else if (claim.pusher === NONE && this.isQueued(world, agent)) {
      this.claimed.delete(agent);
      return;
    }
    planes.limitWanted();
    this.keepClearOfEarlier(world, agent);
    keepOffObstacles(world, agent, planes);
    planes.solve();
    if (claim.pusher === NONE) this.considerSwap(world, agent);
    const isInItsWay = this.claimLane(world, claim);
    const isPushing = isOvershooting(world, agent)
      ? this.isOpposed(world, agent) && this.isHemmedIn(world, agent, 2 * world.Body.radius[agent])
      : isInItsWay || this.isOpposed(world, agent);
    Intent.role[agent] = yields ? Role.yields : isPushing ? Role.pushes : Role.leads;
    Intent.plannedX[agent] = planes.x;
    Intent.plannedY[agent] = planes.y;
  }

  /**
   * A leader that is about to park where nobody can pass, with one before it who has to come by, is in the wrong order
   * with that one. So it goes on until the other can step aside, and comes back second.
   */
  private considerSwap(world: Crowd, agent: number): void {
    const { Intent, Body } = world;
    if (Intent.wayLeft[agent] > Body.radius[agent]) return;
    const round = Math.floor(world.step / SWAP_ROUND);
    if (random(world.rules.seed, world.Id.value[agent], round, Purpose.swap) > SWAP_CHANCE) return;
    const { count, entities, dx, dy } = this.seen;
    for (let item = 0; item < count; item++) {
      const other = entities[item];
      const distance = length(dx[item], dy[item]);
      const touching = Body.radius[agent] + Body.radius[other];
      if (distance > SWAP_WITHIN * touching || Intent.wayLeft[other] < distance || !canYield(world, other))
        continue;
      if (!this.opposes(world, agent, item) || this.sharesTarget(world, agent, item)) continue;
      if (!this.isHemmedIn(world, agent, touching)) continue;
      const [x, y] = [Intent.routeX[agent], Intent.routeY[agent]];
      Intent.overshootX[agent] = x / length(x, y);
      Intent.overshootY[agent] = y / length(x, y);
      return;
    }
  }

  private isHemmedIn(world: Crowd, agent: number, room: number): boolean {
    return !this.evasion.hasRoomBeside(
      world,
      agent,
      world.Intent.routeX[agent],
      world.Intent.routeY[agent],
      room,
    );
  }

  private isQueued(world: Crowd, agent: number): boolean {
    const { seen, planes } = this;
    for (let item = 0; item < seen.count; item++)
      if (
        this.isInLane(world, agent, item, planes.wantedX, planes.wantedY) &&
        this.isAhead(world, agent, item)
      )
        return true;
    return false;
  }

  private sharesTarget(world: Crowd, agent: number, item: number): boolean {
    this.encounter.set(world, agent, this.seen, item);
    return sharesTarget(world, agent, this.encounter);
  }

  private isAhead(world: Crowd, agent: number, item: number): boolean {
    return this.sharesTarget(world, agent, item) && isBehind(world, agent, this.seen.entities[item]);
  }

  private keepClearOfEarlier(world: Crowd, agent: number): void {
    const { Intent, Body } = world;
    const { seen, planes } = this;
    planes.count = 0;
    for (let item = 0; item < seen.count && planes.count < MAX_PLANES; item++) {
      const other = seen.entities[item];
      const distance = Math.sqrt(seen.squared[item]);
      const touching = Body.radius[agent] + Body.radius[other];
      const gap = Math.max(distance / touching - 1, 0);
      if (Intent.role[other] === Role.none || gap > REACH || distance === 0) continue;
      const normalX = -seen.dx[item] / distance;
      const normalY = -seen.dy[item] / distance;
      const closing = normalX * Intent.plannedX[other] + normalY * Intent.plannedY[other];
      const plane = planes.list[planes.count++];
      plane.normalX = normalX;
      plane.normalY = normalY;
      plane.bound = Math.min(closing, GIVING * closing) - gap * planes.radius;
    }
  }

  private isOpposed(world: Crowd, agent: number): boolean {
    for (let item = 0; item < this.seen.count; item++) if (this.opposes(world, agent, item)) return true;
    return false;
  }

  /** Whether this one is before it and wants the other way. It may be backing off only as fast as the agent comes. */
  private opposes({ Intent: { routeX, routeY } }: Crowd, agent: number, item: number): boolean {
    const { entities, dx, dy } = this.seen;
    const other = entities[item];
    return (
      dx[item] * routeX[agent] + dy[item] * routeY[agent] > 0 &&
      dx[item] * routeX[other] + dy[item] * routeY[other] < 0 &&
      routeX[other] * routeX[agent] + routeY[other] * routeY[agent] <= 0
    );
  }

  /** True if anybody is in its way. */
  private claimLane(world: Crowd, { agent, leader }: Claim): boolean {
    const { seen, planes } = this;
    let isPushing = false;
    for (let item = 0; item < seen.count; item++) {
      const other = seen.entities[item];
      if (!canYield(world, other) || !this.isInLane(world, agent, item, planes.x, planes.y)) continue;
      isPushing = true;
      if (this.claimed.has(other) || (this.isAhead(world, agent, item) && isBehind(world, leader, other)))
        continue;
      this.claim({ agent: other, leader, pusher: agent, dx: seen.dx[item], dy: seen.dy[item] });
    }
    return isPushing;
  }

  private isInLane({ Body }: Crowd, agent: number, item: number, vx: number, vy: number): boolean {
    const { dx, dy, entities } = this.seen;
    const speed = length(vx, vy);
    const along = (dx[item] * vx + dy[item] * vy) / speed;
    if (!(along > 0)) return false;
    const touching = Body.radius[agent] + Body.radius[entities[item]];
    const beyond = Math.max(along - Math.min(this.travel, REACH * touching), 0);
    return length(beyond, (dx[item] * vy - dy[item] * vx) / speed) < LANE * touching;
  }
}

import { length } from "../math/plane.ts";
import { CorridorFollower, SLIM } from "../space/avoidance/corridor.ts";
import { isOvershooting } from "../space/avoidance/right-of-way.ts";
import { nearbyOf } from "../space/obstacles/nearby.ts";
import { RouteQuery } from "../space/routes/route-query.ts";
import { fieldFor } from "../space/routes/routes.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import type { World } from "../world/world.ts";

/** Where a body goes that is in the way of one with right of way. */

export type Crowd = World<"grid" | "obstacles" | "targets" | "routes">;

/** A lane's half width, in multiples of touching. */
export const LANE = 1.03;

/** The share of its top speed at which a pusher draws back. */
const BACKING = 0.25;

/** It goes along an obstacle only if that takes it this share of the way that it wants. */
const GLANCING = 0.3;

/** A body's turn to pick. */
export interface Claim {
  readonly agent: number;
  /** The body with priority that it all began with. */
  readonly leader: number;
  /** The one whose way it is in, or NONE, and the offset from that one. */
  readonly pusher: number;
  readonly dx: number;
  readonly dy: number;
}

/** Make one and reuse it. */
export class Evasion {
  /** Out: the velocity to take, and how far. */
  vx = 0.5;
  vy = 0.5;
  travel = 0.5;

  private readonly route = new RouteQuery();
  private readonly corridor = new CorridorFollower();

  /** Out of its pusher's lane if there is room beside it, and else on along the leader's route. */
  find(world: Crowd, claim: Claim): void {
    this.choose(world, claim);
    const { agent, pusher, dx, dy } = claim;
    const touching = world.Body.radius[agent] + world.Body.radius[pusher];
    const distance = length(dx, dy);
    const isClosing = this.vx * dx + this.vy * dy < 0 && distance < LANE * touching;
    if (
      !isClosing ||
      this.isFree(world, agent, (BACKING * touching * dx) / distance, (BACKING * touching * dy) / distance)
    )
      return;
    // It is cornered, so its pusher draws back to let it out.
    const back = (BACKING * topSpeeds(world)[pusher]) / distance;
    world.Intent.plannedX[pusher] = -back * dx;
    world.Intent.plannedY[pusher] = -back * dy;
  }

  private choose(world: Crowd, { agent, leader, pusher, dx, dy }: Claim): void {
    const { plannedX, plannedY } = world.Intent;
    const { route } = this;
    const speed = length(plannedX[pusher], plannedY[pusher]);
    const aheadX = plannedX[pusher] / speed;
    const aheadY = plannedY[pusher] / speed;
    const aside = aheadX * dy - aheadY * dx;
    const touching = world.Body.radius[agent] + world.Body.radius[pusher];
    const top = topSpeeds(world)[agent];

    for (const side of aside > 0 ? [1, -1] : [-1, 1]) {
      // A little beyond the lane, and ever more slowly, so that it does not waver on the edge.
      this.travel = LANE * LANE * touching - side * aside;
      const pace = top * Math.min((2 * this.travel) / touching, 1);
      if (this.tryWay(world, agent, -side * aheadY, side * aheadX, pace)) return;
    }

    this.travel = touching;
    if (isOvershooting(world, leader)) {
      this.corridor.find(world, agent, dx, dy);
      this.take(this.corridor.x, this.corridor.y, top);
      return;
    }
    const field = fieldFor(world, leader);
    const isRouted = field && route.findFor(world, agent, field) && route.cost > touching;
    const onX = isRouted ? route.dx : aheadX;
    const onY = isRouted ? route.dy : aheadY;
    // Going on would wedge the two, as at a door post, so it backs off if it can.
    if (onX * dx + onY * dy < 0 && this.tryWay(world, agent, dx, dy, top)) return;
    this.take(onX, onY, top);
  }

  /** Whether it could step this far to either side of a direction. */
  hasRoomBeside(world: Crowd, agent: number, x: number, y: number, room: number): boolean {
    return (
      this.isFree(world, agent, (-y * room) / length(x, y), (x * room) / length(x, y)) ||
      this.isFree(world, agent, (y * room) / length(x, y), (-x * room) / length(x, y))
    );
  }

  private isFree(world: Crowd, agent: number, offsetX: number, offsetY: number): boolean {
    const nearby = nearbyOf(world);
    nearby.probe.startAtAgent(world.Position, agent);
    nearby.probe.aim(offsetX, offsetY);
    nearby.probe.padding = SLIM * world.Body.radius[agent];
    return world.obstacles.count === 0 || !nearby.isBlocked(world.obstacles);
  }

  /** Takes this direction, or the one along the obstacle that is in that way. False if neither gets it `travel` far. */
  private tryWay(world: Crowd, agent: number, x: number, y: number, speed: number): boolean {
    const size = length(x, y);
    const nearby = nearbyOf(world);
    const isFree = (offsetX: number, offsetY: number): boolean => {
      this.take(offsetX, offsetY, speed);
      return this.isFree(world, agent, offsetX, offsetY);
    };
    if (isFree((this.travel * x) / size, (this.travel * y) / size)) return true;
    const { normalX, normalY } = nearby;
    const along = (normalX * y - normalY * x) / size;
    return (
      Math.abs(along) > GLANCING && isFree((-normalY * this.travel) / along, (normalX * this.travel) / along)
    );
  }

  private take(x: number, y: number, speed: number): void {
    const size = length(x, y) || 1;
    this.vx = (speed * x) / size;
    this.vy = (speed * y) / size;
  }
}

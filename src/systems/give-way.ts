import { length } from "../math/plane.ts";
import { nearbyOf } from "../space/obstacles/nearby.ts";
import { RouteQuery } from "../space/routes/route-query.ts";
import { fieldFor } from "../space/routes/routes.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import type { World } from "../world/world.ts";

/** Where a body goes that is in the way of one with right of way. */

export type Crowd = World<"grid" | "obstacles" | "targets" | "routes">;

/** A lane's half width, in multiples of touching. */
export const LANE = 1.03;
/** A share of the radius: what only grazes an obstacle slides past it. */
const SLIM = 0.9;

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

  /** Out of its pusher's lane if there is room beside it, and else on along the leader's route. */
  find(world: Crowd, { agent, leader, pusher, dx, dy }: Claim): void {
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
    const field = fieldFor(world, leader);
    const isRouted = field && route.findFor(world, agent, field) && route.cost > touching;
    const onX = isRouted ? route.dx : aheadX;
    const onY = isRouted ? route.dy : aheadY;
    if (onX * dx + onY * dy < 0) {
      // That would wedge the two, as at a door post, so it backs off instead.
      if (this.tryWay(world, agent, dx, dy, top)) return;
      // It is cornered, so its pusher draws back to let it out.
      const back = (BACKING * topSpeeds(world)[pusher]) / length(dx, dy);
      plannedX[pusher] = -back * dx;
      plannedY[pusher] = -back * dy;
    }
    this.take(onX, onY, top);
  }

  /** Takes this direction, or the one along the obstacle that is in that way. False if neither gets it `travel` far. */
  private tryWay(world: Crowd, agent: number, x: number, y: number, speed: number): boolean {
    const size = length(x, y);
    const nearby = nearbyOf(world);
    const isFree = (offsetX: number, offsetY: number): boolean => {
      this.take(offsetX, offsetY, speed);
      nearby.probe.startAtAgent(world.Position, agent);
      nearby.probe.aim(offsetX, offsetY);
      nearby.probe.padding = SLIM * world.Body.radius[agent];
      return world.obstacles.count === 0 || !nearby.isBlocked(world.obstacles);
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

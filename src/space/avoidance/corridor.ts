import { length } from "../../math/plane.ts";
import { cosTurns, sinTurns } from "../../math/trigonometry.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace } from "../space.ts";

/** A share of the radius: what only grazes an obstacle slides past it. */
export const SLIM = 0.9;

/** In 24ths of a turn, to either side: a little more than a right angle, and never back. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7].map((part) => part / 24);

/** Finds the way on along a corridor and round its bends, for a body with no route. Make one and reuse it. */
export class CorridorFollower {
  /** Out: a unit vector, and whether that way is free for the body's own width. */
  x = 0.5;
  y = 0.5;
  isFree = false;

  find(world: ObstacleSpace, agent: number, headingX: number, headingY: number): void {
    const nearby = nearbyOf(world);
    const radius = world.Body.radius[agent];
    const size = length(headingX, headingY);
    let best = -1;
    for (const turn of TURNS) {
      const [cos, sin] = [cosTurns(turn), sinTurns(turn)];
      if (best >= 1 + cos) return;
      const x = (cos * headingX - sin * headingY) / size;
      const y = (sin * headingX + cos * headingY) / size;
      nearby.probe.startAtAgent(world.Position, agent);
      nearby.probe.aim(2 * radius * x, 2 * radius * y);
      nearby.probe.padding = SLIM * radius;
      const isFree = world.obstacles.count === 0 || !nearby.isBlocked(world.obstacles);
      const score = (1 + cos) * (isFree ? 1 : nearby.travel / (2 * radius));
      if (score <= best) continue;
      best = score;
      this.x = x;
      this.y = y;
      this.isFree = isFree;
    }
  }
}

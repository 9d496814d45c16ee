import { clamp, shortest } from "../../math/plane.ts";
import { isLineBlocked } from "../obstacles/segments.ts";
import type { ObstacleSpace } from "../space.ts";
import { Move } from "./move.ts";

/** A step is cut into legs at each bounce and each lap, from its end back. What is left after these is dropped. */
const MAX_LEGS = 64;
/** At the very edge of reach the two are not yet within it. */
const JUST_INSIDE = 0.999;

/** How near two agents came during the step, with no obstacle between them. Make one and reuse it. */
export class ClosestApproach {
  readonly first = new Move();
  readonly second = new Move();
  /** Only moments nearer than this count. */
  reach = 0.5;
  /** Out of `measure`: the least squared distance, or Infinity if no moment counts. */
  squared = 0.5;

  /** The leg in hand, in `ago`. */
  private from = 0.5;
  private to = 0.5;

  measure(world: ObstacleSpace): void {
    const { first, second } = this;
    this.squared = Infinity;
    this.to = 0;
    for (let leg = 0; leg < MAX_LEGS && this.to < 1; leg++) {
      this.from = this.to;
      this.to = Math.min(first.x.nextBreak(second.x, this.from), first.y.nextBreak(second.y, this.from), 1);
      this.measureLeg(world);
    }
  }

  /** Within a leg, the offset between the two is a straight line in time. */
  private measureLeg(world: ObstacleSpace): void {
    const { first, second, from, to, reach } = this;
    const middle = (from + to) / 2;
    first.locate(middle);
    second.locate(middle);
    const dx = shortest(second.x.place - first.x.place, first.x.period);
    const dy = shortest(second.y.place - first.y.place, first.y.period);
    const rateX = second.x.rate - first.x.rate;
    const rateY = second.y.rate - first.y.rate;
    const rateSquared = rateX * rateX + rateY * rateY;
    const delay = rateSquared > 0 ? -(dx * rateX + dy * rateY) / rateSquared : 0;
    const missX = dx + delay * rateX;
    const missY = dy + delay * rateY;
    const spare = reach * reach - missX * missX - missY * missY;
    if (spare <= 0) return;
    const nearest = middle + delay;
    if (this.consider(world, clamp(nearest, from, to)) || world.obstacles.count === 0) return;
    // Something is between them just then, but may not be as they come into reach or leave it.
    const halfSpan = rateSquared > 0 ? JUST_INSIDE * Math.sqrt(spare / rateSquared) : Infinity;
    this.consider(world, clamp(nearest - halfSpan, from, to));
    this.consider(world, clamp(nearest + halfSpan, from, to));
  }

  /** False if the moment does not count. */
  private consider(world: ObstacleSpace, ago: number): boolean {
    const { first, second } = this;
    first.locate(ago);
    second.locate(ago);
    const dx = shortest(second.x.place - first.x.place, first.x.period);
    const dy = shortest(second.y.place - first.y.place, first.y.period);
    const squared = dx * dx + dy * dy;
    if (squared >= this.reach * this.reach) return false;
    if (isLineBlocked(world, first.x.place, first.y.place, dx, dy)) return false;
    if (isCutOff(world, first, ago) || isCutOff(world, second, ago)) return false;
    this.squared = Math.min(this.squared, squared);
    return true;
  }
}

/** A body that slid or was turned back did not go straight, and its line may cross what the body never did. */
function isCutOff(world: ObstacleSpace, { x, y }: Move, ago: number): boolean {
  return ago > 0 && ago < 1 && isLineBlocked(world, x.end, y.end, x.place - x.end, y.place - y.end);
}

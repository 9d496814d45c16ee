/** Finding the first leg of the shortest route from any point. */

import { NONE } from "../../ecs/kinds.ts";
import { length, type Point } from "../../math/plane.ts";
import type { Space } from "../space.ts";
import { CORNER, CORNER_OFFSETS } from "./corners.ts";
import { cornerIn, imageIn, Line, shiftX, shiftY } from "./inflated-obstacles.ts";
import type { VisibilityGraph } from "./visibility-graph.ts";
import { cellAt } from "./visible-corners.ts";

const { X, Y } = CORNER_OFFSETS;

/** The places of the numbers in a next hop: what a field says at one corner. */
export const NextHop = {
  /** The cost of the rest of the route, or Infinity. */
  cost: 0,
  /** The next leg, and the corner that it ends at, or NONE for a goal. */
  legX: 1,
  legY: 2,
  next: 3,
  /** 1 if the route turns toward (-legY, legX) here, else -1. It is 0 beside a zone. */
  side: 4,
  /** The way that the route goes once it is round this corner and those just after it. */
  aheadX: 5,
  aheadY: 6,
  /** The speed here may be what this length is enough to brake from, for the sake of later corners and the goal. */
  room: 7,
  /** How far from a target the route ends. */
  miss: 8,
} as const;
export const NEXT_HOP = 9;

/** The shortest routes from everywhere to the nearest of some goals. */
export interface DistanceField {
  readonly graph: VisibilityGraph;
  /** Each goal's images as x, y and miss, in order of x. */
  goals: Float64Array;
  readonly nextHops: Float32Array;
}

const GOAL = 3;

/** How far a route may bend the wrong way, as a share of its two legs' product, and still count as straight. */
const STRAIGHT = 1e-4;
const MAX_PUSHES = 8;
/** A share of the radius. */
const JUST_PASSED = 0.5;

/** Set `x` and `y`, and `find` sets `dx` and `dy` to the first leg. Make one and reuse it. */
export class RouteQuery extends Line {
  /** Of the whole route: the length of even ground that takes as long. */
  cost = 0.5;
  /** The corner that the leg ends at, or NONE for a goal. */
  corner = 0;
  /** How far from a target it ends. */
  miss = 0.5;
  private costs = new Float64Array(64);
  private candidates = new Int32Array(64);
  private legX = 0.5;
  private legY = 0.5;

  /** False if there is no route. */
  find(field: DistanceField): boolean {
    this.cost = Infinity;
    // On even ground, nothing beats the straight line to the only goal.
    if (field.goals.length === GOAL) this.tryGoal(field, 0);
    if (this.cost === Infinity || field.graph.speeds.zones.length > 0) this.tryCorners(field, true);
    if (field.goals.length > GOAL) this.tryGoals(field);
    if (this.cost === Infinity) this.tryCorners(field, false);
    this.dx = this.legX;
    this.dy = this.legY;
    return this.cost < Infinity;
  }

  /** From where an agent is. */
  findFor({ Position, Body }: Space, agent: number, field: DistanceField): boolean {
    this.x = Position.x[agent];
    this.y = Position.y[agent];
    if (field.graph.radius !== Body.radius[agent] || !this.find(field)) {
      this.stepOut(field.graph);
      if (!this.find(field)) return false;
    }
    if (this.corner !== NONE) this.skipPassedCorner(field);
    return true;
  }

  /** Corners stand out a little from the round outline. A body that is pressed in behind one would go back to it. */
  private skipPassedCorner({ graph, nextHops }: DistanceField): void {
    const at = this.corner * NEXT_HOP;
    const legX = nextHops[at + NextHop.legX];
    const legY = nextHops[at + NextHop.legY];
    const near = JUST_PASSED * graph.radius;
    if (this.dx * this.dx + this.dy * this.dy >= near * near || this.dx * legX + this.dy * legY >= 0) return;
    this.dx += legX;
    this.dy += legY;
    this.corner = nextHops[at + NextHop.next];
    // The cost must fall as it goes on, or two at a door would each fall behind by going first.
    const gain = length(legX, legY) - length(this.dx, this.dy);
    this.cost = nextHops[at + NextHop.cost] - gain / graph.speeds.fastest;
  }

  /** The legs of the route that `find` has just found. */
  *legs({ nextHops }: DistanceField): Generator<Point> {
    yield { x: this.dx, y: this.dy };
    for (let corner = this.corner; corner !== NONE; corner = nextHops[corner * NEXT_HOP + NextHop.next])
      yield { x: nextHops[corner * NEXT_HOP + NextHop.legX], y: nextHops[corner * NEXT_HOP + NextHop.legY] };
  }

  /** Moves the start out of the fattened obstacles, which a body smaller than the graph's can be in. */
  stepOut({ inflated }: VisibilityGraph): void {
    for (let push = 0; push < MAX_PUSHES && !this.startsFree(inflated) && this.gap < 0; push++) {
      const scale =
        (inflated.margin - this.gap) / (Math.sqrt(this.awayX * this.awayX + this.awayY * this.awayY) || 1);
      this.x += scale * this.awayX;
      this.y += scale * this.awayY;
    }
  }

  /** Of the corners that may be in sight, takes the cheapest that is. A shortest route is taut, which rules most out. */
  private tryCorners(field: DistanceField, mustBeTaut: boolean): void {
    const { graph, nextHops } = field;
    const { inflated, corners, visibleCorners, speeds } = graph;
    const leastCost = 1 / speeds.fastest;
    const cell = cellAt(visibleCorners, this.x, this.y);
    const from = visibleCorners.cellStart[cell];
    const to = visibleCorners.cellStart[cell + 1];
    if (this.costs.length < to - from) {
      this.costs = new Float64Array(2 * (to - from));
      this.candidates = new Int32Array(2 * (to - from));
    }
    const { costs, candidates } = this;
    const { x, y } = this;
    const wraps = inflated.edge === "wraps";
    const leeway = mustBeTaut ? 0 : Infinity;
    let count = 0;
    for (let index = from; index < to; index++) {
      const entry = visibleCorners.entries[index];
      const corner = cornerIn(entry);
      const at = corner * NEXT_HOP;
      const dx = corners[corner * CORNER + X] - x + (wraps ? shiftX(inflated, imageIn(entry)) : 0);
      const dy = corners[corner * CORNER + Y] - y + (wraps ? shiftY(inflated, imageIn(entry)) : 0);
      const legX = nextHops[at + NextHop.legX];
      const legY = nextHops[at + NextHop.legY];
      const side = nextHops[at + NextHop.side];
      const bend = side * (dx * legY - dy * legX + side * STRAIGHT * (dx * legX + dy * legY));
      const distance = Math.sqrt(dx * dx + dy * dy);
      const cost = distance * leastCost + nextHops[at + NextHop.cost];
      costs[count] = cost;
      candidates[count] = entry;
      // One that stands on a corner has passed it. This has no branch, since one would be taken at random.
      count += Number(bend + leeway >= 0) & Number(distance > inflated.margin / 2) & Number(cost < this.cost);
    }
    for (let index = 0; index < count && speeds.zones.length > 0; index++) {
      const corner = this.aimAt(graph, candidates[index]);
      this.weigh(speeds, true);
      costs[index] = this.legCost + nextHops[corner * NEXT_HOP + NextHop.cost];
    }
    for (; count > 0; count--) {
      let best = 0;
      for (let index = 1; index < count; index++) if (costs[index] < costs[best]) best = index;
      if (costs[best] >= this.cost) return;
      if (this.tryCorner(field, candidates[best])) {
        // A zone may have made it dearer than it looked.
        for (let index = 0; index < count && speeds.zones.length > 0; index++)
          if (index !== best && costs[index] < this.cost) this.tryCorner(field, candidates[index]);
        return;
      }
      costs[best] = costs[count - 1];
      candidates[best] = candidates[count - 1];
    }
  }

  /** Takes it if it is the best so far. False if it would be, but is hidden. */
  private tryCorner({ graph, nextHops }: DistanceField, entry: number): boolean {
    const corner = this.aimAt(graph, entry);
    this.weigh(graph.speeds);
    const cost = this.legCost + nextHops[corner * NEXT_HOP + NextHop.cost];
    if (cost >= this.cost) return true;
    if (!this.isClear(graph.inflated)) return false;
    this.cost = cost;
    this.miss = nextHops[corner * NEXT_HOP + NextHop.miss];
    this.keep(corner);
    return true;
  }

  /** Aims at an entry of the visible corners, and returns its corner. */
  aimAt({ inflated, corners }: VisibilityGraph, entry: number): number {
    const corner = cornerIn(entry);
    this.dx = corners[corner * CORNER + X] - this.x;
    this.dy = corners[corner * CORNER + Y] - this.y;
    if (inflated.edge === "wraps") {
      this.dx += shiftX(inflated, imageIn(entry));
      this.dy += shiftY(inflated, imageIn(entry));
    }
    return corner;
  }

  /** Outward from the start's own x, for as long as a goal could beat the best route so far. */
  private tryGoals(field: DistanceField): void {
    const { goals } = field;
    let right = 0;
    for (let high = goals.length / GOAL; right < high; ) {
      const middle = (right + high) >>> 1;
      if (goals[GOAL * middle] < this.x) right = middle + 1;
      else high = middle;
    }
    for (let left = right - 1; ; ) {
      const toLeft = left >= 0 ? this.x - goals[GOAL * left] : Infinity;
      const toRight = GOAL * right < goals.length ? goals[GOAL * right] - this.x : Infinity;
      if (Math.min(toLeft, toRight) >= this.cost * field.graph.speeds.fastest) return;
      this.tryGoal(field, toLeft < toRight ? left-- : right++);
    }
  }

  private tryGoal({ goals, graph }: DistanceField, goal: number): void {
    this.dx = goals[GOAL * goal] - this.x;
    this.dy = goals[GOAL * goal + 1] - this.y;
    this.weigh(graph.speeds);
    if (this.legCost >= this.cost || !this.isClear(graph.inflated)) return;
    this.cost = this.legCost;
    this.miss = goals[GOAL * goal + 2];
    this.keep(NONE);
  }

  private keep(corner: number): void {
    this.corner = corner;
    this.legX = this.dx;
    this.legY = this.dy;
  }
}

/** Coming in along (x, y), a turn at the speed that this length can brake from swings out by about two radii. */
export function roomToTurn({ graph, nextHops }: DistanceField, corner: number, x: number, y: number): number {
  const changeX = nextHops[corner * NEXT_HOP + NextHop.aheadX] - x;
  const changeY = nextHops[corner * NEXT_HOP + NextHop.aheadY] - y;
  const room = (2 * graph.inflated.minLength) / (changeX * changeX + changeY * changeY);
  return Math.min(room, nextHops[corner * NEXT_HOP + NextHop.room]);
}

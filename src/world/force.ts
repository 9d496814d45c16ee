import { Aim } from "../kernel/formulas.ts";
import type { Space } from "../space/space.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";

/** Where a behavior reports what it is reacting to, for debug drawing. Places are offsets from the agent. */
export interface Notes {
  /** A place that the agent is heading for or keeping from. */
  point(dx: number, dy: number): void;
  /** The strip that it checks for obstacles. */
  corridor(dx: number, dy: number, halfWidth: number, isBlocked: boolean): void;
  /** A sector about its velocity; a full circle at 360 degrees. */
  sector(radius: number, degrees: number): void;
  /** A leg of the way that it means to go. */
  line?(dx: number, dy: number, dx2: number, dy2: number): void;
  /** A sentence for the inspector. */
  say?(text: string): void;
}

/**
 * One behavior's answer for one agent. The setters only take note, and `resolve` does the arithmetic:
 * they are then small enough to be inlined always, and so never allocate for their arguments.
 */
export class Force {
  x = 0.5;
  y = 0.5;
  aim: number = Aim.nothing;
  /** Null except while an agent is being inspected. */
  notes: Notes | null = null;

  clear(): void {
    this.aim = 0 satisfies typeof Aim.nothing;
  }

  /** f = (x, y). */
  set(x: number, y: number): void {
    this.x = x;
    this.y = y;
    this.aim = 1 satisfies typeof Aim.set;
  }

  /** f = unit(x, y) * maxSpeed - v: Reynolds' steering toward a direction. No force if it is zero. */
  steer(x: number, y: number): void {
    this.x = x;
    this.y = y;
    this.aim = 2 satisfies typeof Aim.steer;
  }

  /** f = (vx, vy) - v: steering toward a velocity. */
  match(vx: number, vy: number): void {
    this.x = vx;
    this.y = vy;
    this.aim = 3 satisfies typeof Aim.match;
  }

  /** Leaves f in `x` and `y`. False if there is no force. */
  resolve(world: Space, agent: number): boolean {
    const { Velocity } = world;
    const { aim } = this;
    if (aim < (2 satisfies typeof Aim.steer)) return aim === (1 satisfies typeof Aim.set);
    const { x, y } = this;
    const vx = Velocity.x[agent];
    const vy = Velocity.y[agent];
    let scale = 1;
    if (aim === (2 satisfies typeof Aim.steer)) {
      const squared = x * x + y * y;
      if (squared === 0) return false;
      scale = topSpeeds(world)[agent] / Math.sqrt(squared);
    }
    this.x = x * scale - vx;
    this.y = y * scale - vy;
    return true;
  }
}

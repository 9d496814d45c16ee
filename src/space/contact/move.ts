/** An agent's way through the step just taken: a straight line at a steady pace, which the border wraps or folds. */
import { shortest } from "../../math/plane.ts";
import type { Space } from "../space.ts";

/** One axis of a move. Time is `ago`: 0 at the step's end and 1 at its start. Make one and reuse it. */
class AxisMove {
  end = 0.5;
  /** How far it went, as if there were no border. */
  travel = 0.5;
  /** Out of `locate`: where it was, and how fast that changes with `ago`. */
  place = 0.5;
  rate = 0.5;

  /** Infinity if the axis does not wrap. */
  period = 0.5;
  /** The distance between its two bouncing edges, or Infinity. */
  private room = 0.5;
  private dt = 0.5;
  private starts: Float32Array = new Float32Array(0);
  private ends: Float32Array = new Float32Array(0);
  private velocities: Float32Array = new Float32Array(0);

  /** Call it each step, before `follow`. */
  prepare(world: Space<"previous">, axis: "x" | "y"): void {
    const { width, height, dt } = world.settings.world;
    const bounces = world.rules.border === "bounce";
    this.period = axis === "x" ? world.rules.periodX : world.rules.periodY;
    this.room = bounces ? (axis === "x" ? width : height) : Infinity;
    this.dt = world.rules.moves ? dt : 0;
    this.starts = world.Previous[axis];
    this.ends = world.Position[axis];
    this.velocities = world.Velocity[axis];
  }

  /** The border repeats or mirrors the start. The image to take is the one that the velocity points back to. */
  follow(agent: number): void {
    const { room } = this;
    const start = this.starts[agent];
    const end = this.ends[agent];
    const expected = this.velocities[agent] * this.dt;
    this.end = end;
    this.travel = end - start;
    if (room === Infinity) {
      const deviation = this.travel - expected;
      if (Math.abs(deviation) > this.period / 2) this.travel = expected + shortest(deviation, this.period);
    } else if (start < 0 || start > room) {
      // It began outside and was put back, which is no journey.
      this.travel = 0;
    } else if (end < expected || end - expected > room) {
      const tile = Math.floor((end - expected) / room);
      this.travel = end - (tile % 2 === 0 ? tile * room + start : (tile + 1) * room - start);
    }
  }

  /** Bounces are folded in. Wraps are not, so that the place changes smoothly. */
  locate(ago: number): void {
    const { room } = this;
    this.place = this.end - ago * this.travel;
    this.rate = -this.travel;
    if (room === Infinity || (this.place >= 0 && this.place <= room)) return;
    const tile = Math.floor(this.place / room);
    this.place = tile % 2 === 0 ? this.place - tile * room : (tile + 1) * room - this.place;
    if (tile % 2 !== 0) this.rate = this.travel;
  }

  /** The next `ago` at which the offset to another track stops being a straight line, or Infinity. */
  nextBreak(other: AxisMove, ago: number): number {
    const { room, period } = this;
    if (period < Infinity)
      return nextCrossing(other.end - this.end + period / 2, other.travel - this.travel, period, ago);
    if (room === Infinity) return Infinity;
    const own = nextCrossing(this.end, this.travel, room, ago);
    return Math.min(own, nextCrossing(other.end, other.travel, room, ago));
  }
}

/** The least time after `ago` at which `end - time * travel` is a multiple of `spacing`. */
function nextCrossing(end: number, travel: number, spacing: number, ago: number): number {
  if (travel === 0) return Infinity;
  const lines = (end - ago * travel) / spacing;
  const line = travel > 0 ? Math.ceil(lines) - 1 : Math.floor(lines) + 1;
  const time = (end - line * spacing) / travel;
  // Rounding can find the crossing at `ago` itself again.
  return time > ago ? time : time + spacing / Math.abs(travel);
}

export class Move {
  readonly x = new AxisMove();
  readonly y = new AxisMove();

  prepare(world: Space<"previous">): void {
    this.x.prepare(world, "x");
    this.y.prepare(world, "y");
  }

  follow(agent: number): void {
    this.x.follow(agent);
    this.y.follow(agent);
  }

  locate(ago: number): void {
    this.x.locate(ago);
    this.y.locate(ago);
  }
}

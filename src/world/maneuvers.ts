/** Pieces of steering that several behaviors share. */

import { timeParameter, type Values } from "../ecs/parameters.ts";
import { length, type Point, scratchPoint, shortest } from "../math/plane.ts";
import { cosTurns, degreesOf, sinTurns } from "../math/trigonometry.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import type { Force } from "./force.ts";
import type { World } from "./world.ts";

/** Sets `offset` to the shortest way from one entity to another. */
export function offsetBetween({ Position, rules }: World, from: number, to: number, offset: Point): void {
  offset.x = shortest(Position.x[to] - Position.x[from], rules.periodX);
  offset.y = shortest(Position.y[to] - Position.y[from], rules.periodY);
}

/** Sets `heading` to the direction of the agent's velocity, on which its sight is centered. At rest that is right. */
export function courseOf({ Velocity }: World, agent: number, heading: Point): void {
  const speed = length(Velocity.x[agent], Velocity.y[agent]);
  heading.x = speed > 0 ? Velocity.x[agent] / speed : 1;
  heading.y = speed > 0 ? Velocity.y[agent] / speed : 0;
}

/** Sets `heading` to the way that the agent faces, as it is drawn. */
export function headingOf(world: World, agent: number, heading: Point): void {
  const angle = world.Heading.angle[agent];
  // A file cannot tell the velocity's own angle from the marker for it, so the two must give the same bits.
  if (Number.isNaN(angle) || angle === degreesOf(world.Velocity.x[agent], world.Velocity.y[agent])) {
    courseOf(world, agent, heading);
    return;
  }
  heading.x = cosTurns(angle / 360);
  heading.y = sinTurns(angle / 360);
}

export const PREDICTION = {
  maxPrediction: timeParameter(1, 3, "The furthest ahead that it predicts."),
} as const;

type Predicting = Values<typeof PREDICTION>;

/** Sets `offset` to where `other` will be by the time that the two could meet. */
export function predict(world: World, agent: number, other: number, tuning: Predicting, offset: Point): void {
  const { Velocity } = world;
  offsetBetween(world, agent, other, offset);
  const closingSpeed = topSpeeds(world)[agent] + length(Velocity.x[other], Velocity.y[other]);
  const time =
    closingSpeed > 0 ? Math.min(length(offset.x, offset.y) / closingSpeed, tuning.maxPrediction) : 0;
  offset.x += Velocity.x[other] * time;
  offset.y += Velocity.y[other] * time;
}

/** A place to get to, as an offset from the agent, and the velocity that the place itself has. */
export interface MovingTarget {
  readonly offset: Point;
  readonly velocity: Point;
}

export function scratchTarget(): MovingTarget {
  return { offset: scratchPoint(), velocity: scratchPoint() };
}

type Tuned = { weight: number };

/** How fast, per second, a weighted `match` closes the gap in velocity: at most all of it in one step. */
export function responseOf({ Mass, settings }: World, agent: number, { weight }: Tuned): number {
  return Math.min(Math.abs(weight) / Mass.value[agent], 1 / settings.world.dt);
}

/** Weakens a `match` that would overshoot its velocity in one step, as for a light agent or a long time step. */
export function preventOvershoot(world: World, agent: number, tuning: Tuned, force: Force): void {
  const { Mass, Velocity, settings } = world;
  const share = Mass.value[agent] / (Math.abs(tuning.weight) * settings.world.dt);
  if (share >= 1) return;
  force.x = Velocity.x[agent] + share * (force.x - Velocity.x[agent]);
  force.y = Velocity.y[agent] + share * (force.y - Velocity.y[agent]);
}

/** The share of the force budget that an approach counts on for braking. */
const BRAKING = 0.5;

/** Steers onto a station and stays there. It closes in no faster than its weight and force can stop it. */
export function arriveAt(world: World, agent: number, to: MovingTarget, tuning: Tuned, force: Force): void {
  const { offset, velocity } = to;
  const maxSpeed = topSpeeds(world)[agent];
  const mass = world.Mass.value[agent];
  const distance = length(offset.x, offset.y);
  force.notes?.point(offset.x, offset.y);
  // x'' = (w/m)(kx - x') is critically damped at k = w/4m.
  const damped = responseOf(world, agent, tuning) / 4;
  const stoppable =
    distance > 0 ? Math.sqrt((2 * BRAKING * world.Limits.maxForce[agent]) / (mass * distance)) : 0;
  const rate = Math.min(damped, stoppable);
  const vx = velocity.x + offset.x * rate;
  const vy = velocity.y + offset.y * rate;
  const speed = length(vx, vy);
  const scale = speed > maxSpeed ? maxSpeed / speed : 1;
  force.match(vx * scale, vy * scale);
  preventOvershoot(world, agent, tuning, force);
}

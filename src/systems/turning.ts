import { Heading, TurnLimit } from "../components/heading.ts";
import { Limits } from "../components/limits.ts";
import { Position, Velocity } from "../components/motion.ts";
import { length } from "../math/plane.ts";
import { cosTurns, degreesOf, sinTurns, turnToward } from "../math/trigonometry.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** Below this share of its top speed, an agent's direction is its heading and not its velocity's. */
export const STILL = 1e-4;
/** A share of its top speed. One that is slower, and gains less than this in a second, has no reason to turn. */
const IDLE = 0.005;

/** An agent keeps the part of its new velocity that lies the way it can face, so it slows for a sharp turn. */
export const turning = system({
  name: "turning",
  summary: "Holds each turn within the agent's maxTurnRate.",
  query: [TurnLimit, Velocity, Position, Limits],
  writes: [Velocity, Position, Heading],
  needs: ["previous"],
  passes: [{ run: limitTurns }],
});

/** In degrees, at the start of the step. */
export function headingBefore({ Previous }: World<"previous">, agent: number): number {
  const angle = Previous.heading[agent];
  return Number.isNaN(angle) ? degreesOf(Previous.vx[agent], Previous.vy[agent]) : angle;
}

function limitTurns(world: World<"previous">, agents: Int32Array): void {
  for (let index = 0; index < agents.length; index++) limitTurn(world, agents[index]);
}

function limitTurn(world: World<"previous">, agent: number): void {
  const { Position, Velocity, Previous, Limits, TurnLimit, Heading } = world;
  const { dt } = world.settings.world;
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  const oldVx = Previous.vx[agent];
  const oldVy = Previous.vy[agent];
  const top = topSpeeds(world)[agent];
  const before = length(oldVx, oldVy) > STILL * top ? degreesOf(oldVx, oldVy) : headingBefore(world, agent);
  const wanted = vx === 0 && vy === 0 ? before : degreesOf(vx, vy);
  const isIdle = length(vx, vy) < IDLE * top && length(vx - oldVx, vy - oldVy) < IDLE * top * dt;
  const angle = turnToward(before, wanted, isIdle ? 0 : TurnLimit.rate[agent] * dt);
  Heading.angle[agent] = angle;
  if (angle === wanted || (vx === oldVx && vy === oldVy)) return;
  const x = cosTurns(angle / 360);
  const y = sinTurns(angle / 360);
  const speed = Math.max(vx * x + vy * y, Math.min(Limits.minSpeed[agent], top));
  Velocity.x[agent] = speed * x;
  Velocity.y[agent] = speed * y;
  Position.x[agent] = Previous.x[agent] + Velocity.x[agent] * dt;
  Position.y[agent] = Previous.y[agent] + Velocity.y[agent] * dt;
}

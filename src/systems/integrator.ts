import { Mass } from "../components/body.ts";
import { Limits } from "../components/limits.ts";
import { Position, Velocity } from "../components/motion.ts";
import { FinalForce } from "../components/steering.ts";
import { clamp, length } from "../math/plane.ts";
import { Purpose, random } from "../math/random.ts";
import { cosTurns, sinTurns } from "../math/trigonometry.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { isActive } from "../world/behavior.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** Slower than this is at rest. Its square is the least that the neighbor query divides by. */
const REST = 1e-10;
/** Radians. A force this nearly opposite to the velocity takes seconds to turn it, if rounding lets it at all. */
const OPPOSITE_ANGLE = 1e-4;
/** A share of the speed that 32 bits cannot hold. */
const UNCHANGED = 2 ** -30;
/** Radians: too little to see, and enough for a backward force to get a grip on. */
const NUDGE = 0.002;
/** An agent with a noisy behavior is nudged only if its velocity is wholly stuck, and only once in so many steps. */
const PATIENCE = 16;
/** Where the kernel gives up, so many agents are moved here before it is tried again. */
const BATCH = 32;

/** Semi-implicit Euler: the new velocity moves the agent. */
export const integrator = system({
  name: "integrator",
  summary: "Turns force into velocity, holds the speed within its limits, and moves the agent.",
  query: [FinalForce, Mass, Limits],
  writes: [Velocity, Position],
  needs: ["previous"],
  passes: [{ run: integrate }],
  whenOff: [{ run: standStill }],
});

function integrate(world: World<"previous">, _: Int32Array, from: number, to: number): void {
  const { simdPasses } = world.kernel;
  for (let start = from; start < to; start += BATCH) {
    start = simdPasses?.integrate(world, start, to, REST, OPPOSITE_ANGLE) ?? start;
    integrateEach(world, start, Math.min(start + BATCH, to));
  }
}

function integrateEach(world: World<"previous">, from: number, to: number): void {
  const { agents, Position, Velocity, Previous, Force, Mass, Limits } = world;
  const { dt } = world.settings.world;
  const maxSpeeds = topSpeeds(world);
  for (let index = from; index < to; index++) {
    const agent = agents[index];
    const impulse = dt / Mass.value[agent];
    const vx = Previous.vx[agent] + Force.x[agent] * impulse;
    const vy = Previous.vy[agent] + Force.y[agent] * impulse;
    const speed = length(vx, vy);
    if (speed > REST) {
      const scale = clamp(speed, Limits.minSpeed[agent], maxSpeeds[agent]) / speed;
      Velocity.x[agent] = vx * scale;
      Velocity.y[agent] = vy * scale;
      if (speed < Limits.minSpeed[agent]) nudgeIfStuck(world, agent);
    } else {
      startFromRest(world, agent);
    }
    Position.x[agent] = Previous.x[agent] + Velocity.x[agent] * dt;
    Position.y[agent] = Previous.y[agent] + Velocity.y[agent] * dt;
  }
}

/**
 * The least speed undoes a force that points straight back, so the agent would never turn. A nudge grows into a U-turn
 * if it wants to go back. If it only wants to go slower the nudges die away, and they alternate so as not to add up.
 */
function nudgeIfStuck(world: World<"previous">, agent: number): void {
  const { Velocity, Previous, Force, Id, step } = world;
  const back = -(Force.x[agent] * Previous.vx[agent] + Force.y[agent] * Previous.vy[agent]);
  const aside = Force.y[agent] * Previous.vx[agent] - Force.x[agent] * Previous.vy[agent];
  if (!(Math.abs(aside) < OPPOSITE_ANGLE * back)) return;
  let beat = Id.value[agent] + step;
  if (isNoisy(world, agent)) {
    const change = length(Velocity.x[agent] - Previous.vx[agent], Velocity.y[agent] - Previous.vy[agent]);
    if (change > UNCHANGED * world.Limits.minSpeed[agent] || beat % PATIENCE !== 0) return;
    beat /= PATIENCE;
  }
  const sine = beat % 2 === 0 ? NUDGE : -NUDGE;
  const cosine = Math.sqrt(1 - NUDGE * NUDGE);
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  Velocity.x[agent] = vx * cosine - vy * sine;
  Velocity.y[agent] = vy * cosine + vx * sine;
}

/** Such an agent's force points straight back now and then by chance, and the next step mends that without help. */
function isNoisy(world: World, agent: number): boolean {
  return world.registry.behaviors.some((behavior, bit) => behavior.isNoisy && isActive(world, agent, bit));
}

/** An agent that may not stand still picks a direction at random. */
function startFromRest(world: World, agent: number): void {
  const { Velocity, Limits, Id, rules, step } = world;
  const speed = Math.min(Limits.minSpeed[agent], topSpeeds(world)[agent]);
  const heading = speed > 0 ? random(rules.seed, Id.value[agent], step, Purpose.heading) : 0;
  Velocity.x[agent] = speed * cosTurns(heading);
  Velocity.y[agent] = speed * sinTurns(heading);
}

function standStill({ Position, Velocity, Previous }: World<"previous">, agents: Int32Array): void {
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    Position.x[agent] = Previous.x[agent];
    Position.y[agent] = Previous.y[agent];
    Velocity.x[agent] = Previous.vx[agent];
    Velocity.y[agent] = Previous.vy[agent];
  }
}

import { FreeVelocity, Position, Previous, Push, Velocity } from "../components/motion.ts";
import type { Field } from "../ecs/component.ts";
import { markEdited, setPresence } from "../ecs/entities.ts";
import { LIMITS } from "../ecs/limits.ts";
import { columnIn, type Rows, readRows } from "../ecs/rows.ts";
import { clamp, length, type Point } from "../math/plane.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";

/** A push is a part of the velocity that no limit holds, that dies away, and that obstacles and other bodies take up. */

/** Seconds. A push carries a body as far as this much time at its first speed would. */
const PUSH_TIME = 0.25;
/** It ends below this many body radii a second, or so much of the world's width for a point. */
const SPENT = 0.01;
const SPENT_FOR_A_POINT = 1e-6;

export const beforePush = system({
  name: "before-push",
  summary: "Leaves the integrator only the velocity that a pushed agent has by itself.",
  query: [Push, Previous],
  writes: [Previous],
  needs: ["previous"],
  essential: true,
  passes: [{ run: takePushOut }],
});

export const applyPush = system({
  name: "apply-push",
  summary: "Moves each pushed agent by what is left of its push.",
  query: [Push, Previous, Position, Velocity],
  writes: [Push, Previous, Position, Velocity, FreeVelocity],
  needs: ["previous"],
  essential: true,
  passes: [{ run: addPush }],
});

export const afterPush = system({
  name: "after-push",
  summary: "Takes from each push what obstacles and other bodies have stopped.",
  query: [Push, Velocity],
  writes: [Push, Velocity],
  essential: true,
  passes: [{ once: spendPush }],
});

function takePushOut({ Push, Previous }: World<"previous">, agents: Int32Array): void {
  for (const agent of agents) {
    Previous.vx[agent] -= Push.x[agent];
    Previous.vy[agent] -= Push.y[agent];
  }
}

function addPush(world: World<"previous">, agents: Int32Array): void {
  const { Push, Previous, Position, Velocity, FreeVelocity } = world;
  const dt = world.rules.moves ? world.settings.world.dt : 0;
  for (const [axis, before] of [
    ["x", Previous.vx],
    ["y", Previous.vy],
  ] as const) {
    for (const agent of agents) {
      before[agent] += Push[axis][agent];
      Push[axis][agent] /= 1 + dt / PUSH_TIME;
      Velocity[axis][agent] += Push[axis][agent];
      Position[axis][agent] += Push[axis][agent] * dt;
      FreeVelocity[axis][agent] = Velocity[axis][agent];
    }
  }
}

function spendPush(world: MainWorld<never>, agents: Int32Array): void {
  const { Push: push, Velocity, FreeVelocity, Body } = world;
  let isEdited = false;
  for (const agent of agents) {
    const changeX = Velocity.x[agent] - FreeVelocity.x[agent];
    const changeY = Velocity.y[agent] - FreeVelocity.y[agent];
    const against = -(push.x[agent] * changeX + push.y[agent] * changeY);
    const share = against > 0 ? Math.min(against / (changeX * changeX + changeY * changeY), 1) : 0;
    push.x[agent] += share * changeX;
    push.y[agent] += share * changeY;
    const least = Math.max(SPENT * Body.radius[agent], SPENT_FOR_A_POINT * world.settings.world.width);
    if (length(push.x[agent], push.y[agent]) >= least) continue;
    Velocity.x[agent] -= push.x[agent];
    Velocity.y[agent] -= push.y[agent];
    setPresence(world, Push.presence as Field, agent, false);
    isEdited = true;
  }
  if (isEdited) markEdited(world, "agents");
}

/** The velocities and pushes of some agents after an impulse. */
export function pushedRows(world: MainWorld<never>, agents: Int32Array, impulse: Point): Rows {
  const rows = readRows(world, "agents", agents, [...Velocity.fields, ...Push.columns]);
  const isPushed = columnIn(rows, Push.presence as Field);
  for (const axis of ["x", "y"] as const) {
    const [velocity, push] = [Velocity, Push].map(({ field }) => columnIn(rows, field[axis]));
    agents.forEach((agent, row) => {
      const change = impulse[axis] / world.Mass.value[agent];
      velocity[row] = clamp(velocity[row] + change, -LIMITS.magnitude, LIMITS.magnitude);
      push[row] = clamp((isPushed[row] ? push[row] : 0) + change, -LIMITS.magnitude, LIMITS.magnitude);
    });
  }
  isPushed.fill(1);
  return rows;
}

import { Fate, LEAVES } from "../components/fate.ts";
import { Position, Velocity } from "../components/motion.ts";
import { wrapped } from "../math/plane.ts";
import { isMoveBlocked, isOutside } from "../space/obstacles/segments.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

export const border = system({
  name: "border",
  summary: "Wraps, kills or bounces the agents that have left the world.",
  query: [Position, Velocity],
  writes: [Position, Velocity, Fate],
  needs: ["previous", "obstacles"],
  isNeeded: (world) => world.settings.world.border !== "open",
  passes: [{ run: applyBorder }],
});

function applyBorder(world: World<"obstacles" | "previous">, _: Int32Array, from: number, to: number): void {
  const { agents, kernel } = world;
  const { x: xs, y: ys } = world.Position;
  const { width, height, border: kind } = world.settings.world;
  const right = Math.min(width, world.rules.periodX);
  const bottom = Math.min(height, world.rules.periodY);
  for (let index = from; index < to; index++) {
    if (kernel.simdPasses) index = kernel.simdPasses.skipInside(world, index, to, right, bottom);
    if (index === to) return;
    const agent = agents[index];
    const x = xs[agent];
    const y = ys[agent];
    if (x >= 0 && x < right && y >= 0 && y < bottom) continue;
    if (kind === "wrap") wrap(world, agent);
    else if (!isOutside(world, x, y)) continue;
    else if (kind === "kill") world.Fate.value[agent] = LEAVES;
    else bounce(world, agent);
  }
}

export function wrap({ Position, rules }: World, agent: number): void {
  Position.x[agent] = wrapped(Position.x[agent], rules.periodX);
  Position.y[agent] = wrapped(Position.y[agent], rules.periodY);
}

function bounce(world: World<"obstacles" | "previous">, agent: number): void {
  const { Position, Velocity, Previous } = world;
  mirror(Position.x, Velocity.x, agent, world.settings.world.width);
  mirror(Position.y, Velocity.y, agent, world.settings.world.height);
  // The mirror image may lie beyond a wall that meets the edge. Then the agent turns on the spot.
  if (!isOutside(world, Previous.x[agent], Previous.y[agent]) && isMoveBlocked(world, agent)) {
    Position.x[agent] = Previous.x[agent];
    Position.y[agent] = Previous.y[agent];
  }
}

/** Folds one axis back into [0, size], however many times over the agent has crossed it. */
function mirror(position: Float32Array, velocity: Float32Array, agent: number, size: number): void {
  const value = position[agent];
  if (value >= 0 && value <= size) return;
  const crossings = Math.floor(value / size);
  const rest = Math.min(Math.max(value - crossings * size, 0), size);
  const isMirrored = crossings % 2 !== 0;
  position[agent] = isMirrored ? size - rest : rest;
  // Rounding to 32 bits must not leave it a hair outside.
  if (position[agent] > size) position[agent] = size * (1 - 2 ** -23);
  if (isMirrored) velocity[agent] = -velocity[agent];
}

import { Heading } from "../components/heading.ts";
import { Position, Previous, Velocity } from "../components/motion.ts";
import { Steering } from "../components/steering.ts";
import type { Column } from "../ecs/arena.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

export const reset = system({
  name: "reset",
  summary: "Clears last step's forces.",
  query: [],
  writes: [Steering],
  essential: true,
  passes: [{ run: clearForces }],
});

/** Its time counts as the reset's. */
export const previous = system({
  name: "reset",
  summary: "Notes where each agent starts.",
  query: [Position, Velocity, Heading],
  writes: [Previous],
  needs: ["previous"],
  provides: "previous",
  essential: true,
  passes: [{ run: noteStarts }],
});

/** With no `source`, it clears them. Scenery between the agents comes along, and does not mind. */
export function copyRows(world: World, agents: Int32Array, column: Column, source?: Column): void {
  const [first, end] = [agents[0] ?? 0, (agents.at(-1) ?? -1) + 1];
  if (world.kernel.simdPasses) world.kernel.simdPasses.copy(world, column, source, first, end);
  else if (source) column.set(source.subarray(first, end), first);
  else column.fill(0, first, end);
}

function clearForces(world: World, agents: Int32Array): void {
  const { urgent, ordinary } = world.Steering;
  for (const column of [urgent.x, urgent.y, ordinary.x, ordinary.y]) copyRows(world, agents, column);
}

function noteStarts(world: World<"previous">, agents: Int32Array): void {
  const { Position, Velocity, Heading, Previous } = world;
  copyRows(world, agents, Previous.x, Position.x);
  copyRows(world, agents, Previous.y, Position.y);
  copyRows(world, agents, Previous.vx, Velocity.x);
  copyRows(world, agents, Previous.vy, Velocity.y);
  copyRows(world, agents, Previous.heading, Heading.angle);
}

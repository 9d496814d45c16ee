import { Heading } from "../components/heading.ts";
import { Position, Previous, Velocity } from "../components/motion.ts";
import { Steering } from "../components/steering.ts";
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

// Both go in whole blocks. Any obstacles and targets between the agents come along, and do not mind.

function clearForces({ Steering: { urgent, ordinary } }: World, agents: Int32Array): void {
  for (const column of [urgent.x, urgent.y, ordinary.x, ordinary.y])
    column.fill(0, agents[0], agents[agents.length - 1] + 1);
}

function noteStarts({ Position, Velocity, Heading, Previous }: World<"previous">, agents: Int32Array): void {
  const first = agents[0];
  const end = agents[agents.length - 1] + 1;
  Previous.x.set(Position.x.subarray(first, end), first);
  Previous.y.set(Position.y.subarray(first, end), first);
  Previous.vx.set(Velocity.x.subarray(first, end), first);
  Previous.vy.set(Velocity.y.subarray(first, end), first);
  Previous.heading.set(Heading.angle.subarray(first, end), first);
}

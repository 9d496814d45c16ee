import { Emitter } from "../components/emitter.ts";
import { Position } from "../components/motion.ts";
import type { Placement } from "../space/obstacles/free-place.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";

/** So that a count that should be whole, such as 60 steps of 1/60 s at 5 a second, is not rounded down. */
const ROUNDING = 1 + 1e-12;

/** What is due follows from the clock, so an emitter has nothing to remember. */
export const emitters = system({
  name: "emitters",
  summary: "Adds the agents that each emitter is due.",
  query: [Position, Emitter],
  writes: [],
  passes: [{ once: listEmissions }],
});

function listEmissions(world: MainWorld<never>, entities: Int32Array): void {
  for (const emitter of entities) {
    const eachStep = world.Emitter.rate[emitter] * world.settings.world.dt * ROUNDING;
    const due = Math.floor((world.step + 1) * eachStep) - Math.floor(world.step * eachStep);
    if (due > 0) world.outcome.emissions.push([emitter, due]);
  }
}

/** The square around an emitter's disc. */
export function regionOf({ Emitter, Position }: World, emitter: number): Placement["region"] {
  const radius = Emitter.radius[emitter];
  const side = 2 * radius;
  return { x: Position.x[emitter] - radius, y: Position.y[emitter] - radius, width: side, height: side };
}

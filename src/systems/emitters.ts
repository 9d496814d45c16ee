import { Emitter } from "../components/emitter.ts";
import { Position } from "../components/motion.ts";
import type { Placement } from "../space/obstacles/free-place.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";

/** So that a count that should be whole, such as 60 steps of 1/60 s at 5 a second, is not rounded down. */
const ROUNDING = 1 + 1e-12;

export const emitters = system({
  name: "emitters",
  summary: "Adds the agents that each emitter is due.",
  query: [Position, Emitter],
  writes: [],
  passes: [{ once: listEmissions }],
});

function listEmissions(world: MainWorld<never>, entities: Int32Array): void {
  const known = new Map(world.emitterProgress.map((progress) => [progress.id, progress]));
  for (const emitter of entities) {
    const id = world.Id.value[emitter];
    const eachStep = world.Emitter.rate[emitter] * world.settings.world.dt * ROUNDING;
    // A new one is as far along as if it had always been there.
    const { fraction, deficit } = known.get(id) ?? { fraction: (world.step * eachStep) % 1, deficit: 0 };
    world.outcome.emissions.push([emitter, { id, fraction: fraction + eachStep, deficit }]);
  }
}

/** The square around an emitter's disc. */
export function regionOf({ Emitter, Position }: World, emitter: number): Placement["region"] {
  const radius = Emitter.radius[emitter];
  const side = 2 * radius;
  return { x: Position.x[emitter] - radius, y: Position.y[emitter] - radius, width: side, height: side };
}

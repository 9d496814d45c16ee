/** Has a model's agents come when and where the recorded individuals did. */

import { entitiesById } from "../ecs/by-id.ts";
import { namesOf } from "../ecs/parameters.ts";
import { length, type Point } from "../math/plane.ts";
import type { SceneAgent } from "../scenes/scene.ts";
import type { MainWorld } from "../world/world.ts";
import { type Kinematics, placementOf, readState, toWorld, type WorldGeometry } from "./placement.ts";
import { lastAtMost, NO_ROW, type Recording } from "./recording.ts";

/** Plain data, in the world's coordinates and in order of time. */
export interface Arrivals {
  /** After the first frame. */
  seconds: number[];
  entries: (Kinematics & { species: string; end: Point })[];
}

export function listArrivals(recording: Recording, world: WorldGeometry): Arrivals {
  const { starts, times, previous, next, track, species, speciesOf } = recording;
  const placement = placementOf(recording, world);
  const arrivals: Arrivals = { seconds: [], entries: [] };
  for (let frame = 0; frame < times.length; frame++) {
    for (let row = starts[frame]; row < starts[frame + 1]; row++) {
      if (previous[row] !== NO_ROW) continue;
      const state = { x: 0, y: 0, vx: 0, vy: 0 };
      readState(recording, placement, frame, row, state);
      let last = row;
      while (next[last] !== NO_ROW) last = next[last];
      const [x, y] = toWorld(placement, recording.x[last], recording.y[last]);
      arrivals.seconds.push(times[frame] - times[0]);
      arrivals.entries.push({ ...state, species: species[speciesOf[track[row]]], end: { x, y } });
    }
  }
  return arrivals;
}

/** Those to add at the start, and after each step: all whose time is nearer to this step's than to any other's. */
export function dueArrivals(
  { seconds, entries }: Arrivals,
  world: MainWorld,
  stepsTaken: number,
): SceneAgent[] {
  const {
    species,
    world: { dt },
  } = world.settings;
  const [from, to] = [stepsTaken - 0.5, stepsTaken + 0.5].map((steps) => lastAtMost(seconds, steps * dt) + 1);
  return entries.slice(from, to).map(({ x, y, vx, vy, end, species: recorded }) => {
    const kind = species[Math.max(namesOf(species).indexOf(recorded), 0)];
    const target = kind.target === undefined ? nearestTarget(world, end) : undefined;
    return { species: kind.name, x, y, vx: vx || 0, vy: vy || 0, ...(target !== undefined && { target }) };
  });
}

/** Whether any come after those that are due at this step. */
export function hasLaterArrivals(
  { seconds }: Arrivals,
  { settings }: MainWorld,
  stepsTaken: number,
): boolean {
  return seconds[seconds.length - 1] > (stepsTaken + 0.5) * settings.world.dt;
}

/** Undefined unless there is a choice. */
function nearestTarget(world: MainWorld, { x, y }: Point): number | undefined {
  const { count, entities, ids } = entitiesById(world, "targets");
  if (count < 2) return undefined;
  const distances = Array.from(entities, (target) =>
    length(world.Position.x[target] - x, world.Position.y[target] - y),
  );
  return ids[distances.reduce((best, distance, index) => (distance < distances[best] ? index : best), 0)];
}

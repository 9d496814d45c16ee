/** One step of the simulation, in order. Nothing else knows this order. */

import type { System } from "../world/system.ts";
import { avoidance } from "./avoidance.ts";
import { border } from "./border.ts";
import { catching } from "./catching.ts";
import { collision } from "./collision.ts";
import { emitters } from "./emitters.ts";
import { grid } from "./grid.ts";
import { heading } from "./heading.ts";
import { integrator } from "./integrator.ts";
import { limiter } from "./limiter.ts";
import { lure } from "./lure.ts";
import { neighbors } from "./neighbors.ts";
import { pathProgress } from "./path-progress.ts";
import { removal } from "./removal.ts";
import { reset } from "./reset.ts";
import { routes } from "./routes.ts";
import { solid } from "./solid.ts";
import { states } from "./states.ts";
import { steeringSystems } from "./steering.ts";
import { turning } from "./turning.ts";

/** The first half works out each agent's force. It changes no state, so it can be run just to look. */
export function deciding(): System[] {
  return withCustom([routes, grid, neighbors, reset, ...steeringSystems(), lure, limiter, avoidance]);
}

/** The second half moves the agents and settles their fates. */
export function acting(): System[] {
  return withCustom([
    integrator,
    turning,
    collision,
    border,
    solid,
    heading,
    catching,
    pathProgress,
    removal,
    states,
    emitters,
  ]);
}

export function schedule(): System[] {
  return [...deciding(), ...acting()];
}

/** `defineSystem` adds to this. */
export const customSystems: (System & { readonly after: string })[] = [];

/** Each user's system goes straight after the one that it names. Those that name the same one go by their names. */
function withCustom(systems: System[]): System[] {
  const all: System[] = [];
  for (const system of systems) {
    all.push(system);
    const next = customSystems.filter(({ after }) => after === system.name);
    if (next.length > 0)
      all.push(...withCustom(next.sort((first, second) => (first.name < second.name ? -1 : 1))));
  }
  return all;
}

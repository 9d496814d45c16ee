/**
 * One step of the simulation, in order. Nothing else knows this order. A new built-in system has a hyphen in its name,
 * which no user's can have.
 */

import { COMPONENTS, KIND_DECLARATIONS } from "../components/index.ts";
import { namesOf } from "../ecs/parameters.ts";
import type { Behavior, Definition, Registry, System } from "../world/world.ts";
import { avoidance } from "./avoidance.ts";
import { border } from "./border.ts";
import { catching } from "./catching.ts";
import { collision } from "./collision.ts";
import { emitters } from "./emitters.ts";
import { grid } from "./grid.ts";
import { heading } from "./heading.ts";
import { heldUp } from "./held-up.ts";
import { afterHits, beforeHits } from "./hits.ts";
import { integrator } from "./integrator.ts";
import { limiter } from "./limiter.ts";
import { lure } from "./lure.ts";
import { movingTargets } from "./moving-targets.ts";
import { neighbors } from "./neighbors.ts";
import { pathProgress } from "./path-progress.ts";
import { afterPush, applyPush, beforePush } from "./push.ts";
import { removal } from "./removal.ts";
import { previous, reset } from "./reset.ts";
import { reachability, routes } from "./routes.ts";
import { solid } from "./solid.ts";
import { states } from "./states.ts";
import { avoidCollisions } from "./steering/avoid-collisions.ts";
import { BEHAVIORS } from "./steering/index.ts";
import { correctingSystem, steeringSystem } from "./steering.ts";
import { turning } from "./turning.ts";
import { zoneCrossings, zoneSpeed } from "./zones.ts";

/** The first half works out each agent's force. It changes no state, so it can be run just to look. */
function deciding(behaviors: readonly System[], corrections: readonly System[] = []): System[] {
  return [zoneSpeed, routes, grid, neighbors, reset, ...behaviors, lure, limiter, avoidance, ...corrections];
}

/** The second half moves the agents and settles their fates. */
const MOVING = [beforePush, integrator, turning, applyPush, beforeHits, collision, border, solid, afterPush];
const NOTING = [
  heading,
  afterHits,
  catching,
  pathProgress,
  reachability,
  heldUp,
  zoneCrossings,
  movingTargets,
];
const ACTING = [...MOVING, ...NOTING, removal, states, emitters];

export function isBehavior(definition: Definition): definition is Behavior {
  return "steer" in definition;
}

export function isSystem(definition: Definition): definition is System {
  return "passes" in definition;
}

export function createRegistry(definitions: readonly Definition[]): Registry {
  const behaviors = definitions.filter(isBehavior);
  const placed = definitions.filter(isSystem).sort((first, second) => (first.name < second.name ? -1 : 1));
  const components = definitions.filter((each) => "layOut" in each);
  // A behavior may have the name of a system, which keeps it. The behavior's own system then gets a prefix.
  const taken = namesOf([...deciding([]), ...ACTING, ...placed]);
  const switches = behaviors.map((each) =>
    each !== avoidCollisions && taken.includes(each.name) ? `behavior:${each.name}` : each.name,
  );
  const steering = behaviors.flatMap((each, bit) =>
    each.corrects ? [] : steeringSystem(each, bit, switches[bit]),
  );
  const corrections = behaviors.flatMap((each, bit) =>
    each.corrects && each !== avoidCollisions ? correctingSystem(each, bit, switches[bit]) : [],
  );
  const withFollowers = (system: System): System[] => [
    system,
    ...placed.filter(({ after }) => after === system.name).flatMap(withFollowers),
  ];
  const first = [...deciding(steering, corrections).flatMap(withFollowers), previous];
  const halves = { deciding: first, acting: ACTING.flatMap(withFollowers) };
  return {
    definitions,
    kinds: KIND_DECLARATIONS,
    components: [...COMPONENTS, ...behaviors.map(({ weights }) => weights), ...components],
    behaviors,
    switches,
    ...halves,
    schedule: [...halves.deciding, ...halves.acting],
  };
}

/** All that the program has defined, which a new world starts with. Each definition replaces it with another. */
export const program = { registry: createRegistry(BEHAVIORS) };

/** Finds the settings that can have no effect. docs/library.md lists the cases. */

import type { MainWorld } from "../../world/world.ts";
import { idleCatch, idleHunt, noLeader, noPredator, noPrey } from "./relations.ts";
import type { Warning } from "./remedies.ts";
import { noScenery, unheededScenery } from "./scenery.ts";
import { coveredEmitters, idleCondition, unreachableState } from "./states.ts";
import { type Group, survey } from "./survey.ts";
import {
  beyondSight,
  cannotSee,
  cannotSeeBodies,
  cannotSteer,
  cannotStop,
  tunedToNothing,
} from "./values.ts";

type Check = (group: Group, world: MainWorld, groups: Group[]) => Iterable<Warning>;

/** The most sweeping first, since the page shows only a few. */
const CHECKS: readonly Check[] = [
  cannotSteer,
  cannotSee,
  noPrey,
  noPredator,
  noScenery,
  noLeader,
  idleHunt,
  idleCatch,
  idleCondition,
  unreachableState,
  cannotStop,
  cannotSeeBodies,
  beyondSight,
  tunedToNothing,
];

/** Where a remedy could go to any species, it goes to `favorite`. It costs one pass over the agents. */
export function findWarnings(world: MainWorld, favorite?: string): Warning[] {
  const groups = survey(world);
  // A species with no agents and no emitter is waiting for some, and they may bring masks and traits of their own.
  const present = groups.filter(({ count, isEmitted }) => count > 0 || isEmitted);
  const ofSpecies = present.flatMap((group) =>
    CHECKS.flatMap((check) => [...check(group, world, groups)]).map(({ message, remedy }) => ({
      message: `${group.name}: ${message}`,
      remedy,
    })),
  );
  const candidates = [...present.filter(({ name }) => name === favorite), ...present];
  return [...coveredEmitters(world), ...unheededScenery(world, groups, candidates), ...ofSpecies];
}

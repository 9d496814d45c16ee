/** Behaviors without the scenery that they need, and scenery that no behavior heeds. */

import { entitiesById } from "../../ecs/by-id.ts";
import { countOf } from "../../ecs/entities.ts";
import { listPaths, type Polyline } from "../../space/paths/paths.ts";
import type { MainWorld } from "../../world/world.ts";
import { add, removeAll } from "../edits/entity-edits.ts";
import { aimAtExits } from "../edits/exits.ts";
import { update } from "../edits/update.ts";
import { entriesOf } from "../reports/entries.ts";
import { loopFor, reachablePlace } from "./places.ts";
import { adding, giving, have, type Remedy, type Warning } from "./remedies.ts";
import { conditionsOf, type Group, runsCustomSystem, usesFollowing, usesNamed } from "./survey.ts";

const WIND = { kind: "uniform" } as const;

function isOpenTo({ name }: Group, { species }: Pick<Polyline, "species">): boolean {
  return !species || species.includes(name);
}

/** In each exit, or else on free ground near the middle. */
function addingTarget(group: Group, world: MainWorld): Remedy {
  const exits = entriesOf(world, "zones").filter((zone) => zone.exit && isOpenTo(group, zone));
  if (exits.length > 0)
    return { label: "Add a target in each exit", apply: (transaction) => aimAtExits(transaction, exits) };
  return {
    label: "Add a target",
    apply: (transaction) => void add(transaction, { targets: [reachablePlace(world, group, 0.5, 0.5)] }),
  };
}

function replacingTargets(group: Group, world: MainWorld): Remedy {
  const { label, apply } = addingTarget(group, world);
  return {
    label: `${label}, in place of those outside`,
    apply(transaction) {
      removeAll(transaction, "targets");
      apply(transaction);
    },
  };
}

/** As when a level has taken the place of a larger world. In a world of one's own it may be meant. */
function areAllOutside(world: MainWorld): boolean {
  const { width, height, plan } = world.settings.world;
  const { count, entities } = entitiesById(world, "targets");
  const { x, y } = world.Position;
  const isOutside = (target: number): boolean =>
    x[target] < 0 || y[target] < 0 || x[target] > width || y[target] > height;
  return plan !== undefined && count > 0 && entities.subarray(0, count).every(isOutside);
}

export function* noScenery(group: Group, world: MainWorld): Generator<Warning> {
  const { width, height } = world.settings.world;
  const middle = { x: width / 2, y: height / 2 };

  const seekers = usesFollowing(group, "target");
  // A scene with `oneTarget` leaves it to the user to place.
  if (seekers.length > 0 && countOf(world, "targets") === 0 && !world.settings.page.oneTarget)
    yield { message: `${have(seekers)} no target.`, remedy: addingTarget(group, world) };
  else if (seekers.length > 0 && areAllOutside(world))
    yield { message: `${have(seekers)} no target within the world.`, remedy: replacingTargets(group, world) };

  // One with priority is a precaution, at no cost until an obstacle is drawn.
  const needingObstacles = group.uses.filter(({ behavior }) => behavior.needsObstacles && !behavior.priority);
  if (needingObstacles.length > 0 && countOf(world, "obstacles") === 0)
    yield {
      message: `${have(needingObstacles)} no obstacle.`,
      remedy: adding("Add an obstacle", { obstacles: [{ ...middle, radius: Math.min(width, height) / 8 }] }),
    };

  if (usesNamed(group, "followFlow").length > 0 && countOf(world, "flows") === 0)
    yield { message: "followFlow has no flow.", remedy: adding("Add a wind", { flows: [WIND] }) };

  if (usesNamed(group, "followPath").length === 0) return;
  const paths = listPaths(world);
  if (paths.length === 0) yield { message: "followPath has no path.", remedy: addingLoop(group, world) };
  else if (!paths.some((path) => isOpenTo(group, path)))
    yield {
      message: "followPath has no path, as each path's species leaves it out.",
      remedy: openingFirstPath(group, paths[0]),
    };
}

function addingLoop(group: Group, world: MainWorld): Remedy {
  return {
    label: "Add a path",
    apply: (transaction) => void add(transaction, { paths: [{ points: loopFor(world, group), loop: true }] }),
  };
}

function openingFirstPath({ name }: Group, { species = [] }: Polyline): Remedy {
  return {
    label: `Open path 1 to ${name}`,
    apply: (transaction) =>
      update(transaction, "paths", [entitiesById(transaction.world, "paths").ids[0]], {
        species: [...species, name],
      }),
  };
}

/** `candidates` are the species to which a remedy may give the behavior, the likeliest first. */
export function* unheededScenery(world: MainWorld, groups: Group[], candidates: Group[]): Generator<Warning> {
  if (candidates.length === 0) return;
  const nobodyHas = (name: string): boolean => groups.every((group) => usesNamed(group, name).length === 0);

  // A user's behavior may ask for its target. `couzin` is written as one, but is known not to.
  const heedsTargets = (group: Group): boolean =>
    usesFollowing(group, "target").length > 0 ||
    conditionsOf(group).some(({ needs }) => needs?.includes("targets")) ||
    group.uses.some(({ builtIn, behavior }) => behavior.needs?.includes("targets") && builtIn !== "couzin");
  if (countOf(world, "targets") > 0 && !groups.some(heedsTargets) && !runsCustomSystem(world))
    yield {
      message: "No agent heeds targets.",
      remedy: giving(candidates[0], countOf(world, "obstacles") > 0 ? "navigate" : "seek"),
    };

  if (countOf(world, "flows") > 0 && nobodyHas("followFlow"))
    yield { message: "No agent follows flows.", remedy: giving(candidates[0], "followFlow") };

  if (!nobodyHas("followPath")) return;
  const paths = listPaths(world);
  const walker = candidates.find((group) => paths.some((path) => isOpenTo(group, path)));
  if (walker) yield { message: "No agent follows paths.", remedy: giving(walker, "followPath") };
}

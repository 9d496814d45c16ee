/** Makes an empty world, and keeps what is derived from its entities and settings up to date. */

import { components, KIND_DECLARATIONS, type Stores } from "../../components/index.ts";
import { Intent } from "../../components/intent.ts";
import { NextProgress } from "../../components/path-progress.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { createEntities } from "../../ecs/entities.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { keepInKernelMemory, keepStore } from "../../ecs/storage.ts";
import { scalarKernel } from "../../kernel/scalar.ts";
import type { Settings } from "../../settings/settings.ts";
import { compileFlows, NO_FLOW } from "../../space/flow-field.ts";
import {
  fillNearestTable,
  NO_NEAREST_TABLE,
  nearestTableCells,
} from "../../space/obstacles/nearest-table.ts";
import { indexObstacles, NO_OBSTACLES } from "../../space/obstacles/obstacle-index.ts";
import { indexPaths, NO_PATHS } from "../../space/paths/path-index.ts";
import { indexTargets, NO_TARGETS } from "../../space/targets/target-index.ts";
import { isAnyOnPath } from "../../systems/path-progress.ts";
import { forgetRoutes, needsRoutes } from "../../systems/routes.ts";
import { noOutcome } from "../../world/outcome.ts";
import { isInUse, isStale, type MainWorld, type World } from "../../world/world.ts";
import { resolveLinks } from "./links.ts";
import { compileRules } from "./rules.ts";
import { countAgents, NO_AGENTS } from "./species-counts.ts";

export function createWorld(settings: Settings): MainWorld {
  const rules = compileRules(settings);
  const entities = createEntities({ components, kinds: KIND_DECLARATIONS });
  return {
    ...entities,
    ...(Object.fromEntries(entities.stores) as Stores),
    settings,
    switchedOff: rules.switchedOff,
    lure: null,
    hasEditedMoves: false,
    thread: 0,
    counts: NO_AGENTS,
    obstacles: NO_OBSTACLES,
    nearestTable: NO_NEAREST_TABLE,
    targets: NO_TARGETS,
    paths: NO_PATHS,
    routes: [],
    flow: NO_FLOW,
    step: 0,
    time: 0,
    rules,
    kernel: scalarKernel,
    caught: new Map(),
    outcome: noOutcome(),
    awaitedEvents: [],
    fullestCell: 0,
    sortCount: 0,
    countsFlockmates: false,
    derivedFrom: new Map(),
  };
}

export function refreshRules(world: World): void {
  if (world.rules.matches(world.settings)) return;
  world.rules = compileRules(world.settings);
  world.switchedOff = world.rules.switchedOff;
}

/** Brings the rules and the indexes of the scenery up to date with any edits. */
export function refreshScenery(world: MainWorld): void {
  refreshRules(world);
  const { width, height } = world.settings.world;
  const hasChanged = (kind: Kind): boolean =>
    isStale(world, kind, world.populations[kind].revision, width, height, world.rules.periodX);
  if (hasChanged("obstacles")) world.obstacles = indexObstacles(world);
  if (hasChanged("targets")) world.targets = indexTargets(world);
  if (hasChanged("paths")) world.paths = indexPaths(world);
  if (hasChanged("flows")) world.flow = compileFlows(world);
}

/** Gives the world the kind of memory that its kernel runs on or, failing that, the kernel that needs none. */
export function refreshMemory(world: MainWorld): void {
  keepInKernelMemory(world, world.kernel.name === "simd");
  if (!world.hasKernelMemory) world.kernel = scalarKernel;
}

/** Brings all derived data up to date. It costs next to nothing when nothing has changed. */
export function refresh(world: MainWorld): void {
  refreshMemory(world);
  refreshScenery(world);
  const { populations, rules, targets, paths, countsFlockmates } = world;
  if (isStale(world, "agents", populations.agents.revision, rules, targets, paths, countsFlockmates)) {
    world.agentsById.set(entitiesById(world, "agents").entities);
    world.counts = countAgents(world);
    keepStore(world, NextProgress, isAnyOnPath(world));
    resolveLinks(world);
    keepStore(world, Intent, isInUse(world.counts, "avoidCollisions"));
  }
  const cells = nearestTableCells(world);
  if (isStale(world, "outlooks", world.obstacles, cells)) world.nearestTable = fillNearestTable(world, cells);
  if (world.routes.length > 0 && !needsRoutes(world)) forgetRoutes(world);
}

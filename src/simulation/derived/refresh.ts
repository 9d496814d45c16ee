/** Data that follows from the state, and is worked out again only when what it is made from has changed. */

import { Leader, Links } from "../../components/orders.ts";
import { stateNames } from "../../components/state.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Component } from "../../ecs/component.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { keepInKernelMemory, keepStore } from "../../ecs/storage.ts";
import { scalarKernel } from "../../kernel/scalar.ts";
import { compileFlows } from "../../space/flow-field.ts";
import { fillNearestTable, nearestTableCells } from "../../space/obstacles/nearest-table.ts";
import { indexObstacles } from "../../space/obstacles/obstacle-index.ts";
import { indexPaths } from "../../space/paths/path-index.ts";
import { indexTargets } from "../../space/targets/target-index.ts";
import { indexZones } from "../../space/zones/zone-index.ts";
import type { MainWorld, Need, System } from "../../world/world.ts";
import { linkLeaders, linkTargets } from "./links.ts";
import { planWantedRoutes } from "./routes.ts";
import { countAgents } from "./species-counts.ts";

interface DerivedData {
  /** The name that systems need it under. With none, it is always kept up. */
  readonly provides?: Need;
  /** Other derived data that it is made from. */
  readonly needs?: readonly Need[];
  /** The optional component that it fills, which has memory only while it is needed. */
  readonly writes?: Component;
  /** It is out of date once any of these is not what it was. */
  from(world: MainWorld): unknown[];
  build(world: MainWorld): Partial<MainWorld> | undefined;
  /** What the world holds while no system needs it, if it is worth giving up. */
  readonly whenUnused?: Partial<MainWorld>;
}

function revisionOf({ populations }: MainWorld, kind: Kind): number {
  return populations[kind].revision;
}

/** An index of one kind of scenery. */
function indexOf(kind: Kind, provides: Need, build: DerivedData["build"]): DerivedData {
  const from = (world: MainWorld): unknown[] => [
    revisionOf(world, kind),
    world.settings.world.width,
    world.settings.world.height,
    world.rules.periodX,
  ];
  return { provides, from, build };
}

const speciesCounts: DerivedData = {
  from: (world) => [revisionOf(world, "agents"), world.rules, world.countsFlockmates, world.sortCount],
  build(world) {
    world.agentsById.set(entitiesById(world, "agents").entities);
    return { counts: countAgents(world), stateNames: stateNames() };
  },
};

/** Every behavior reads the top speeds, which follow from this. */
const zoneIndex: DerivedData = {
  from: (world) => [revisionOf(world, "zones"), world.rules],
  build: (world) => ({ zones: indexZones(world) }),
};

const SCENERY_INDEXES = [
  zoneIndex,
  indexOf("obstacles", "obstacles", (world) => ({ obstacles: indexObstacles(world, world.obstacles) })),
  indexOf("paths", "paths", (world) => ({ paths: indexPaths(world) })),
  indexOf("flows", "flow", (world) => ({ flow: compileFlows(world) })),
];

/** Each comes after what it is made from. */
const DERIVED: readonly DerivedData[] = [
  ...SCENERY_INDEXES,
  {
    provides: "obstacles",
    from: (world) => [world.obstacles, nearestTableCells(world)],
    build: (world) => ({ nearestTable: fillNearestTable(world, nearestTableCells(world)) }),
  },
  indexOf("targets", "targets", (world) => ({ targets: indexTargets(world) })),
  {
    provides: "targets",
    writes: Links,
    from: (world) => [
      revisionOf(world, "agents"),
      revisionOf(world, "targets"),
      world.rules,
      world.sortCount,
    ],
    build: linkTargets,
  },
  {
    provides: "leaders",
    writes: Leader,
    from: (world) => [revisionOf(world, "agents"), world.rules, world.sortCount],
    build: linkLeaders,
  },
  {
    provides: "routes",
    needs: ["obstacles", "targets"],
    from: (world) => [revisionOf(world, "agents"), world.rules, world.obstacles, world.targets, world.zones],
    build: (world) => ({ routes: planWantedRoutes(world) }),
    whenUnused: { routes: [] },
  },
];

function isStale(world: MainWorld, data: DerivedData): boolean {
  const sources = world.derivedFrom.get(data);
  return !sources || data.from(world).some((source, index) => source !== sources[index]);
}

export function rebuild(world: MainWorld, data: DerivedData): void {
  if (data.writes) keepStore(world, data.writes, true);
  Object.assign(world, data.build(world));
  world.derivedFrom.set(data, data.from(world));
}

/**
 * What must be rebuilt before a system runs, each before the next is asked for. It also gives memory to the optional
 * components that the system fills, and notes all that it uses in `used`.
 */
export function* staleData(
  world: MainWorld,
  { needs = [], writes = [] }: Partial<System>,
  used: Set<object>,
): Generator<DerivedData> {
  for (const component of writes === "anything" ? [] : writes) {
    if (component.declaration || !component.isOptional) continue;
    keepStore(world, component, true);
    used.add(component);
  }
  for (const data of needs.length > 0 ? DERIVED : []) {
    if (!needs.includes(data.provides as Need)) continue;
    if (data.needs) yield* staleData(world, { needs: data.needs }, used);
    used.add(data.writes ?? data);
    if (isStale(world, data)) yield data;
  }
}

export function releaseUnused(world: MainWorld, used: ReadonlySet<object>): void {
  for (const each of world.components)
    if (each.isOptional && !each.declaration && !used.has(each)) keepStore(world, each, false);
  for (const data of DERIVED)
    if ((data.writes ?? data.whenUnused) && !used.has(data.writes ?? data) && world.derivedFrom.delete(data))
      Object.assign(world, data.whenUnused);
}

/** For those who draw the scenery, or spawn among it, between steps. */
export function refreshScenery(world: MainWorld): void {
  for (const data of SCENERY_INDEXES) if (isStale(world, data)) rebuild(world, data);
}

export function refreshZones(world: MainWorld): void {
  if (isStale(world, zoneIndex)) rebuild(world, zoneIndex);
}

/** Gives the world the kind of memory that its kernel runs on or, failing that, the kernel that needs none. */
export function refreshMemory(world: MainWorld): void {
  keepInKernelMemory(world, world.kernel.name === "simd");
  if (!world.hasKernelMemory) world.kernel = scalarKernel;
}

/** What every step needs. It costs next to nothing when nothing has changed. */
export function refreshCounts(world: MainWorld): void {
  refreshMemory(world);
  refreshZones(world);
  if (isStale(world, speciesCounts)) rebuild(world, speciesCounts);
}

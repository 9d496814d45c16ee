/** Checks lists of entities and spawns against a scene's settings. */

import { byKind, KIND_DECLARATIONS, SCENERY } from "../components/index.ts";
import type { Rings } from "../components/polygon.ts";
import type { Entry } from "../ecs/declaration.ts";
import { savedOf } from "../ecs/entities.ts";
import { overLimit, type Place, SceneError, show, unknownName } from "../ecs/errors.ts";
import type { Kind } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import { type Settings, type Species, stateTraits } from "../settings/settings.ts";
import type { Registry } from "../world/world.ts";
import { checkPolygon } from "./check-polygon.ts";
import type { Range, SceneAgent, SceneEntities, Spawn } from "./scene.ts";
import { schemas } from "./schema.ts";
import { validate } from "./validation.ts";

/** What an entry is read against. A world is one. */
export interface Context {
  settings: Settings;
  registry: Registry;
}

type ListName = keyof SceneEntities;

/** `present` is what the world holds already, which counts toward the limits. */
export function checkEntities(
  context: Context,
  input: Partial<Record<ListName, unknown>>,
  present: Record<Kind, number> = byKind(() => 0),
): Required<SceneEntities> {
  // Item by item, so that a million bad agents cost one error, not a million.
  const checkList = (name: ListName, room: number, limit: number): unknown[] => {
    const list = input[name] === undefined ? [] : input[name];
    if (!Array.isArray(list)) throw new SceneError(`must be a list in [ ], not ${show(list)}`, [name]);
    if (list.length > room) throw overLimit(name, limit, [name]);
    return Array.from(list, (value, index) => checkEntry(context, name, value, [name, index]));
  };
  const spawn = checkList("spawn", LIMITS.spawns, LIMITS.spawns) as Spawn[];
  const lists = KIND_DECLARATIONS.map(({ name, limit }) => {
    const spawned = spawn.filter(({ ownTarget }) => name === "agents" || (name === "targets" && ownTarget));
    const room = spawned.reduce((rest, { count }) => rest - count, limit - present[name]);
    if (room < 0) throw overLimit(name, limit, ["spawn"]);
    return [name, checkList(name, room, limit)];
  });
  const checked: Required<SceneEntities> = { spawn, ...Object.fromEntries(lists) };
  for (const kind of SCENERY) checkPointCount(kind, checked[kind]);
  return checked;
}

/** One item of a list, with the defaults that its schema fills in. */
export function checkEntry<Item>(context: Context, list: ListName, value: unknown, place: Place): Item {
  const { settings, registry } = context;
  const entry = validate<Entry>(schemas(registry)[list], value, place);
  if (list === "agents") checkAgent(settings, entry as never, place);
  else if (list === "spawn") checkSpawn(settings, entry as never, place);
  else
    for (const { declaration, fields } of savedOf(registry, list)) {
      const fault = declaration?.check?.(entry);
      if (fault) throw new SceneError(fault.reason, [...place, fault.key]);
      for (const { spec, name } of fields) {
        if ("nameOf" in spec) speciesIndex(settings, entry[name] as string, [...place, name]);
        if ("holds" in spec && spec.holds === "ring" && entry[name])
          checkPolygon(entry as unknown as Rings, place);
        if ("holds" in spec && spec.holds === "species")
          for (const [index, each] of ((entry[name] ?? []) as string[]).entries())
            speciesIndex(settings, each, [...place, name, index]);
      }
    }
  return entry as Item;
}

const POINT_LIMITS: Partial<Record<Kind, [what: string, limit: number]>> = {
  paths: ["path points", LIMITS.pathPoints],
  obstacles: ["corners of polygons", LIMITS.polygonPoints],
  zones: ["corners of zones", LIMITS.zonePoints],
};

export function checkPointCount(kind: Kind, entries: readonly object[]): void {
  const [what, limit] = POINT_LIMITS[kind] ?? [];
  if (!what || !limit) return;
  const lists = (entries as Partial<Rings>[]).flatMap(({ points = [], holes = [] }) => [points, ...holes]);
  if (lists.reduce((total, { length }) => total + length, 0) > limit) throw overLimit(what, limit, [kind]);
}

/** The number of the species with this name. The name may be left out where there is only one. */
export function speciesIndex({ species }: Settings, name: string | undefined, place: Place = []): number {
  if (name === undefined) {
    if (species.length === 1) return 0;
    throw new SceneError("is missing, and there is more than one to choose from", place);
  }
  const index = species.findIndex((candidate) => candidate.name === name);
  if (index >= 0) return index;
  throw new SceneError(unknownName("species", name, namesOf(species)), place);
}

export function checkSpeeds(minSpeed: number, maxSpeed: number, place: Place): void {
  if (Math.fround(minSpeed) <= Math.fround(maxSpeed)) return;
  const brief = (speed: number): number => Number(speed.toPrecision(7));
  throw new SceneError(`minSpeed (${brief(minSpeed)}) is above maxSpeed (${brief(maxSpeed)})`, place);
}

export function endsOf(range: Range): [low: number, high: number] {
  return typeof range === "number" ? [range, range] : range;
}

export function checkState({ states = {} }: Pick<Species, "states">, name: string, place: Place): void {
  if (Object.hasOwn(states, name)) return;
  const known = Object.keys(states);
  if (known.length === 0) throw new SceneError("this species has no states", place);
  throw new SceneError(unknownName("state", name, known), place);
}

function speedsIn(species: Species, state: string | undefined, place: Place): Species {
  if (state !== undefined) checkState(species, state, [...place, "state"]);
  return species.states ? { ...species, ...stateTraits(species, state) } : species;
}

function checkAgent(settings: Settings, agent: SceneAgent, place: Place): void {
  const species = settings.species[speciesIndex(settings, agent.species, [...place, "species"])];
  const { minSpeed, maxSpeed } = speedsIn(species, agent.state, place);
  checkSpeeds(agent.minSpeed ?? minSpeed, agent.maxSpeed ?? maxSpeed, place);
}

function checkSpawn(settings: Settings, spawn: Spawn, place: Place): void {
  const species = settings.species[speciesIndex(settings, spawn.species, [...place, "species"])];
  for (const key of ["speed", "mass", "maxSpeed"] as const) {
    const [low, high] = endsOf(spawn[key] ?? 0);
    if (low > high)
      throw new SceneError(`the low end (${low}) is above the high end (${high})`, [...place, key]);
  }
  const { minSpeed, maxSpeed } = speedsIn(species, spawn.state, place);
  checkSpeeds(minSpeed, endsOf(spawn.maxSpeed ?? maxSpeed)[0], [...place, "maxSpeed"]);
  if (spawn.ownTarget && spawn.target !== undefined)
    throw new SceneError("give either target or ownTarget, not both", place);
}

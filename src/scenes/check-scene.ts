/** Checks a scene as a whole: its shape, its limits, and that its parts agree with one another. */

import { KINDS, SCENERY } from "../components/index.ts";
import { overLimit, type Place, SceneError, show, unknownName } from "../ecs/errors.ts";
import type { Kind } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import type { Settings, Species, Totals } from "../settings/settings.ts";
import { program } from "../systems/schedule.ts";
import { defaultWeight } from "../world/behavior.ts";
import type { Registry } from "../world/world.ts";
import { checkEntities, checkSpeeds, checkState, speciesIndex } from "./check-entities.ts";
import { checkStates } from "./check-states.ts";
import { MAX_NAME_LENGTH } from "./entry-schema.ts";
import { checkPage } from "./page.ts";
import { type CheckedScene, type SceneryIds, VERSION } from "./scene.ts";
import { schemas } from "./schema.ts";
import { validate } from "./validation.ts";
import { isRecord } from "./validator.ts";

/** Every pair stays distinct under protanopia, deuteranopia and tritanopia, as tests/colors.test.ts computes. */
export const SPECIES_COLORS = "#56b4ff #ff8a3d #f2e150 #45edbe #bb68a7 #f7feff #8070ff #ee4040".split(" ");

export { isRecord };

export function checkScene(input: unknown, registry = program.registry): CheckedScene {
  if (!isRecord(input)) throw new SceneError(`a scene must be an object in { }, not ${show(input)}`);
  if (typeof input.version === "number" && input.version > VERSION) {
    const versions = `format version ${input.version}, and this Parvi reads up to ${VERSION}`;
    throw new SceneError(`this scene is in ${versions}. Upgrade Parvi to open it.`, ["version"]);
  }
  const rest = { ...input };
  for (const list of [...KINDS, "spawn"]) delete rest[list];
  // A record drops its "__proto__" key, which is a fair name for a species, so they are checked one by one.
  const listed = isRecord(rest.species) ? Object.entries(rest.species) : undefined;
  const { name, description, seed, world, systems, page, speciesOrder, ...progress } = validate<
    Settings & CheckedScene & { speciesOrder: string[] }
  >(schemas(registry).scene, listed ? { ...rest, species: {} } : rest);
  if (!listed?.length)
    throw new SceneError('needs at least one species, such as { "boid": {} }', ["species"]);
  if (listed.length > LIMITS.species) throw overLimit("species", LIMITS.species, ["species"]);

  const totals = new Map<string, Totals>();
  const species = withFirst(listed, speciesOrder).map(([speciesName, value], index) => {
    const { caught, entered, ...checked } = checkSpecies(registry, speciesName, value, index);
    totals.set(speciesName, { caught, ...(entered && { entered }) });
    return checked;
  });
  const settings: Settings = { name, description, seed, world, species, ...(systems && { systems }), page };
  checkNames(settings);
  checkPage(registry, page);
  const { step, time = step * world.dt, nextId, sceneryIds, emitterProgress } = progress;
  const entities = checkEntities({ settings, registry }, input);
  for (const kind of SCENERY) fitIds(sceneryIds[kind], entities[kind].length, ["sceneryIds", kind, "ids"]);
  return { registry, settings, step, time, nextId, sceneryIds, totals, emitterProgress, ...entities };
}

/** Named entries, with those that have these names moved to the front in this order. */
export function withFirst<Value>(entries: [string, Value][], names: readonly string[]): [string, Value][] {
  const rank = ([name]: [string, Value]): number =>
    names.includes(name) ? names.indexOf(name) : names.length;
  return entries.toSorted((first, second) => rank(first) - rank(second));
}

/** A list may have been edited since it was saved. Ids go by place as far as they reach, and the rest are new. */
function fitIds(saved: SceneryIds[Kind], count: number, place: Place): void {
  if (!saved) return;
  const { ids } = saved;
  const fault = ids.findIndex((id, index) => id <= ids[index - 1]);
  if (fault >= 0) throw new SceneError("must be above the id before it", [...place, fault]);
  saved.nextId = Math.max(saved.nextId, (ids.at(-1) ?? -1) + 1);
  saved.ids = Array.from({ length: count }, (_, index) => ids[index] ?? saved.nextId++);
  if (saved.nextId > LIMITS.id + 1) throw overLimit("ids", LIMITS.id, place);
}

type Counted = Species & Totals;

function checkSpecies(registry: Registry, name: string, value: unknown, index: number): Counted {
  const place = ["species", name];
  if (name.length === 0 || name.length > MAX_NAME_LENGTH)
    throw new SceneError(`a name needs 1 to ${MAX_NAME_LENGTH} characters`, place);
  type Given = Omit<Counted, "name"> & { state?: string };
  const { state, ...species } = validate<Given>(schemas(registry).species, value, place);
  checkSpeeds(species.minSpeed, species.maxSpeed, [...place, "minSpeed"]);
  checkStates(registry, species, place);
  if (state !== undefined) {
    checkState(species, state, [...place, "state"]);
    species.states = Object.fromEntries(withFirst(Object.entries(species.states ?? {}), [state]));
  }
  for (const behavior of registry.behaviors) {
    const tuning = species.behaviors[behavior.name];
    if (!tuning) continue;
    // Keys stay in one order whether or not they were given, so that a scene always saves as the same text.
    const { enabled, weight = defaultWeight(behavior, tuning.rule), ...rest } = tuning;
    species.behaviors[behavior.name] = { enabled, weight, ...rest };
  }
  const { color = SPECIES_COLORS[index % SPECIES_COLORS.length], ...traits } = species;
  return { name, color, ...traits };
}

function checkNames(settings: Settings): void {
  for (const { name, hunts, follows } of settings.species) {
    for (const [index, prey] of hunts.entries())
      speciesIndex(settings, prey, ["species", name, "hunts", index]);
    if (follows !== undefined) speciesIndex(settings, follows, ["species", name, "follows"]);
  }
  if (settings.page.player !== undefined) speciesIndex(settings, settings.page.player, ["page", "player"]);
}

/** Settings in the form that a file has them: the inverse of `checkScene`, as a copy that is free to change. */
export function settingsAsScene(settings: Settings): SettingsDraft {
  const copy = structuredClone(settings);
  return { ...copy, species: Object.fromEntries(copy.species.map(({ name, ...traits }) => [name, traits])) };
}

export interface SettingsDraft extends Omit<Settings, "species"> {
  species: Record<string, Omit<Species, "name">>;
}

export function checkKeys(value: unknown, known: readonly string[]): void {
  if (!isRecord(value))
    throw new SceneError(`expected an object with any of ${known.join(", ")}, not ${show(value)}`);
  const stray = Object.keys(value).find((key) => !known.includes(key));
  if (stray !== undefined) throw new SceneError(unknownName("key", stray, known));
}

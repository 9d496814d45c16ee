/** Loads the plugins and the scene that a command names, and applies the command's changes to the scene. */

import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fromSource, SceneError, sourceOf, unknownName } from "../ecs/errors.ts";
import type { Level } from "../levels/level.ts";
import { sampleScene } from "../scenes/blank.ts";
import { checkScene, isRecord } from "../scenes/check-scene.ts";
import { readObstacleList } from "../scenes/obstacle-list/index.ts";
import { valueAt, withValue } from "../scenes/paths.ts";
import { presetNames, presetScene } from "../scenes/presets.ts";
import type { CheckedScene, Scene } from "../scenes/scene.ts";
import { readSceneFile, type SceneFile } from "../scenes/scene-file.ts";
import { withLevel } from "../scenes/with-level.ts";
import { createEngine, library } from "../simulation/create.ts";
import type { Engine } from "../simulation/engine.ts";
import { loadPlugin } from "../simulation/load-plugins.ts";
import type { SimulationOptions } from "../simulation/simulation.ts";
import { onPlan } from "../tracks/placement.ts";
import { withExits, withZones } from "./areas.ts";
import { readInput } from "./files.ts";
import { loadLevel } from "./level.ts";
import { parseValue, type SceneOptions } from "./options.ts";

/** A file wins over a preset of the same name; a folder does not. */
export function isPreset(name: string): boolean {
  return presetNames.includes(name) && !(existsSync(name) && statSync(name).isFile());
}

/** For a word that is neither a file nor one of the `known` names of its kind. */
export function noSuchFile(word: string, kind: string, known: readonly string[]): SceneError {
  return new SceneError(`there is no such file, and it is an ${unknownName(kind, word, known)}`, [], word);
}

function findScene(name: string): SceneFile {
  if (isPreset(name)) return { value: presetScene(name), locate: () => `preset ${name}` };
  if (!existsSync(name) && !/[./\\]/.test(name)) throw noSuchFile(name, "preset", presetNames);
  return readSceneFile(readInput(name), name);
}

/** The files of the level and the areas are added to `inputs`. With no name, it is a scene to try the level in. */
export function loadScene(
  name: string | undefined,
  options: SceneOptions = {},
  inputs: string[] = [],
  fallback?: Level,
): SceneFile {
  const { set = [], seed, obstacles, level: file, solid } = options;
  if (solid && file === undefined)
    throw new SceneError("names a layer of a map, so it needs --level", [], "--solid");
  if (file !== undefined && obstacles !== undefined)
    throw new SceneError("cannot be used with --level, as each replaces the obstacles", [], "--obstacles");
  const level = file === undefined ? fallback : loadLevel(file, solid, inputs);
  let scene: SceneFile =
    name === undefined
      ? { value: sampleScene(level?.world.unit), locate: () => file ?? "the scene" }
      : findScene(name);
  if (!isRecord(scene.value)) return scene;
  if (level) {
    const changed = withLevel(scene.value as unknown as Scene, level);
    // What a preset says of itself is about its own walls.
    if (name !== undefined && isPreset(name)) {
      changed.description = "";
      if (changed.page?.hint) changed.page = { ...changed.page, hint: "" };
    }
    scene = withChanges(scene, file ?? "the tracks", changed);
  }
  scene = asInExperiment(scene, options, inputs);
  if (seed !== undefined) scene = withChange(scene, "--seed", "seed", seed);
  if (obstacles !== undefined)
    scene = withChange(scene, obstacles, "obstacles", readObstacleList(readInput(obstacles), obstacles));
  for (const { path, text } of set) scene = withChange(scene, `--set ${path}`, path, parseValue(text));
  return scene;
}

/** With `--start-from`, `--zone` and `--exit`. The agents of the first are for whoever runs the scene to add. */
function asInExperiment(
  given: SceneFile,
  { startFrom, zone, exit }: SceneOptions,
  inputs: string[],
): SceneFile {
  let scene = startFrom === undefined ? given : afresh(given);
  if (!zone && !exit) return scene;
  // Only what the areas build on is checked here, since the rest may refer to them.
  const { world, zones = [] } = scene.value as Scene;
  const { settings } = checked({ ...scene, value: { world, species: { any: {} } } });
  // Whoever starts the scene will say what is wrong with it.
  if (!Array.isArray(zones) || !zones.every(isRecord)) return scene;
  const placement = onPlan(settings.world.plan);
  if (zone) scene = withChanges(scene, "--zone", { zones: withZones(zones, zone, placement, inputs) });
  return exit
    ? withChanges(scene, "--exit", withExits(scene.value as Scene, exit, placement, inputs))
    : scene;
}

/** With no agents, and nothing left of a run that was saved: its clock, its ids and its totals. */
function afresh(scene: SceneFile): SceneFile {
  const totals = Object.keys(valueAt(scene.value, ["species"]) ?? {}).flatMap((name) =>
    ["caught", "entered"].map((key) => ["species", name, key]),
  );
  return [["step"], ["time"], ["nextId"], ["emitterProgress"], ["start"], ...totals]
    .filter((place) => valueAt(scene.value, place) !== undefined)
    .reduce(
      (changed, place) => withChange(changed, "--start-from", place.join("."), undefined),
      withChanges(scene, "--start-from", { agents: [], spawn: [] }),
    );
}

function withChanges(scene: SceneFile, source: string, changes: Partial<Scene>): SceneFile {
  return Object.entries(changes)
    .filter(([key, value]) => value !== valueAt(scene.value, [key]))
    .reduce((changed, [key, value]) => withChange(changed, source, key, value), scene);
}

export function checked({ value, locate }: SceneFile): CheckedScene {
  return fromSource(locate, () => checkScene(value));
}

export function startScene({ value, locate }: SceneFile, options: SimulationOptions): Promise<Engine> {
  return createEngine(value, options).catch((error: unknown) => Promise.reject(sourceOf(error, locate)));
}

/** An error in the changed value is blamed on `source`, not on the file. */
export function withChange(scene: SceneFile, source: string, path: string, value: unknown): SceneFile {
  return {
    value: fromSource(source, () => withValue(scene.value, path, value)),
    locate(error) {
      const place = `${error.place.join(".")}.`;
      return error.place.length > 0 && (place.startsWith(`${path}.`) || `${path}.`.startsWith(place))
        ? source
        : scene.locate(error);
    },
  };
}

/** Returns their absolute paths. */
export async function loadPluginFiles(files: string[] = []): Promise<string[]> {
  for (const file of files) {
    // A file that cannot be read is reported as any other input is.
    readInput(file);
    await loadPlugin(resolve(file), library, file).catch((error: SceneError) => {
      throw error.cause instanceof SyntaxError ? withLine(error, file) : error;
    });
  }
  return [...new Set(files.map((file) => resolve(file)))];
}

/** Node tells a program of a syntax error but not where it is, which only its own check prints. */
function withLine(error: SceneError, file: string): SceneError {
  const options = { input: readInput(file), encoding: "utf8" } as const;
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "--check"], options);
  const line = /^\[stdin\]:(\d+)/m.exec(stderr ?? "")?.[1];
  return line ? new SceneError(error.reason, [], `plugin ${file}, line ${line}`) : error;
}

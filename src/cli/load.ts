/** Finds the scene that a command names, and applies the command's changes to it. */
import { existsSync, statSync } from "node:fs";
import { fromSource, SceneError, sourceOf, unknownName } from "../ecs/scene-error.ts";
import { isRecord } from "../scenes/check-scene.ts";
import { readObstacleList } from "../scenes/obstacle-list/index.ts";
import { withValue } from "../scenes/paths.ts";
import { presetNames, presetScene } from "../scenes/presets.ts";
import { readSceneFile, type SceneFile } from "../scenes/scene-file.ts";
import { createEngine } from "../simulation/create.ts";
import type { Engine } from "../simulation/engine.ts";
import type { SimulationOptions } from "../simulation/simulation.ts";
import { readInput } from "./files.ts";
import { type Assignment, parseValue } from "./options.ts";

export interface SceneOptions {
  set?: Assignment[];
  seed?: number;
  obstacles?: string;
}

/** A file wins over a preset of the same name; a folder does not. */
export function isPreset(name: string): boolean {
  return presetNames.includes(name) && !(existsSync(name) && statSync(name).isFile());
}

function findScene(name: string): SceneFile {
  if (isPreset(name)) return { value: presetScene(name), locate: () => `preset ${name}` };
  if (!existsSync(name) && !/[./\\]/.test(name))
    throw new SceneError(
      `there is no such file, and it is an ${unknownName("preset", name, presetNames)}`,
      [],
      name,
    );
  return readSceneFile(readInput(name), name);
}

export function loadScene(name: string, { set = [], seed, obstacles }: SceneOptions = {}): SceneFile {
  let scene = findScene(name);
  if (!isRecord(scene.value)) return scene;
  if (seed !== undefined) scene = withChange(scene, "--seed", "seed", seed);
  if (obstacles !== undefined)
    scene = withChange(scene, obstacles, "obstacles", readObstacleList(readInput(obstacles), obstacles));
  for (const { path, text } of set) scene = withChange(scene, `--set ${path}`, path, parseValue(text));
  return scene;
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

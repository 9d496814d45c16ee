import { SceneError, show, unknownName } from "../ecs/errors.ts";
import { KERNEL_NAMES } from "../kernel/kernel.ts";
import { loadKernel } from "../kernel/simd.ts";
import { checkScene } from "../scenes/check-scene.ts";
import { presetNames, presetScene } from "../scenes/presets.ts";
import type { Scene } from "../scenes/scene.ts";
import { buildWorld } from "./build-world.ts";
import { Engine } from "./engine.ts";
import "../plugins/shipped/index.ts";
import * as defining from "../plugins/library.ts";
import { loadPlugins } from "./load-plugins.ts";
import type { Simulation, SimulationOptions } from "./simulation.ts";
import { absoluteUrl, countCores, countThreadsThatFit } from "./threads/platform.ts";
import { MAX_THREADS, ThreadScaler } from "./threads/scaler.ts";

/** What a plugin is given: all that index.ts exports, which cannot be imported from here. */
export const library = { ...defining, createSimulation, presetNames, SceneError };

/** Starts a simulation of a scene, or of the preset with that name. Rejects with a `SceneError` for a bad one. */
export function createSimulation(
  scene: Scene | string,
  options: SimulationOptions = {},
): Promise<Simulation> {
  return createEngine(scene, options);
}

export async function createEngine(scene: unknown, options: SimulationOptions = {}): Promise<Engine> {
  const {
    threads = "auto",
    kernel = "simd",
    onNotice = console.warn,
    plugins = [],
    worker,
    ...others
  } = options;
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    throw new SceneError(
      unknownName("option", stray, ["threads", "kernel", "onNotice", "plugins", "worker"]),
    );
  if (!KERNEL_NAMES.includes(kernel))
    throw new SceneError(unknownName("kernel", String(kernel), KERNEL_NAMES));
  if (threads !== "auto" && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new SceneError(
      `threads must be "auto" or a whole number from 1 to ${MAX_THREADS}, not ${show(threads)}`,
    );
  }
  if (worker !== undefined && !(worker instanceof URL) && (typeof worker !== "string" || worker === ""))
    throw new SceneError(`worker must be a path or a URL, not ${show(worker)}`);
  await loadPlugins(plugins, library);
  const checked = checkScene(typeof scene === "string" ? presetScene(scene) : scene);
  const loaded = await loadKernel(kernel);
  const world = await buildWorld(checked, undefined, loaded.name);
  const scaler = new ThreadScaler(threads, await countCores(), onNotice, {
    script: worker && (await absoluteUrl(worker)),
    room: await countThreadsThatFit(),
  });
  const engine = new Engine(world, loaded, scaler);
  await engine.startThreads();
  return engine;
}

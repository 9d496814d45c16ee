import { SceneError, show, unknownName } from "../ecs/errors.ts";
import { EVAL_POLICIES, evalPolicy, restrictEval } from "../ecs/eval-policy.ts";
import { KERNEL_NAMES } from "../kernel/kernel.ts";
import { loadKernel } from "../kernel/load.ts";
import { checkScene } from "../scenes/check-scene.ts";
import { presetNames } from "../scenes/preset-names.ts";
import type { Scene } from "../scenes/scene.ts";
import { buildWorld } from "./build-world.ts";
import { Engine } from "./engine.ts";
import "../plugins/shipped/index.ts";
import * as defining from "../plugins/library.ts";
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
    eval: allowed = true,
    ...others
  } = options;
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    throw new SceneError(
      unknownName("option", stray, ["threads", "kernel", "onNotice", "plugins", "worker", "eval"]),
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
  if (!EVAL_POLICIES.includes(allowed))
    throw new SceneError(`eval must be true, false or "wasm", not ${show(allowed)}`);
  restrictEval(allowed);
  // Plugins, presets and the pool of threads are loaded on demand, to keep a page's first download small.
  if (!Array.isArray(plugins) || plugins.length > 0)
    await (await import("./load-plugins.ts")).loadPlugins(plugins, library);
  const checked = checkScene(
    typeof scene === "string" ? (await import("../scenes/presets.ts")).presetScene(scene) : scene,
  );
  const loaded = await loadKernel(evalPolicy() ? kernel : (options.kernel ?? "scalar"), (reason) =>
    onNotice(
      `The SIMD kernel cannot run (${reason}). Going on with the scalar kernel; the results are the same.`,
    ),
  );
  const world = await buildWorld(checked, undefined, loaded.name);
  const scaler = new ThreadScaler(threads, await countCores(), onNotice, {
    script: worker && (await absoluteUrl(worker)),
    room: await countThreadsThatFit(),
  });
  const engine = new Engine(world, loaded, scaler);
  await engine.startThreads();
  return engine;
}

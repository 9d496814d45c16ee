import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { fromSource } from "../ecs/errors.ts";
import type { Scene } from "../scenes/scene.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { noticesFor, TEMPLATE_FILE, writeStandalone } from "../scenes/standalone.ts";
import { decodeText } from "../scenes/text.ts";
import { savedStartOf } from "../simulation/history/saved-start.ts";
import { startSceneOf } from "../simulation/history/start-scene.ts";
import { protectInputs, readInput, STANDARD_OUTPUT } from "./files.ts";
import { loadPluginFiles, loadScene, startScene } from "./load.ts";
import { addSceneOptions, type SceneOptions } from "./options.ts";
import { openOutputs } from "./output.ts";
import { warningPrinter } from "./progress.ts";

const TEMPLATE = new URL(`../../page/${TEMPLATE_FILE}`, import.meta.url);

export function addExport(program: Command): void {
  const command = program
    .command("export")
    .description("write a scene's start and the page as one HTML file, which plays with no server")
    .argument("<SCENE>", "a scene file or a preset's name")
    .requiredOption("--out <FILE>", "the file to write, or - for standard output")
    .action(exportScene);
  addSceneOptions(command);
}

async function exportScene(name: string, options: SceneOptions & { out: string }): Promise<void> {
  const paths = await loadPluginFiles(options.plugin);
  const inputs = [name, options.obstacles ?? [], paths].flat();
  const file = loadScene(name, options, inputs);
  protectInputs(inputs, [options.out]);
  const plugins = paths.map((path) => ({ name: basename(path), text: decodeText(readInput(path)) }));
  const template = JSON.parse(readFileSync(TEMPLATE, "utf8"));
  const html = writeStandalone({ scene: await checkedStart(file), plugins, template });
  const [out] = await openOutputs([options.out]);
  await out?.write(html);
  await out?.finish();
  const where = options.out === STANDARD_OUTPUT ? "standard output" : options.out;
  for (const notice of noticesFor(plugins, Buffer.byteLength(html))) console.error(`${where}: ${notice}`);
}

/** What Restart would run. A bad scene is reported here, and not to whoever is given the file. */
async function checkedStart(file: SceneFile): Promise<Scene> {
  const engine = await startScene(file, { threads: 1 });
  try {
    warningPrinter()(engine.warnings());
    const scene = file.value as Scene;
    const start = fromSource(file.locate, () => savedStartOf(scene, engine.world.registry));
    return start ? startSceneOf(engine.world, start).scene : scene;
  } finally {
    await engine.dispose();
  }
}

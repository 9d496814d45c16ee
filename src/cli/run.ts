import type { Command } from "commander";
import { writeSceneFile } from "../scenes/scene-file.ts";
import { statsHeader, statsRows, TRAJECTORY_HEADER, trajectoryRows } from "../simulation/reports/csv.ts";
import { trailingFigureNames } from "../simulation/reports/figure-names.ts";
import { yieldToEventLoop } from "../simulation/threads/platform.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { loadPluginFiles, loadScene, startScene } from "./load.ts";
import { addBatchOptions, type BatchOptions, stepsOption, wholeNumber } from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";

interface RunOptions extends BatchOptions {
  stats?: string;
  trajectory?: string;
}

export function addRun(program: Command): void {
  const outHelp = "write the end state as a scene (any FILE to write may be -, for standard output)";
  const command = program
    .command("run")
    .description("run a scene without a window, and print the last statistics as JSON")
    .argument("<SCENE>", "a scene file or a preset's name")
    .addOption(stepsOption())
    .option("--out <FILE>", outHelp);
  addBatchOptions(command, "use this seed", "default: one for a small scene, else one for each core");
  command
    .option("--stats <FILE>", "write each species' statistics over time as CSV")
    .option("--trajectory <FILE>", "write each agent's position and velocity over time as CSV")
    .option("--every <K>", "steps between the rows of --stats and --trajectory", wholeNumber(1), 1)
    .action(run);
}

async function run(name: string, options: RunOptions): Promise<void> {
  const { steps, every, threads, kernel } = options;
  const plugins = await loadPluginFiles(options.plugin);
  const inputs = [options.obstacles ?? [], plugins].flat();
  const scene = loadScene(name, options, inputs);
  // A scene may be saved over itself, to go on from later.
  protectInputs([name, ...inputs], [options.stats, options.trajectory]);
  protectInputs(inputs, [options.out]);
  const engine = await startScene(scene, { threads, kernel });
  const paths = [options.out, options.stats, options.trajectory];
  const [out, stats, trajectory] = await openOutputs(paths);
  warningPrinter()(engine.warnings());
  const own = stats ? trailingFigureNames([engine.stats()], engine.world) : [];
  await stats?.write(statsHeader(own));
  await trajectory?.write(TRAJECTORY_HEADER);

  const finishFiles = async (): Promise<void> => {
    await out?.write(writeSceneFile(engine.snapshot()));
    for (const file of [out, stats, trajectory]) await file?.finish();
  };
  // A step that fails is taken back, so all that came before it is still worth having.
  const keepWork = async (error: unknown): Promise<never> => {
    progress.stop();
    await finishFiles();
    if (out || stats || trajectory)
      console.error(`The output ends at step ${engine.world.step}, the last good one.`);
    throw error;
  };

  const progress = showProgress(steps, "steps");
  try {
    for (let done = 0; done <= steps; done++) {
      if (done > 0) await engine.step().catch(keepWork);
      if (done % every === 0) {
        await stats?.write(statsRows(engine.stats(), own));
        await trajectory?.write(trajectoryRows(engine.world.step, engine.agents()));
      }
      progress.update(done);
      // Ctrl+C is heard only between events.
      await yieldToEventLoop();
    }
  } finally {
    progress.stop();
  }
  await finishFiles();
  const report = paths.includes(STANDARD_OUTPUT) ? console.error : console.log;
  report(JSON.stringify(engine.stats()));
  await engine.dispose();
}

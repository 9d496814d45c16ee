import { type Command, Option } from "commander";
import { fromSource, SceneError, withCommas } from "../ecs/errors.ts";
import { listFigures } from "../experiments/figures.ts";
import { isMet, parseStopCondition } from "../experiments/stop-condition.ts";
import { writeSceneFile } from "../scenes/scene-file.ts";
import { statsHeader, statsRows, TRAJECTORY_HEADER, trajectoryRows } from "../simulation/reports/csv.ts";
import { trailingFigureNames } from "../simulation/reports/figure-names.ts";
import { yieldToEventLoop } from "../simulation/threads/platform.ts";
import { dueArrivals, hasLaterArrivals } from "../tracks/arrivals.ts";
import { pedpyHeader, pedpyRows } from "../tracks/pedpy.ts";
import { metresIn } from "../tracks/units.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { checked, loadPluginFiles, loadScene, startScene } from "./load.ts";
import { addBatchOptions, type BatchOptions, stepsOption, untilOption, wholeNumber } from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";
import { loadTracksFor } from "./tracks.ts";

interface RunOptions extends BatchOptions {
  stats?: string;
  until?: string;
  trajectory?: string;
  trajectoryFormat?: "csv" | "pedpy";
}

export function addRun(program: Command): void {
  const outHelp = "write the end state as a scene (any FILE to write may be -, for standard output)";
  const command = program
    .command("run")
    .description("run a scene without a window, and print the last statistics as JSON")
    .argument("<SCENE>", "a scene file or a preset's name")
    .addOption(stepsOption())
    .addOption(untilOption())
    .option("--out <FILE>", outHelp);
  addBatchOptions(command, "default: one for a small scene, else one for each core");
  command
    .option("--stats <FILE>", "write each species' statistics over time as CSV")
    .option("--trajectory <FILE>", "write each agent's position and velocity over time as CSV")
    .addOption(
      new Option(
        "--trajectory-format <NAME>",
        "pedpy is PedPy's text, in the floor plan's coordinates (default: csv)",
      ).choices(["csv", "pedpy"]),
    )
    .option("--every <K>", "steps between the rows of --stats and --trajectory", wholeNumber(1), 1)
    .action(run);
}

async function run(name: string, options: RunOptions): Promise<void> {
  const { steps, every, threads, kernel } = options;
  if (options.trajectoryFormat && options.trajectory === undefined)
    throw new SceneError("needs --trajectory, to name the file", [], "--trajectory-format");
  const plugins = await loadPluginFiles(options.plugin);
  const inputs = [options.obstacles ?? [], options.startFrom ?? [], plugins].flat();
  const scene = loadScene(name, options, inputs);
  // A scene may be saved over itself, to go on from later.
  protectInputs([name, ...inputs], [options.stats, options.trajectory]);
  protectInputs(inputs, [options.out]);
  const { until: condition } = options;
  const until =
    condition === undefined
      ? undefined
      : fromSource("--until", () => parseStopCondition(condition, listFigures([checked(scene)])));
  const engine = await startScene(scene, { threads, kernel });
  const { world } = engine.world.settings;
  const { arrivals } = await loadTracksFor(engine.world.settings, options);
  const admit = (stepsTaken: number): void => {
    const agents = arrivals ? dueArrivals(arrivals, engine.world, stepsTaken) : [];
    if (agents.length > 0) engine.add({ agents });
  };
  admit(0);
  const paths = [options.out, options.stats, options.trajectory];
  const [out, stats, trajectory] = await openOutputs(paths);
  warningPrinter()(engine.warnings());
  const own = stats ? trailingFigureNames([engine.stats()], engine.world) : [];
  await stats?.write(statsHeader(own));
  const isPedpy = options.trajectoryFormat === "pedpy";
  if (isPedpy && !metresIn(world.unit))
    warningPrinter()([
      'PedPy reads metres, and the scene\'s world.unit is not "m". Its lengths are written as they are.',
    ]);
  await trajectory?.write(isPedpy ? pedpyHeader(world, every) : TRAJECTORY_HEADER);
  const positions = (): Iterable<string> => {
    const { step } = engine.world;
    return isPedpy
      ? pedpyRows(world, Math.floor(step / every), engine.agents())
      : trajectoryRows(step, engine.agents());
  };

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

  let hasStopped = false;
  const progress = showProgress(steps, "steps");
  try {
    for (let done = 0; done <= steps && !hasStopped; done++) {
      if (done > 0) {
        await engine.step().catch(keepWork);
        admit(done);
      }
      hasStopped =
        until !== undefined &&
        isMet(engine.world, until, arrivals && hasLaterArrivals(arrivals, engine.world, done));
      const isDue = done % every === 0;
      if (isDue || hasStopped) await stats?.write(statsRows(engine.stats(), own));
      // PedPy's frames are evenly spaced, so its file gets no odd one at the end.
      if (isDue || (hasStopped && !isPedpy)) await trajectory?.write(positions());
      progress.update(done);
      // Ctrl+C is heard only between events.
      await yieldToEventLoop();
    }
  } finally {
    progress.stop();
  }
  if (until && !hasStopped) warningPrinter()([`${condition} was not met within ${withCommas(steps)} steps.`]);
  await finishFiles();
  const report = paths.includes(STANDARD_OUTPUT) ? console.error : console.log;
  report(JSON.stringify(engine.stats()));
  await engine.dispose();
}

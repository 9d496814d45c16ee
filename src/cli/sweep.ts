import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import { fromSource, SceneError } from "../ecs/errors.ts";
import { drawChart } from "../experiments/chart.ts";
import { chooseFigure, type FiguresBySpecies, listColumns, listFigures } from "../experiments/figures.ts";
import { changesOf, type PlannedRun, pathsOf } from "../experiments/plan.ts";
import { type Plotted, sweepChart } from "../experiments/plot.ts";
import { DEFAULT_EVERY, defaultWarmup, type SweepResult } from "../experiments/run.ts";
import { parseStopCondition } from "../experiments/stop-condition.ts";
import { type Result, resultOf, sweepHeader, sweepRow } from "../experiments/table.ts";
import type { CheckedScene } from "../scenes/scene.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { FIGURES } from "../settings/settings.ts";
import { type CsvCell, csvRow } from "../simulation/reports/csv.ts";
import { Meter } from "../tracks/meter.ts";
import { durationOf } from "../tracks/recording.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { checked, loadPluginFiles, loadScene, withChange } from "./load.ts";
import {
  addBatchOptions,
  type BatchOptions,
  collectAssignment,
  stepsOption,
  untilOption,
  wholeNumber,
} from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";
import { compareWith, MATCHES, nameBest } from "./sweep-against.ts";
import { type PlanOptions, parseShard, planSweep } from "./sweep-plan.ts";
import { type Loss, runAll } from "./sweep-threads.ts";
import { loadTracksFor } from "./tracks.ts";

const LOST: Result = new Map();

interface SweepOptions extends Omit<BatchOptions, "steps">, PlanOptions {
  steps?: number;
  against?: string;
  match?: (typeof MATCHES)[number];
  warmup?: number;
  plot?: string;
  figure?: string;
  until?: string;
}

type Outline = { figures: FiguresBySpecies; first: CheckedScene };

export function addSweep(program: Command): void {
  const varyHelp = "a list (1,2,5) or from:to:step; repeat it for every combination";
  const figureHelp = `the figure to plot or compare (default: polarization, or with --until time): ${FIGURES.join(", ")}, states.STATE, zones.ZONE.FIGURE or components.NAME.FIELD`;
  const seedHelp = "the first seed (default: the scene's)";
  const command = program
    .command("sweep")
    .description("run a scene with varied values and seeds, and print one CSV row a run")
    .argument("<SCENE>", "a scene file or a preset's name")
    .option("--vary <PATH=VALUES>", varyHelp, collectAssignment)
    .option("--seeds <N>", "runs for each combination", wholeNumber(1), 1)
    .addOption(stepsOption().makeOptionMandatory(false))
    .option(
      "--warmup <N>",
      "steps to leave out of the averages (default: half of them, or none with --until, to match a curve, or with both --against and --start-from)",
      wholeNumber(0),
    )
    .option("--every <K>", "steps between the samples that are averaged", wholeNumber(1), DEFAULT_EVERY)
    .option("--out <FILE>", "write the CSV here, not to standard output")
    .option("--plot <FILE>", "draw a figure against the first varied value, as SVG")
    .option("--figure <NAME>", figureHelp)
    .addOption(untilOption())
    .option("--against <TRACKS>", "give each run's distance from these tracks in --figure, and name the best")
    .addOption(
      new Option("--match <WHAT>", "the figure over time, or its average (default: curve)").choices(MATCHES),
    )
    .option("--shard <I/N>", "run only share I of N, with I from 1", parseShard);
  addBatchOptions(command, "runs at a time (default: one for each core)", seedHelp);
  command.action(sweep);
}

async function sweep(name: string, options: SweepOptions): Promise<void> {
  const { every, kernel, against, match = "curve", threads = availableParallelism() } = options;
  if (against === undefined && options.steps === undefined)
    throw new SceneError("is required", [], "--steps");
  if (against === undefined && options.match)
    throw new SceneError("needs --against, to name the tracks", [], "--match");
  const plugins = await loadPluginFiles(options.plugin);
  const inputs = [name, options.obstacles ?? [], against ?? [], options.startFrom ?? [], plugins].flat();
  const scene = loadScene(name, options, inputs);
  protectInputs(inputs, [options.out, options.plot]);
  const { variables, runs } = planSweep(options);
  const { figures: figuresOf, first } = checkEveryScene(scene, options);
  const { until: condition, figure = condition === undefined || against ? "polarization" : "time" } = options;
  const until =
    condition === undefined
      ? undefined
      : fromSource("--until", () => parseStopCondition(condition, figuresOf));
  const isTimed = figure === "time" && until && against === undefined;
  const plotted = isTimed
    ? { species: [], figure }
    : fromSource("--figure", () => chooseFigure(figure, figuresOf));
  const { seed, world } = first.settings;
  const { recording, arrivals } = await loadTracksFor(first.settings, options, against);
  const steps = options.steps ?? Math.round((recording ? durationOf(recording) : 0) / world.dt);
  // A run that starts as the recording does has nothing to forget.
  const isInStep = recording && (match === "curve" || arrivals);
  const { warmup = isInStep ? 0 : defaultWarmup(steps, until !== undefined) } = options;
  if (warmup > steps) throw new SceneError(`must not be more than --steps (${steps})`, [], "--warmup");
  const comparison =
    recording && compareWith(new Meter(recording, first), plotted, match, { warmup, steps, dt: world.dt });
  const columns = [
    ...listColumns(figuresOf),
    ...(until ? ["time"] : []),
    ...(comparison ? ["distance"] : []),
  ];
  const table = options.out ?? STANDARD_OUTPUT;
  const [out, plot] = await openOutputs([table, options.plot]);
  // One row after another, however slow the reader.
  let written: Promise<unknown> = Promise.resolve();
  const print = (cells: CsvCell[]): void => {
    written = written.then(() => out?.write(csvRow(cells)));
  };
  print(sweepHeader(variables, columns));
  await written;

  const results: Result[] = [];
  // Rows that scroll past in the terminal are their own progress bar.
  const progress =
    table !== STANDARD_OUTPUT || !process.stdout.isTTY ? showProgress(runs.length, "runs") : undefined;
  const warn = warningPrinter();
  warn(comparison?.warnings ?? []);
  const errors = new Set<string>();
  let printed = 0;

  const onResult = (index: number, outcome: SweepResult | Loss): Promise<unknown> => {
    const source = `run ${runs[index].number}`;
    results[index] = LOST;
    if ("lost" in outcome) {
      console.error(`${source} was lost: ${outcome.lost}`);
      process.exitCode ??= 1;
    } else if ("error" in outcome) {
      if (!errors.has(outcome.error)) console.error(`parvi: ${source}: ${outcome.error}`);
      errors.add(outcome.error);
      process.exitCode = 2;
    } else {
      warn(outcome.warnings);
      results[index] = resultOf(outcome, comparison?.distanceOf(outcome));
    }
    // Rows come out in order, whichever thread finishes first.
    for (; results[printed]; printed++)
      if (results[printed] !== LOST) print(sweepRow(runs[printed], seed, columns, results[printed]));
    progress?.update(printed);
    return written;
  };
  const setup = {
    scene: scene.value,
    steps,
    warmup,
    every,
    kernel,
    plugins,
    arrivals,
    traced: comparison?.column,
    until,
  };
  await runAll(setup, runs, (run) => changesOf(variables, run, seed), threads, onResult).finally(() =>
    progress?.stop(),
  );
  const missing = results.filter((result) => result === LOST).length;
  // An empty table is not worth an earlier file. What is left unfinished is deleted on exit.
  if (missing > 0 && missing === runs.length) return;
  if (missing > 0) console.error(`The output lacks ${missing} of the ${runs.length} runs.`);

  const lines = plotted.species.map(
    (species): Plotted => [comparison ? "distance" : `${species}.${plotted.figure}`, species],
  );
  const yLabel = comparison ? `distance in ${plotted.figure}` : plotted.figure;
  await plot?.write(
    drawChart(
      sweepChart(variables, runs, results, isTimed ? [["time", `until ${condition}`]] : lines, yLabel),
    ),
  );
  for (const file of [out, plot]) await file?.finish();
  if (comparison) console.error(nameBest(variables, runs, results, comparison.column));
}

/** Every shard checks the whole sweep, so that all have the same columns and a bad value fails before any work. */
function checkEveryScene(scene: SceneFile, { vary }: PlanOptions): Outline {
  const { variables, runs } = planSweep({ vary, seeds: 1 });
  const sceneOf = (run: PlannedRun): CheckedScene => {
    let varied = scene;
    for (const [index, { path }] of variables.entries())
      for (const each of pathsOf(path))
        varied = withChange(varied, `--vary ${path}`, each, run.values[index]);
    return checked(varied);
  };
  function* everyScene(): Generator<CheckedScene> {
    for (const run of runs) yield sceneOf(run);
  }
  return { figures: listFigures(everyScene()), first: sceneOf(runs[0]) };
}

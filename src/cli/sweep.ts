import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Command, Option } from "commander";
import { SceneError, unknownName } from "../ecs/errors.ts";
import type { CheckedScene } from "../scenes/scene.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { FIGURES } from "../settings/settings.ts";
import { type CsvCell, csvRow } from "../simulation/reports/csv.ts";
import { customFigureNamesBySpecies, inColumnOrder } from "../simulation/reports/figure-names.ts";
import { countThreadsThatFit, yieldToEventLoop } from "../simulation/threads/platform.ts";
import { tooManyThreads } from "../simulation/threads/scaler.ts";
import { Meter } from "../tracks/meter.ts";
import { durationOf } from "../tracks/recording.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { checked, loadPluginFiles, loadScene, withChange } from "./load.ts";
import {
  addBatchOptions,
  type BatchOptions,
  collectAssignment,
  stepsOption,
  wholeNumber,
} from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";
import { compareWith, MATCHES, nameBest } from "./sweep-against.ts";
import { type PlannedRun, type PlanOptions, parseShard, planSweep } from "./sweep-plan.ts";
import { plotSweep } from "./sweep-plot.ts";
import { attempt, type Outcome, type SweepResult, type SweepSetup, type SweepTask } from "./sweep-worker.ts";
import { loadTracksFor } from "./tracks.ts";

const WORKER = new URL("./sweep-worker.js", import.meta.url);

interface SweepOptions extends Omit<BatchOptions, "steps">, PlanOptions {
  steps?: number;
  against?: string;
  match?: (typeof MATCHES)[number];
  warmup?: number;
  plot?: string;
  figure: string;
}

type FiguresBySpecies = Map<string, Set<string>>;
type Outline = { figures: FiguresBySpecies; first: CheckedScene };

export function addSweep(program: Command): void {
  const varyHelp = "a list (1,2,5) or from:to:step; repeat it for every combination";
  const figureHelp = `the figure to plot or compare: ${FIGURES.join(", ")}, states.STATE, zones.ZONE.FIGURE or components.NAME.FIELD`;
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
      "steps to leave out of the averages (default: half of them, or none to match a curve)",
      wholeNumber(0),
    )
    .option("--every <K>", "steps between the samples that are averaged", wholeNumber(1), 10)
    .option("--out <FILE>", "write the CSV here, not to standard output")
    .option("--plot <FILE>", "draw a figure against the first varied value, as SVG")
    .option("--figure <NAME>", figureHelp, "polarization")
    .option("--against <TRACKS>", "give each run's distance from these tracks in --figure, and name the best")
    .addOption(
      new Option("--match <WHAT>", "the figure over time, or its average (default: curve)").choices(MATCHES),
    )
    .option("--shard <I/N>", "run only share I of N, with I from 1", parseShard);
  addBatchOptions(command, seedHelp, "runs at a time (default: one for each core)");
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
  const pairs = [...figuresOf].flatMap(([species, names]) => [...names].map((name) => [species, name]));
  const columns = inColumnOrder(pairs, ([, name]) => name).map((pair) => pair.join("."));
  const plotted = chooseFigure(options.figure, figuresOf);
  const { seed, world } = first.settings;
  const { recording, arrivals } = await loadTracksFor(first.settings, options, against);
  const steps = options.steps ?? Math.round((recording ? durationOf(recording) : 0) / world.dt);
  const { warmup = recording && match === "curve" ? 0 : Math.floor(steps / 2) } = options;
  if (warmup > steps) throw new SceneError(`must not be more than --steps (${steps})`, [], "--warmup");
  const comparison =
    recording &&
    compareWith(new Meter(recording, first), plotted, match, [warmup * world.dt, steps * world.dt]);
  // It is kept among the figures of the species that is compared, which is how it gets plotted.
  const distanceKey = `${plotted.species[0]}.distance`;
  const table = options.out ?? STANDARD_OUTPUT;
  const [out, plot] = await openOutputs([table, options.plot]);
  // One row after another, however slow the reader.
  let written: Promise<unknown> = Promise.resolve();
  const print = (cells: CsvCell[]): void => {
    written = written.then(() => out?.write(csvRow(cells)));
  };
  print([
    "run",
    ...variables.map(({ path }) => path),
    "seed",
    ...columns,
    ...(comparison ? ["distance"] : []),
  ]);
  if (comparison) columns.push(distanceKey);
  await written;

  const results: Map<string, number>[] = [];
  // Rows that scroll past in the terminal are their own progress bar.
  const progress =
    table !== STANDARD_OUTPUT || !process.stdout.isTTY ? showProgress(runs.length, "runs") : undefined;
  const warn = warningPrinter();
  let printed = 0;
  const taskOf = ({ values, seedOffset }: PlannedRun): SweepTask => [
    ...variables.map(({ path }, index): SweepTask[number] => [path, values[index]]),
    ["seed", seed + seedOffset],
  ];
  const onResult = (index: number, outcome: Outcome): Promise<unknown> => {
    warn(outcome.warnings);
    const distance = comparison?.distanceOf(outcome);
    results[index] = distance === undefined ? outcome.figures : outcome.figures.set(distanceKey, distance);
    // Rows come out in order, whichever thread finishes first.
    for (; results[printed]; printed++) {
      const { number, values, seedOffset } = runs[printed];
      const cells = values.map((value) =>
        typeof value === "object" ? JSON.stringify(value) : (value as CsvCell),
      );
      print([number, ...cells, seed + seedOffset, ...columns.map((column) => results[printed].get(column))]);
    }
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
  };
  await runAll(setup, runs, taskOf, threads, onResult).finally(() => progress?.stop());

  const [figure, label] = comparison ? ["distance", `distance in ${plotted.figure}`] : [plotted.figure];
  await plot?.write(plotSweep(variables, runs, results, plotted.species, figure, label));
  for (const file of [out, plot]) await file?.finish();
  if (comparison)
    console.error(
      nameBest(
        variables,
        runs,
        results.map((figures) => figures.get(distanceKey)),
      ),
    );
}

/** Every shard checks the whole sweep, so that all have the same columns and a bad value fails before any work. */
function checkEveryScene(scene: SceneFile, { vary }: PlanOptions): Outline {
  const { variables, runs } = planSweep({ vary, seeds: 1 });
  const figures: FiguresBySpecies = new Map();
  let first: CheckedScene | undefined;
  for (const { values } of runs) {
    let varied = scene;
    for (const [index, { path }] of variables.entries())
      varied = withChange(varied, `--vary ${path}`, path, values[index]);
    const each = checked(varied);
    for (const [species, own] of customFigureNamesBySpecies(each))
      figures.set(species, new Set([...(figures.get(species) ?? FIGURES), ...own]));
    first ??= each;
  }
  return { figures, first: first as CheckedScene };
}

/** A figure's name stands for every species, and a column's name for one. */
function chooseFigure(wanted: string, figures: FiguresBySpecies): { species: string[]; figure: string } {
  const known = [...new Set([...figures.values()].flatMap((names) => [...names]))];
  if (known.includes(wanted)) return { species: [...figures.keys()], figure: wanted };
  for (const [species, names] of figures)
    for (const figure of names) if (wanted === `${species}.${figure}`) return { species: [species], figure };
  throw new SceneError(unknownName("figure", wanted, known), [], "--figure");
}

async function runAll(
  setup: SweepSetup,
  runs: readonly PlannedRun[],
  taskOf: (run: PlannedRun) => SweepTask,
  threads: number,
  onResult: (index: number, outcome: Outcome) => Promise<unknown>,
): Promise<void> {
  const wanted = Math.min(threads, runs.length);
  // This thread only waits, unless it is to be the only one.
  const room = (await countThreadsThatFit()) - 1;
  const count = Math.min(wanted, Math.max(room, 1));
  if (count < wanted) console.error(tooManyThreads(wanted, count));
  let next = 0;
  const work = async (): Promise<void> => {
    const worker = count > 1 ? new Worker(WORKER, { workerData: setup }) : undefined;
    while (next < runs.length) {
      const index = next++;
      const task = taskOf(runs[index]);
      worker?.postMessage(task);
      const result: SweepResult = worker ? (await once(worker, "message"))[0] : await attempt(setup, task);
      if ("error" in result) throw new SceneError(result.error, [], `run ${runs[index].number}`);
      await onResult(index, result);
      await yieldToEventLoop();
    }
    await worker?.terminate();
  };
  await Promise.all(Array.from({ length: count }, work));
}

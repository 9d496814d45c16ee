import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Command } from "commander";
import { fromSource, SceneError, unknownName } from "../ecs/errors.ts";
import { checkScene } from "../scenes/check-scene.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { FIGURES } from "../settings/settings.ts";
import { type CsvCell, csvRow } from "../simulation/reports/csv.ts";
import { customFigureNamesBySpecies, inColumnOrder } from "../simulation/reports/figure-names.ts";
import { countThreadsThatFit, yieldToEventLoop } from "../simulation/threads/platform.ts";
import { tooManyThreads } from "../simulation/threads/scaler.ts";
import { protectInputs, STANDARD_OUTPUT } from "./files.ts";
import { loadPluginFiles, loadScene, withChange } from "./load.ts";
import {
  addBatchOptions,
  type BatchOptions,
  collectAssignment,
  stepsOption,
  wholeNumber,
} from "./options.ts";
import { openOutputs } from "./output.ts";
import { showProgress, warningPrinter } from "./progress.ts";
import { type PlannedRun, type PlanOptions, parseShard, planSweep } from "./sweep-plan.ts";
import { plotSweep } from "./sweep-plot.ts";
import { attempt, type Outcome, type SweepResult, type SweepSetup, type SweepTask } from "./sweep-worker.ts";

const WORKER = new URL("./sweep-worker.js", import.meta.url);

interface SweepOptions extends BatchOptions, PlanOptions {
  warmup?: number;
  plot?: string;
  figure: string;
}

type FiguresBySpecies = Map<string, Set<string>>;
type Outline = { figures: FiguresBySpecies; seed: number };

export function addSweep(program: Command): void {
  const varyHelp = "a list (1,2,5) or from:to:step; repeat it for every combination";
  const figureHelp = `the figure to plot: ${FIGURES.join(", ")}, states.STATE, zones.ZONE.FIGURE or components.NAME.FIELD`;
  const seedHelp = "the first seed (default: the scene's)";
  const command = program
    .command("sweep")
    .description("run a scene with varied values and seeds, and print one CSV row a run")
    .argument("<SCENE>", "a scene file or a preset's name")
    .option("--vary <PATH=VALUES>", varyHelp, collectAssignment)
    .option("--seeds <N>", "runs for each combination", wholeNumber(1), 1)
    .addOption(stepsOption())
    .option("--warmup <N>", "steps to leave out of the averages (default: half of them)", wholeNumber(0))
    .option("--every <K>", "steps between the samples that are averaged", wholeNumber(1), 10)
    .option("--out <FILE>", "write the CSV here, not to standard output")
    .option("--plot <FILE>", "draw a figure against the first varied value, as SVG")
    .option("--figure <NAME>", figureHelp, "polarization")
    .option("--shard <I/N>", "run only share I of N, with I from 1", parseShard);
  addBatchOptions(command, seedHelp, "runs at a time (default: one for each core)");
  command.action(sweep);
}

async function sweep(name: string, options: SweepOptions): Promise<void> {
  const { steps, warmup = Math.floor(steps / 2), every, kernel, threads = availableParallelism() } = options;
  if (warmup > steps) throw new SceneError(`must not be more than --steps (${steps})`, [], "--warmup");
  const plugins = await loadPluginFiles(options.plugin);
  const inputs = [name, options.obstacles ?? [], plugins].flat();
  const scene = loadScene(name, options, inputs);
  protectInputs(inputs, [options.out, options.plot]);
  const { variables, runs } = planSweep(options);
  const { figures: figuresOf, seed } = checkEveryScene(scene, options);
  const pairs = [...figuresOf].flatMap(([species, names]) => [...names].map((name) => [species, name]));
  const columns = inColumnOrder(pairs, ([, name]) => name).map((pair) => pair.join("."));
  const plotted = chooseFigure(options.figure, figuresOf);
  const table = options.out ?? STANDARD_OUTPUT;
  const [out, plot] = await openOutputs([table, options.plot]);
  // One row after another, however slow the reader.
  let written: Promise<unknown> = Promise.resolve();
  const print = (cells: CsvCell[]): void => {
    written = written.then(() => out?.write(csvRow(cells)));
  };
  print(["run", ...variables.map(({ path }) => path), "seed", ...columns]);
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
  const onResult = (index: number, { figures, warnings }: Outcome): Promise<unknown> => {
    warn(warnings);
    results[index] = figures;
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
  const setup = { scene: scene.value, steps, warmup, every, kernel, plugins };
  await runAll(setup, runs, taskOf, threads, onResult).finally(() => progress?.stop());

  await plot?.write(plotSweep(variables, runs, results, plotted.species, plotted.figure));
  for (const file of [out, plot]) await file?.finish();
}

/** Every shard checks the whole sweep, so that all have the same columns and a bad value fails before any work. */
function checkEveryScene(scene: SceneFile, { vary }: PlanOptions): Outline {
  const { variables, runs } = planSweep({ vary, seeds: 1 });
  const figures: FiguresBySpecies = new Map();
  let seed = 0;
  for (const { values } of runs) {
    let varied = scene;
    for (const [index, { path }] of variables.entries())
      varied = withChange(varied, `--vary ${path}`, path, values[index]);
    const checked = fromSource(varied.locate, () => checkScene(varied.value));
    for (const [species, own] of customFigureNamesBySpecies(checked))
      figures.set(species, new Set([...(figures.get(species) ?? FIGURES), ...own]));
    seed = checked.settings.seed;
  }
  return { figures, seed };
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

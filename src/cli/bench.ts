import type { Command } from "commander";
import { SceneError, withCommas } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { benchmarkScene } from "../scenes/benchmark-scene.ts";
import { createEngine } from "../simulation/create.ts";
import type { Engine } from "../simulation/engine.ts";
import {
  largestInRealTime,
  type Measurement,
  SETTLING_STEPS,
  timeSteps,
} from "../simulation/reports/benchmark.ts";
import { yieldToEventLoop } from "../simulation/threads/platform.ts";
import { loadPluginFiles, loadScene, startScene } from "./load.ts";
import { addEngineOptions, type EngineOptions, pluginOption, wholeNumber } from "./options.ts";
import { showProgress } from "./progress.ts";

const COUNTS = [1000, 3000, 10_000, 30_000, 60_000, 100_000, 150_000, 300_000, 1_000_000];

const WARM_UP_STEPS = 200;
/** A slow scene has warmed up long before it has taken that many. */
const MAX_WARM_UP_MS = 1000;

interface BenchOptions extends EngineOptions {
  counts: number[];
  plugin?: string[];
  settled?: boolean;
  json?: boolean;
}

export function addBench(program: Command): void {
  const parseCounts = (text: string): number[] => text.split(",").map(wholeNumber(1, LIMITS.agents));
  const command = program
    .command("bench")
    .description("measure step time against agent count, or for one scene")
    .argument("[SCENE]", "a scene file or a preset's name, in place of the benchmark scene")
    .option("--counts <N,N,...>", "the agent counts", parseCounts, COUNTS);
  addEngineOptions(command, "default: one for a small count, else one for each core");
  command
    .addOption(pluginOption())
    .option("--settled", `also time each count after ${SETTLING_STEPS} steps, when flocks have formed`)
    .option("--json", "print JSON, not a table")
    .action(bench);
}

async function bench(name: string | undefined, options: BenchOptions): Promise<void> {
  if (name !== undefined && options.counts !== COUNTS)
    throw new SceneError("is for the benchmark scene. A SCENE has its own count.", [], "--counts");
  await loadPluginFiles(options.plugin);
  await (name === undefined ? benchCounts(options) : benchScene(name, options));
}

async function measure(engine: Engine, settled: boolean | undefined): Promise<Measurement> {
  const start = engine.world.step;
  const measurement = await timeSteps(engine);
  if (settled) {
    await engine.step(start + SETTLING_STEPS - engine.world.step);
    measurement.settledMs = (await timeSteps(engine)).stepMs;
  }
  await engine.dispose();
  return measurement;
}

async function benchScene(name: string, { threads, kernel, settled, json }: BenchOptions): Promise<void> {
  const scene = loadScene(name);
  const warmUp = await startScene(scene, { threads: 1, kernel });
  const deadline = performance.now() + MAX_WARM_UP_MS;
  for (let step = 0; step < WARM_UP_STEPS && performance.now() < deadline; step++) await warmUp.step();
  await warmUp.dispose();
  const measurements = [await measure(await startScene(scene, { threads, kernel }), settled)];
  console.log(json ? JSON.stringify({ measurements }) : table(measurements));
}

async function benchCounts({ counts, threads, kernel, settled, json }: BenchOptions): Promise<void> {
  const measurements: Measurement[] = [];
  const progress = showProgress(counts.length, "counts");
  // Let the JavaScript engine compile everything before anything is timed.
  const warmUp = await createEngine(benchmarkScene(2000), { threads: 1, kernel });
  await warmUp.step(WARM_UP_STEPS);
  await warmUp.dispose();
  for (const count of counts) {
    const engine = await createEngine(benchmarkScene(count), { threads, kernel });
    progress.update(measurements.push(await measure(engine, settled)));
    await yieldToEventLoop();
  }
  progress.stop();
  const largest = largestInRealTime(measurements);
  const verdict = `The largest of these counts that holds 60 steps a second: ${largest ? withCommas(largest) : "none"}.`;
  console.log(
    json ? JSON.stringify({ measurements, largestAt60: largest }) : `${table(measurements)} ${verdict}`,
  );
}

function table(measurements: readonly Measurement[]): string {
  const systems = Object.keys(measurements[0].systemMs);
  const hasSettled = measurements[0].settledMs !== undefined;
  const rows = [
    ["agents", "threads", "step", ...(hasSettled ? ["settled"] : []), ...systems],
    ...measurements.map(({ count, threads, stepMs, settledMs, systemMs }) => {
      const times = [stepMs, settledMs ?? [], systems.map((system) => systemMs[system])].flat();
      return [withCommas(count), String(threads), ...times.map((time) => time.toFixed(2))];
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join("  "));
  return `${lines.join("\n")}\n\nTimes are median ms a step.`;
}

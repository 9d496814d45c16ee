import type { GUI } from "lil-gui";
import type uPlot from "uplot";
import { withCommas } from "../../ecs/errors.ts";
import { categoryColor, cssColor } from "../../render/colors.ts";
import { SPECIES_COLORS } from "../../scenes/check-scene.ts";
import {
  largestInRealTime,
  type Measurement,
  measurementsAsCsv,
} from "../../simulation/reports/benchmark.ts";
import { download } from "../files/download.ts";
import type { Page } from "../page.ts";
import { runBenchmark } from "./benchmark-run.ts";
import { ChartRow } from "./chart.ts";
import { addButtons, addLiveFolder, addNote } from "./controls.ts";

const INTRODUCTION =
  "Times ever larger flocks with 20 neighbors each. Your scene waits, and comes back as it was.";

export function addBenchmarkFolder(gui: GUI, page: Page): void {
  const { toasts } = page.sandbox;
  let results: Measurement[] = [];
  let running: AbortController | undefined;

  const run = async (): Promise<void> => {
    const controller = new AbortController();
    const task = toasts.task("Benchmark: warming up", { label: "Cancel", run: () => controller.abort() });
    running = controller;
    results = [];
    try {
      await runBenchmark(page, results, controller.signal, (share, count) =>
        task.update(share, `Benchmark: ${withCommas(count)} agents`),
      );
    } catch (error) {
      if (!controller.signal.aborted) toasts.fail(error);
    } finally {
      running = undefined;
      task.close();
    }
  };

  const signature = (): number => results.length;
  addLiveFolder(gui, "Benchmark", signature, (folder) => {
    addNote(folder, () => INTRODUCTION);
    const toggle = (): unknown => (running ? running.abort() : run());
    addButtons(folder, [() => (running ? "Cancel" : "Run the benchmark"), toggle]);
    if (results.length === 0) return;
    addChart(folder, results);
    addNote(folder, () => (running ? "" : verdict(results)));
    const save = (): void => download([measurementsAsCsv(results)], "parvi-benchmark.csv");
    addButtons(folder, ["Export benchmark as CSV", save]);
  }).close();
}

function verdict(results: readonly Measurement[]): string {
  const name = (count: number): string => (count > 0 ? `${withCommas(count)} agents` : "none of these");
  const drawn = largestInRealTime(
    results.map((result) => ({ ...result, stepMs: result.stepMs + (result.drawMs ?? 0) })),
  );
  return `Largest count measured that holds 60 steps a second: ${name(largestInRealTime(results))}. With every step also drawn: ${name(drawn)}.`;
}

function addChart(folder: GUI, results: readonly Measurement[]): void {
  const systems = Object.keys(results[0].systemMs);
  // A logarithmic axis has no place for a time too short for the clock.
  const positive = (time: number | undefined): number | null =>
    time !== undefined && time >= 0.01 ? time : null;
  const data: uPlot.AlignedData = [
    results.map(({ count }) => count),
    results.map(({ stepMs }) => positive(stepMs)),
    results.map(({ drawMs }) => positive(drawMs)),
    ...systems.map((system) => results.map(({ systemMs }) => positive(systemMs[system]))),
  ];
  const bright = SPECIES_COLORS.filter((_, index) => index !== 1 && index !== 5);
  const others = [...bright, "#7d8aa3", "#b98a5a", "#4f7f6a"];
  new ChartRow(folder, {
    title: "milliseconds against agents",
    height: 190,
    isLogarithmic: true,
    lines: [
      { label: "whole step", color: "#ffffff" },
      { label: "draw", color: cssColor(categoryColor(1)) },
      ...systems.map((label, index) => ({ label, color: others[index % others.length] })),
    ],
    read: () => data,
  });
}

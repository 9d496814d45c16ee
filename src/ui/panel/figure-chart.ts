/** The live chart of one figure, in the statistics or in a lesson. */

import type { Controller, GUI } from "lil-gui";
import uPlot from "uplot";
import type { PinnedChart } from "../../settings/lesson.ts";
import type { Stats } from "../../simulation/reports/statistics.ts";
import { download, fileName } from "../files/download.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { ChartRow } from "./chart.ts";
import { figureLabels, figureOf, type Group, listGroups, statsOf, unitOfFigure } from "./figures.ts";

/** In simulated seconds. */
export const SPANS: Record<string, number> = {
  "1 minute": 60,
  "5 minutes": 300,
  "20 minutes": 1200,
  "whole run": Number.MAX_VALUE,
};
/** A scene whose steps are long in its own units opens on a span that holds at least this many. */
const MIN_STEPS_SHOWN = 1200;

/** The seconds that a chart opens on. One that the scene asks for shows more. */
export function spanFor({ settings }: Sandbox, isAskedFor: boolean): number {
  const least = Math.max(SPANS[isAskedFor ? "5 minutes" : "1 minute"], MIN_STEPS_SHOWN * settings.world.dt);
  return Object.values(SPANS).find((span) => span >= least) ?? least;
}

const charts = new WeakMap<Controller, PinnedChart>();

/** Undefined unless the row is the chart of a figure. */
export function chartedBy(row: Controller): PinnedChart | undefined {
  return charts.get(row);
}

/** Changes when a chart must be made anew. */
export function chartSignature({ sandbox, statsLog, tracks }: Page): unknown {
  statsLog.update();
  const colors = sandbox.settings.species.map(({ color }) => color);
  return [
    colors,
    [...figureLabels(sandbox)],
    sandbox.settings.world.unit,
    tracks.version,
    statsLog.previous.length > 0,
  ];
}

export function addChart(
  folder: GUI,
  page: Page,
  figure: string,
  label: string,
  seconds: number,
  height?: number,
): void {
  const { sandbox, statsLog, tracks } = page;
  if (!figureLabels(sandbox).has(figure)) return;
  const groups = listGroups(page);
  const earlier = statsLog.previous.length > 0 ? groups.filter(({ isRecorded }) => !isRecorded) : [];
  const column = (samples: readonly (Stats | undefined)[], { name }: Group): (number | null)[] =>
    samples.map((stats) => figureOf(statsOf(stats, name), figure));
  const timesOf = (samples: Stats[]): number[] => samples.map(({ time }) => time);
  const unit = unitOfFigure(sandbox, figure);
  let shown: unknown[] = [];
  const row = new ChartRow(folder, {
    title: `${label} against seconds`,
    height,
    lines: [
      ...groups.map(({ label, color, isRecorded }) => ({ label, color, isDashed: isRecorded })),
      ...earlier.map(({ label, color }) => ({ label: `${label}, previous run`, color, isFaint: true })),
    ],
    range: figure === "polarization" || figure === "milling" ? [0, 1] : undefined,
    isFromZero: figure === "count" || /^(states|zones)\./.test(figure),
    read(): uPlot.AlignedData | undefined {
      const from = sandbox.world.time - seconds;
      const samples = statsLog.past().filter(({ time }) => time >= from);
      const sources = [samples.at(-1), statsLog.marks, statsLog.previous];
      if (sources.every((each, index) => each === shown[index])) return undefined;
      const times = timesOf(samples);
      const { stats: recorded = [], isWhole = true } = tracks.replay?.statsAt(times) ?? {};
      shown = isWhole ? sources : [];
      const present: uPlot.AlignedData = [
        times,
        ...groups.map((group) => column(group.isRecorded ? recorded : samples, group)),
      ];
      if (earlier.length === 0) return present;
      // The previous run goes on ahead of this one, as far as the span allows.
      const to = Math.max(from, statsLog.previous[0]?.time ?? 0) + seconds;
      const before = statsLog.previous.filter(({ time }) => time >= from && time <= to);
      return uPlot.join([present, [timesOf(before), ...earlier.map((group) => column(before, group))]]);
    },
    marks: () => statsLog.marks.filter(({ time }) => time >= sandbox.world.time - seconds),
    export: {
      yLabel: unit && !label.includes(`(${unit})`) ? `${label} (${unit})` : label,
      save: (file, ending) =>
        void file.then((part) => download([part], fileName(sandbox, `-chart${ending}`)), sandbox.toasts.fail),
    },
  });
  charts.set(row, { figure, label });
}

/** A live chart as a file. It is loaded with the first export. */

import type uPlot from "uplot";
import { drawChart, type Series } from "../../experiments/chart.ts";
import { csvRow } from "../../simulation/reports/csv.ts";
import { readable } from "../dom.ts";
import { svgAsPng } from "../files/svg-picture.ts";
import type { ChartMark } from "./chart-marks.ts";

interface ChartData {
  yLabel: string;
  lines: { label: string }[];
  /** The times, then each line's values. */
  table: uPlot.AlignedData;
  marks?: readonly ChartMark[];
}

/** Each takes a line of the picture's legend. */
const MAX_MARKS_DRAWN = 12;

/** A line with no values, as of a run that there has not been, is left out. */
function linesOf({ lines, table: [, ...columns] }: ChartData) {
  return lines
    .map(({ label }, index) => ({ label, values: [...columns[index]] }))
    .filter(({ values }) => values.some((value) => typeof value === "number"));
}

/** A row for each time, and one for each edit. */
function chartAsCsv(data: ChartData): string {
  const lines = linesOf(data);
  const rows = [
    ...Array.from(data.table[0], (time, row) => ({
      time,
      cells: [...lines.map(({ values }) => values[row]), ""],
    })),
    ...(data.marks ?? []).map(({ time, label }) => ({ time, cells: [...lines.map(() => ""), label] })),
  ].sort((first, second) => first.time - second.time);
  const header = csvRow(["time", ...lines.map(({ label }) => label), "edit"]);
  return header + rows.map(({ time, cells }) => csvRow([time, ...cells])).join("");
}

function chartAsSvg(data: ChartData): string {
  const series = linesOf(data).map(
    ({ label, values }): Series => ({
      label,
      points: values.flatMap((value, row) =>
        typeof value === "number" ? [[data.table[0][row], value]] : [],
      ),
    }),
  );
  const heights = series.flatMap(({ points }) => points.map(([, y]) => y)).sort((low, high) => low - high);
  // An upright line, whose ends differ in x so that they are not taken for two runs to average.
  const edits = (data.marks ?? []).slice(-MAX_MARKS_DRAWN).map(
    ({ time, label }): Series => ({
      label: `edit at ${readable(time)} s: ${label}`,
      points: [
        [time * (1 - 1e-9), heights[0] ?? 0],
        [time, heights.at(-1) ?? 1],
      ],
    }),
  );
  const svg = drawChart({
    series: [...series, ...edits],
    xLabel: "seconds",
    yLabel: data.yLabel,
  });
  // A sample is no run of its own, so it gets no dot.
  return svg.replace(/^<circle .*\n/gm, "");
}

export const WRITERS = {
  CSV: chartAsCsv,
  SVG: chartAsSvg,
  PNG: (data: ChartData): Promise<Blob> => svgAsPng(chartAsSvg(data)),
};

/** A live chart as a file. It is loaded with the first export. */

import type uPlot from "uplot";
import { drawChart, type Series } from "../../experiments/chart.ts";
import { csvRow } from "../../simulation/reports/csv.ts";
import { svgAsPng } from "../files/svg-picture.ts";
import type { ChartMark } from "./chart-marks.ts";

interface ChartData {
  yLabel: string;
  lines: { label: string; isFaint?: boolean }[];
  /** The times, then each line's values. */
  table: uPlot.AlignedData;
  marks?: readonly ChartMark[];
}

/** More would hide the lines. */
const MAX_MARKS_DRAWN = 12;

/** A line with no values, as of a run that there has not been, is left out. */
function linesOf({ lines, table: [, ...columns] }: ChartData) {
  return lines
    .map(({ label, isFaint }, index) => ({ label, isFaint, values: [...columns[index]] }))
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
    ({ label, isFaint, values }): Series => ({
      label,
      style: isFaint ? "faint" : "line",
      points: values.flatMap((value, row) =>
        typeof value === "number" ? [[data.table[0][row], value]] : [],
      ),
    }),
  );
  const events = data.marks?.slice(-MAX_MARKS_DRAWN).map(({ time, label }) => ({ x: time, label }));
  return drawChart({ series, events, xLabel: "seconds", yLabel: data.yLabel });
}

export const WRITERS = {
  CSV: chartAsCsv,
  SVG: chartAsSvg,
  PNG: (data: ChartData): Promise<Blob> => svgAsPng(chartAsSvg(data)),
};

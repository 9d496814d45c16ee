import { drawChart, type Series } from "./chart.ts";
import type { PlannedRun, Variable } from "./sweep-plan.ts";

const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

/** One figure against the first variable, with a series for each species and each combination of the others. */
export function plotSweep(
  [across, ...others]: readonly Variable[],
  runs: readonly PlannedRun[],
  results: readonly Map<string, number>[],
  species: readonly string[],
  figure: string,
  yLabel = figure,
): string {
  const categories = across?.values.some((value) => typeof value !== "number")
    ? across.values.map(asText)
    : undefined;
  const series = new Map<string, Series>();
  for (const [index, { number, values }] of runs.entries()) {
    const x = !across ? number : categories ? categories.indexOf(asText(values[0])) : Number(values[0]);
    const conditions = others.map(
      ({ path }, other) => `${path.split(".").slice(-2).join(".")} = ${asText(values[other + 1])}`,
    );
    for (const name of species) {
      const y = results[index].get(`${name}.${figure}`);
      const label = [name, ...conditions].join(", ");
      const entry = series.get(label) ?? { label, points: [] };
      if (y !== undefined) series.set(label, entry).get(label)?.points.push([x, y]);
    }
  }
  const xLabel = across?.path ?? "run";
  return drawChart({ series: [...series.values()], xLabel, yLabel, categories });
}

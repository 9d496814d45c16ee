import type { Chart, Series } from "./chart.ts";
import type { PlannedRun, Variable } from "./plan.ts";
import type { Result } from "./table.ts";

const asText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

/** What is plotted: a key of the results, and what to call its series. */
export type Plotted = [column: string, label: string];

/**
 * The results against the first variable, with a series for each column and each combination of the other variables.
 * A run that has ended with no value is marked as left out. A point's mark is its run's place in `runs`.
 */
export function sweepChart(
  [across, ...others]: readonly (Variable & { label?: string })[],
  runs: readonly PlannedRun[],
  results: readonly (Result | undefined)[],
  plotted: readonly Plotted[],
  yLabel: string,
): Chart {
  const categories = across?.values.some((value) => typeof value !== "number")
    ? across.values.map(asText)
    : undefined;
  const series = new Map<string, Series>();
  for (const [index, { number, values }] of runs.entries()) {
    const x = !across ? number : categories ? categories.indexOf(asText(values[0])) : Number(values[0]);
    const conditions = others.map(
      ({ path, label = path.split(".").slice(-2).join(".") }, other) =>
        `${label} = ${asText(values[other + 1])}`,
    );
    for (const [column, name] of plotted) {
      const y = results[index]?.get(column);
      const label = [name, ...conditions].filter(Boolean).join(", ");
      // Of several species, one may not have the figure at all.
      if (y === undefined && (!results[index] || plotted.length > 1)) continue;
      const own = series.get(label) ?? { label, points: [], leftOut: [] };
      series.set(label, own);
      if (y === undefined) own.leftOut?.push(x);
      else own.points.push([x, y, index]);
    }
  }
  const xRange = categories ? undefined : across?.values.map(Number);
  return {
    series: [...series.values()],
    xLabel: across?.label ?? across?.path ?? "run",
    yLabel,
    categories,
    xRange,
  };
}

import type { CsvCell } from "../simulation/reports/csv.ts";
import { meansOf, type Series } from "./chart.ts";
import type { PlannedRun, Variable } from "./plan.ts";
import type { Outcome } from "./run.ts";

/** A sweep's CSV. `columns` are keys of the results, which hold `time` and `distance` beside the figures. */

export type Result = ReadonlyMap<string, number>;

export function resultOf({ figures, time }: Outcome, distance?: number): Result {
  const more = Object.entries({ time, distance }).filter(
    (entry): entry is [string, number] => entry[1] !== undefined,
  );
  return new Map([...figures, ...more]);
}

/** Of the runs with one combination of values. */
export interface Summary {
  /** The first that has a value. */
  run: PlannedRun;
  mean: number;
  /** The standard error, which is 0 for a single run. */
  error: number;
  count: number;
}

/** One for each combination in which some run has a value in the column. */
export function summarize(
  runs: readonly PlannedRun[],
  results: readonly (Result | undefined)[],
  column: string,
): Summary[] {
  const firsts = new Map<string, number>();
  const points = runs.flatMap(({ values }, index): Series["points"] => {
    const [key, value] = [JSON.stringify(values), results[index]?.get(column)];
    if (value === undefined) return [];
    const first = firsts.get(key) ?? index;
    firsts.set(key, first);
    return [[first, value]];
  });
  return meansOf(points).map(({ x, ...summary }) => ({ run: runs[x], ...summary }));
}

export function sweepHeader(variables: readonly Variable[], columns: readonly string[]): CsvCell[] {
  return ["run", ...variables.map(({ path }) => path), "seed", ...columns];
}

export function sweepRow(
  { number, values, seedOffset }: PlannedRun,
  firstSeed: number,
  columns: readonly string[],
  result: Result,
): CsvCell[] {
  const cells = values.map((value) =>
    typeof value === "object" ? JSON.stringify(value) : (value as CsvCell),
  );
  return [number, ...cells, firstSeed + seedOffset, ...columns.map((column) => result.get(column))];
}

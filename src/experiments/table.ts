import type { CsvCell } from "../simulation/reports/csv.ts";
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

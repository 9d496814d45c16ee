/** An experiment's results so far, as a plot and as a table. */

import { drawChart } from "../../experiments/chart.ts";
import { sweepChart } from "../../experiments/plot.ts";
import type { Sweep } from "../../experiments/prepare.ts";
import { describeStopCondition } from "../../experiments/stop-condition.ts";
import { type Result, summarize, sweepHeader, sweepRow } from "../../experiments/table.ts";
import { type CsvCell, csvRow } from "../../simulation/reports/csv.ts";
import { readable } from "../dom.ts";
import { inPlainWords } from "../state/binding.ts";

const rounded = (value?: number): number | undefined => value && Number(value.toPrecision(9));

export class Results {
  readonly list: (Result | undefined)[] = [];
  readonly warnings = new Set<string>();
  done = 0;

  constructor(readonly sweep: Sweep) {}

  /** With a stop condition: how many runs reached the time limit without meeting it. */
  get unfinished(): number {
    return this.sweep.setup.until ? this.list.filter((result) => result && !result.has("time")).length : 0;
  }

  private get outcomeLabel(): string {
    const { experiment, setup } = this.sweep;
    return experiment.outcome === "time" && setup.until
      ? `seconds until ${describeStopCondition(setup.until)}`
      : inPlainWords(experiment.outcome.replaceAll(".", " "));
  }

  asSvg(): string {
    const { shown, experiment } = this.sweep;
    const isTimed = experiment.outcome === "time";
    const yLabel = this.outcomeLabel;
    const chart = sweepChart(
      shown.variables,
      shown.runs,
      this.list,
      [[experiment.outcome, shown.variables.length > 1 ? "" : yLabel]],
      yLabel,
    );
    const note = `Left out: ${this.unfinished} of the runs, which had not finished after ${experiment.seconds} s.`;
    return drawChart({ ...chart, ...(isTimed && this.unfinished > 0 && { note }) });
  }

  /** The rows of `parvi sweep`, after the values as they are labelled. */
  asCsv(): string {
    const { shown, variables, runs, columns, seed, experiment } = this.sweep;
    const header = [
      ...shown.variables.map(({ label }) => label),
      this.outcomeLabel,
      ...["mean", "standard error", "runs in the mean"],
      ...sweepHeader(variables, columns),
    ];
    const summaries = new Map(
      summarize(runs, this.list, experiment.outcome).map(({ run, mean, error, count }) => [
        JSON.stringify(run.values),
        [rounded(mean), count > 1 ? rounded(error) : undefined, count],
      ]),
    );
    const rows = runs.flatMap((run, index) => {
      const result = this.list[index];
      return result
        ? [
            [
              ...(shown.runs[index].values as CsvCell[]),
              rounded(result.get(experiment.outcome)),
              ...(summaries.get(JSON.stringify(run.values)) ?? [undefined, undefined, 0]),
              ...sweepRow(run, seed, columns, result),
            ],
          ]
        : [];
    });
    return [header, ...rows].map(csvRow).join("");
  }

  /** Such as "door width 1.2, seed 3: 41.5 seconds until no person is left". */
  describe(index: number): string {
    const { shown, seed, experiment } = this.sweep;
    const { values, seedOffset } = shown.runs[index];
    const parts = [
      ...shown.variables.map(({ label }, at) => `${label} ${values[at]}`),
      `seed ${seed + seedOffset}`,
    ];
    return `${parts.join(", ")}: ${readable(this.list[index]?.get(experiment.outcome))} ${this.outcomeLabel}`;
  }
}

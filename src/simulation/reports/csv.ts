/** Tables as CSV text, for the command line and the page alike. */

import Papa from "papaparse";
import { LEADING_FIGURES } from "../../settings/settings.ts";
import type { AgentColumns } from "./agent-columns.ts";
import { flatFigures, type Stats } from "./statistics.ts";

export type CsvCell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRow(cells: readonly CsvCell[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: /^(\s*[=+\-@]|[\t\r])/, quotes: (cell) => /[;\t]/.test(cell) })}\n`;
}

/** `own` is from `trailingFigureNames`. */
export function statsHeader(own: readonly string[]): string {
  return csvRow(["step", "time", "species", ...LEADING_FIGURES, "distanceEstimated", ...own]);
}

/** One row for each species. */
export function statsRows({ step, time, species }: Stats, own: readonly string[] = []): string {
  return Object.entries(species)
    .map(([name, stats]) => {
      const figures = flatFigures(stats);
      const cells = (names: readonly string[]): CsvCell[] => names.map((figure) => figures.get(figure));
      return csvRow([
        step,
        time,
        name,
        ...cells(LEADING_FIGURES),
        stats.distanceEstimated ?? false,
        ...cells(own),
      ]);
    })
    .join("");
}

export const TRAJECTORY_HEADER = csvRow(["step", "id", "species", "x", "y", "vx", "vy"]);

/** One row for each agent, a thousand at a time. */
export function* trajectoryRows(step: number, agents: AgentColumns): Generator<string> {
  const { count, rows, id, species, x, y, vx, vy } = agents;
  const names = agents.speciesNames.map((name) => csvRow([name]).slice(0, -1));
  for (let start = 0; start < count; start += 1000) {
    let text = "";
    for (let index = start; index < Math.min(start + 1000, count); index++) {
      const row = rows[index];
      text += `${step},${id[row]},${names[species[row]]},${x[row]},${y[row]},${vx[row]},${vy[row]}\n`;
    }
    yield text;
  }
}

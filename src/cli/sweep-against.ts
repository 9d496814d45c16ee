/** `sweep --against`: how far each run is from a recording. */

import { SceneError, show } from "../ecs/errors.ts";
import { isRunningTotal } from "../experiments/figures.ts";
import type { PlannedRun, Variable } from "../experiments/plan.ts";
import type { Outcome } from "../experiments/run.ts";
import { type Result, type Summary, summarize } from "../experiments/table.ts";
import { flatFigures } from "../simulation/reports/statistics.ts";
import type { Meter } from "../tracks/meter.ts";
import { durationOf, frameAt, roughly } from "../tracks/recording.ts";

export const MATCHES = ["curve", "mean"] as const;

export interface Comparison {
  /** The column that is compared, as `species.figure`. */
  column: string;
  warnings: string[];
  /** Undefined if the run and the recording never both have the figure. */
  distanceOf(outcome: Outcome): number | undefined;
}

/** A run's samples span the steps from `warmup` to `steps`. */
export function compareWith(
  meter: Meter,
  { species, figure }: { species: string[]; figure: string },
  match: (typeof MATCHES)[number],
  { warmup, steps, dt }: { warmup: number; steps: number; dt: number },
): Comparison {
  const { recording } = meter;
  const refuse = (reason: string): SceneError => new SceneError(reason, [], "--against");
  if (species.length > 1)
    throw refuse(
      `the scene has several species, so name one's figure, as in --figure ${species[0]}.${figure}`,
    );
  const recorded = recording.species.length === 1 ? recording.species[0] : species[0];
  if (!recording.species.includes(recorded))
    throw refuse(
      `${recording.name} has no species ${show(recorded)}, but ${recording.species.map(show).join(", ")}`,
    );
  const column = `${species[0]}.${figure}`;
  const known = new Map<number, number | undefined>();
  const valueIn = (frame: number): number | undefined =>
    flatFigures(meter.measure(frame).species[recorded]).get(figure) ?? undefined;
  const { times } = recording;
  const duration = durationOf(recording);
  const [from, to] = [warmup * dt, steps * dt];
  // A run that outlasts the recording has no like span in it, and is taken to be in a steady state.
  const isWhole = match === "mean" && to > duration + Math.max(dt, recording.interval);
  const [start, end] = isWhole ? [0, duration] : [from, to];
  const frames = Array.from(times.keys()).filter((frame) => {
    const seconds = times[frame] - times[0];
    return seconds >= start - recording.interval / 2 && seconds <= end + recording.interval / 2;
  });
  const span = `from ${roughly(start)} to ${roughly(end)} s`;
  if (match === "curve" && from > duration)
    throw refuse(
      `${recording.name} ends after ${roughly(duration)} s, before the first sample. Lessen --warmup, or use --match mean.`,
    );
  if (figure === "caught" || frames.every((frame) => valueIn(frame) === undefined))
    throw refuse(`${recording.name} has no ${figure} ${span} to compare with. Choose another --figure.`);
  const warnings: string[] = [];
  if (figure.startsWith("zones.") && !frames.some(valueIn))
    warnings.push(
      `${figure} is always 0 in ${recording.name} ${span}, so the best fit means little. Check that its tracks reach that zone.`,
    );
  if (isWhole)
    warnings.push(
      `${recording.name} lasts only ${roughly(duration)} s. All of it is compared with a run from ${roughly(from)} to ${roughly(to)} s, which suits only a steady state.`,
    );

  if (match === "mean") {
    const wanted = mean((isRunningTotal(figure) ? frames.slice(-1) : frames).map(valueIn)) as number;
    return {
      column,
      warnings,
      distanceOf: ({ figures }) =>
        figures.has(column) ? Math.abs((figures.get(column) as number) - wanted) : undefined,
    };
  }
  const squaredError = ([seconds, value]: [number, number]): number | undefined => {
    const frame = frameAt(recording, seconds);
    if (frame === undefined) return undefined;
    if (!known.has(frame)) known.set(frame, valueIn(frame));
    const wanted = known.get(frame);
    return wanted === undefined ? undefined : (value - wanted) ** 2;
  };
  return {
    column,
    warnings,
    distanceOf({ trace }) {
      const square = mean(trace.map(squaredError));
      return square && Math.sqrt(square);
    },
  };
}

/** Of those that there are. */
function mean(values: readonly (number | undefined)[]): number | undefined {
  const present = values.filter((value) => value !== undefined);
  return present.length > 0 ? present.reduce((sum, value) => sum + value) / present.length : undefined;
}

const MAX_RIVALS_NAMED = 5;

/** The combination of values whose runs are nearest on average, since one lucky seed says little. */
export function nameBest(
  variables: readonly Variable[],
  runs: readonly PlannedRun[],
  results: readonly Result[],
  column: string,
): string {
  const [best, ...others] = summarize(runs, results, "distance").sort(
    (first, second) => first.mean - second.mean,
  );
  if (!best) return `No run is best: none has ${column} at a time when the recording has it.`;
  const settingOf = ({ run }: Summary): string =>
    variables.map(({ path }, at) => `${path}=${JSON.stringify(run.values[at])}`).join(" ");
  const which = best.count === 1 ? `run ${best.run.number}` : `the mean of ${best.count} seeds`;
  const atEnds = variables.filter(({ values }, at) => {
    const value = best.run.values[at];
    const numbers = values.filter((each) => typeof each === "number");
    return numbers.length > 2 && (value === Math.min(...numbers) || value === Math.max(...numbers));
  });
  // Twice the standard error of the difference.
  const rivals = others.filter(({ mean, error }) => mean - best.mean <= 2 * Math.hypot(error, best.error));
  const named = rivals.slice(0, MAX_RIVALS_NAMED).map(settingOf).join(", ");
  const unnamed = rivals.length - MAX_RIVALS_NAMED;
  return [
    `best: ${settingOf(best) || "the scene as it is"}, at a distance of ${roughly(best.mean)} in ${column} (${which})`,
    ...atEnds.map(
      ({ path }) => `That is at an end of the values of ${path}, so a wider range may fit better.`,
    ),
    rivals.length > 0 &&
      `It is within the noise of ${named}${unnamed > 0 ? ` and ${unnamed} more` : ""}. More --seeds, or another --figure, may tell them apart.`,
    others.length > 0 &&
      best.count === 1 &&
      "One run cannot tell a better fit from chance. Give more --seeds.",
  ]
    .filter(Boolean)
    .join("\n");
}

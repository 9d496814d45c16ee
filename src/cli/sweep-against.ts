import { isRunningTotal } from "../experiments/figures.ts";
import type { PlannedRun, Variable } from "../experiments/plan.ts";
import type { Outcome } from "../experiments/run.ts";
/** `sweep --against`: how far each run is from a recording. */

import { SceneError, show } from "../ecs/errors.ts";
import { flatFigures } from "../simulation/reports/statistics.ts";
import type { Meter } from "../tracks/meter.ts";
import { durationOf, frameAt, roughly } from "../tracks/recording.ts";

export const MATCHES = ["curve", "mean"] as const;

export interface Comparison {
  /** The column that is compared, as `species.figure`. */
  column: string;
  /** Undefined if the run and the recording never both have the figure. */
  distanceOf(outcome: Outcome): number | undefined;
}

/** `from` and `to` are the seconds that a run's samples span. */
export function compareWith(
  meter: Meter,
  { species, figure }: { species: string[]; figure: string },
  match: (typeof MATCHES)[number],
  [from, to]: [number, number],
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
  const isCompared = (frame: number): boolean =>
    match === "mean" ||
    (times[frame] - times[0] >= from - recording.interval &&
      times[frame] - times[0] <= to + recording.interval);
  if (match === "curve" && from > duration)
    throw refuse(
      `${recording.name} ends after ${roughly(duration)} s, before the first sample. Lessen --warmup, or use --match mean.`,
    );
  if (figure === "caught" || !times.some((_, frame) => isCompared(frame) && valueIn(frame) !== undefined))
    throw refuse(`${recording.name} has no ${figure} to compare with. Choose another --figure.`);

  if (match === "mean") {
    const values = isRunningTotal(figure) ? [valueIn(times.length - 1)] : Array.from(times.keys(), valueIn);
    const wanted = mean(values) as number;
    return {
      column,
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

/** The combination of values whose runs are nearest on average, since one lucky seed says little. */
export function nameBest(
  variables: readonly Variable[],
  runs: readonly PlannedRun[],
  distances: readonly (number | undefined)[],
): string {
  const groups = new Map<string, number[]>();
  for (const [index, { values }] of runs.entries()) {
    const setting = variables.map(({ path }, at) => `${path}=${JSON.stringify(values[at])}`).join(" ");
    groups.get(setting)?.push(index) ?? groups.set(setting, [index]);
  }
  const [best] = [...groups]
    .map(([setting, members]) => ({
      setting,
      members,
      distance: mean(members.map((index) => distances[index])) ?? Infinity,
    }))
    .filter(({ distance }) => distance < Infinity)
    .sort((first, second) => first.distance - second.distance);
  if (!best) return "No run is best: none has the figure at a time when the recording has it.";
  const { setting, members, distance } = best;
  const which =
    members.length === 1 ? `run ${runs[members[0]].number}` : `the mean of ${members.length} seeds`;
  const atEnds = variables.filter(({ values }, at) => {
    const value = runs[members[0]].values[at];
    const numbers = values.filter((each) => typeof each === "number");
    return numbers.length > 2 && (value === Math.min(...numbers) || value === Math.max(...numbers));
  });
  const advice = atEnds.map(
    ({ path }) => `\nThat is at an end of the values of ${path}, so a wider range may fit better.`,
  );
  return `best: ${setting || "the scene as it is"}, at a distance of ${roughly(distance)} (${which})${advice.join("")}`;
}

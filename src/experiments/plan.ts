import { SCENERY } from "../components/index.ts";
import { overLimit } from "../ecs/errors.ts";
import { clamp } from "../math/plane.ts";
import { withValue } from "../scenes/paths.ts";

/** Which runs a sweep is made of. */

export interface Variable {
  path: string;
  values: unknown[];
}

export interface Shard {
  index: number;
  count: number;
}

export interface PlannedRun {
  /** Its place in the whole sweep, counted from 1. */
  number: number;
  /** One for each variable. */
  values: unknown[];
  /** Added to the scene's seed. */
  seedOffset: number;
}

const MAX_RUNS = 1_000_000;

/** The paths and values that make one run's scene. */
export type Changes = [path: string, value: unknown][];

/** With both ends. Undefined unless the step leads from one to the other. */
export function valuesFrom(from: number, to: number, step: number): number[] | undefined {
  const steps = (to - from) / step;
  if (!Number.isFinite(steps) || steps < 0) return undefined;
  if (steps >= MAX_RUNS) throw overLimit("runs", MAX_RUNS);
  const largest = Math.max(Math.abs(from), Math.abs(to), Math.abs(step));
  return Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, index) =>
    withoutNoise(from + index * step, largest),
  );
}

/** Rounded at the scale of `largest`, so that 0:1:0.1 reaches 1 and has 0.3 in it, not 0.30000000000000004. */
export function withoutNoise(value: number, largest: number): number {
  return Number(value.toFixed(clamp(12 - Math.ceil(Math.log10(largest)), 0, 100))) + 0;
}

/** The last variable changes fastest, and the seed faster still. A shard takes every Nth run. */
export function planRuns(
  variables: readonly Variable[],
  seeds: number,
  shard: Shard = { index: 1, count: 1 },
): PlannedRun[] {
  const total = variables.reduce((product, { values }) => product * values.length, seeds);
  if (total > MAX_RUNS) throw overLimit("runs", MAX_RUNS);
  const runs: PlannedRun[] = [];
  for (let index = shard.index - 1; index < total; index += shard.count) {
    let span = total;
    const values = variables.map(({ values: choices }) => {
      span /= choices.length;
      return choices[Math.floor(index / span) % choices.length];
    });
    runs.push({ number: index + 1, values, seedOffset: index % seeds });
  }
  return runs;
}

/** Places in the scenery that move as one, such as two walls' common corner, are joined by plus signs. */
export function pathsOf(joined: string): string[] {
  return joined.split(new RegExp(`\\+(?=(?:${SCENERY.join("|")})\\.\\d)`));
}

export function changesOf(
  variables: readonly Variable[],
  { values, seedOffset }: PlannedRun,
  firstSeed: number,
): Changes {
  const varied = variables.flatMap(
    ({ path }, index): Changes => pathsOf(path).map((each) => [each, values[index]]),
  );
  return [...varied, ["seed", firstSeed + seedOffset]];
}

export function withChanges(scene: unknown, changes: Changes): unknown {
  return changes.reduce((current, [path, value]) => withValue(current, path, value), scene);
}

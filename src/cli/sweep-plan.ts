/** Which runs a sweep is made of. */
import { InvalidArgumentError } from "commander";
import { overLimit, SceneError, show } from "../ecs/errors.ts";
import { clamp } from "../math/plane.ts";
import { type Assignment, parseValue } from "./options.ts";

const MAX_RUNS = 1_000_000;

export interface Variable {
  path: string;
  values: unknown[];
}

interface Shard {
  index: number;
  count: number;
}

export interface PlanOptions {
  vary?: Assignment[];
  seeds: number;
  shard?: Shard;
}

export interface PlannedRun {
  /** Its place in the whole sweep, counted from 1. */
  number: number;
  /** One for each variable. */
  values: unknown[];
  /** Added to the scene's seed. */
  seedOffset: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be I/N with I from 1 to N, such as 2/8.");
}

/** `1,2,5`, `wrap,bounce`, `[0.5,1],[1,2]`, or `from:to:step` with both ends included. */
function parseVariable({ path, text }: Assignment): Variable {
  const refuse = (reason: string): SceneError => new SceneError(reason, [], `--vary ${path}`);
  if (path === "seed") throw refuse("seeds vary through --seed and --seeds");
  if (/^[^[{"]*:/.test(text)) {
    const [from, to, step, ...extra] = text
      .split(":")
      .map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
    const steps = (to - from) / step;
    if (extra.length > 0 || !Number.isFinite(steps) || steps < 0)
      throw refuse(`${show(text)} is not from:to:step with a step that leads from one to the other`);
    if (steps >= MAX_RUNS) throw overLimit("runs", MAX_RUNS);
    // Rounded, so that 0:1:0.1 reaches 1 and has 0.3 in it, not 0.30000000000000004.
    const largest = Math.max(Math.abs(from), Math.abs(to), Math.abs(step));
    const decimals = clamp(12 - Math.ceil(Math.log10(largest)), 0, 100);
    const valueAt = (index: number): number => Number((from + index * step).toFixed(decimals)) + 0;
    const length = Math.floor(steps + 1e-9) + 1;
    return { path, values: Array.from({ length }, (_, index) => valueAt(index)) };
  }
  const asJson = parseValue(`[${text}]`);
  const values = Array.isArray(asJson) ? asJson : text.split(",").map((part) => parseValue(part.trim()));
  if (values.length === 0 || values.includes("")) throw refuse("a value is missing");
  return { path, values };
}

/** The last variable changes fastest, and the seed faster still. A shard takes every Nth run. */
export function planSweep(options: PlanOptions): { variables: Variable[]; runs: PlannedRun[] } {
  const { vary = [], seeds, shard = { index: 1, count: 1 } } = options;
  const variables = vary.map(parseVariable);
  const paths = variables.map(({ path }) => path);
  const twice = paths.find((path, index) => paths.indexOf(path) !== index);
  if (twice) throw new SceneError("is given twice", [], `--vary ${twice}`);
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
  return { variables, runs };
}

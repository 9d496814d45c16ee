/** A sweep's options for its values and shards. */

import { InvalidArgumentError } from "commander";
import { SceneError, show } from "../ecs/errors.ts";
import {
  type PlannedRun,
  pathsOf,
  planRuns,
  type Shard,
  type Variable,
  valuesFrom,
} from "../experiments/plan.ts";
import { type Assignment, parseValue } from "./options.ts";

export interface PlanOptions {
  vary?: Assignment[];
  seeds: number;
  shard?: Shard;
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
    const values = extra.length === 0 && valuesFrom(from, to, step);
    if (!values)
      throw refuse(`${show(text)} is not from:to:step with a step that leads from one to the other`);
    return { path, values };
  }
  const asJson = parseValue(`[${text}]`);
  const values = Array.isArray(asJson) ? asJson : text.split(",").map((part) => parseValue(part.trim()));
  if (values.length === 0 || values.includes("")) throw refuse("a value is missing");
  return { path, values };
}

export function planSweep(options: PlanOptions): { variables: Variable[]; runs: PlannedRun[] } {
  const { vary = [], seeds, shard } = options;
  const variables = vary.map(parseVariable);
  const paths = variables.flatMap(({ path }) => pathsOf(path));
  const twice = paths.find((path, index) => paths.indexOf(path) !== index);
  if (twice) throw new SceneError("is given twice", [], `--vary ${twice}`);
  return { variables, runs: planRuns(variables, seeds, shard) };
}

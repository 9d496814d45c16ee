/** Turns parameter declarations into zod schemas, and zod's findings into SceneErrors. */
import * as z from "zod";
import { type Place, SceneError, show, unknownName } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import type { NumberParameter, Parameter, ParameterSet } from "../ecs/parameters.ts";

type Bounds = Pick<NumberParameter, "min" | "max" | "positive" | "integer">;
export type Shape = Record<string, z.ZodType>;

export function number(bounds: Bounds = {}): z.ZodNumber {
  const { min = -LIMITS.magnitude, max = LIMITS.magnitude, positive, integer } = bounds;
  const base = integer ? z.number().int() : z.number();
  return (positive ? base.positive().min(1 / LIMITS.magnitude) : base.min(min)).max(max);
}

export function choice(what: string, options: readonly string[]): z.ZodType {
  return z.enum(options, {
    error: ({ input }) => (typeof input === "string" ? unknownName(what, input, options) : undefined),
  });
}

export function object(shape: Shape, what = "key"): z.ZodObject {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? unknownName(what, issue.keys[0], Object.keys(shape)) : undefined,
  });
}

export function schemaOf(key: string, parameter: Parameter): z.ZodType {
  if ("options" in parameter) return choice(key, parameter.options).describe(parameter.help);
  if (!("slider" in parameter)) return z.boolean().describe(parameter.help);
  const { help, unit } = parameter;
  return number(parameter).describe(unit ? `${help} (${unit})` : help);
}

/** Each parameter may be left out, and then has its default. */
export function withDefaults(parameters: ParameterSet): Shape {
  const entries = Object.entries(parameters);
  return Object.fromEntries(entries.map(([key, each]) => [key, schemaOf(key, each).default(each.default)]));
}

const EXPECTED: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list in [ ]",
  tuple: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const not = `not ${show(issue.input)}`;
  const bound = (value: number | bigint): string =>
    Math.abs(Number(value)) >= 1e15
      ? Number(value).toExponential()
      : Math.abs(Number(value)) < 1
        ? String(value)
        : value.toLocaleString("en-US");
  const unit = Array.isArray(issue.input) ? "items" : "characters";
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined
        ? "is missing"
        : `must be ${EXPECTED[issue.expected] ?? issue.expected}, ${not}`;
    case "invalid_value":
      return `must be ${issue.values.map(show).join(" or ")}, ${not}`;
    case "too_small":
      if (typeof issue.input !== "number") return `needs at least ${issue.minimum} ${unit}`;
      return `must be ${issue.inclusive ? "at least" : "more than"} ${bound(issue.minimum)}, ${not}`;
    case "too_big":
      if (typeof issue.input !== "number") return `is over the limit of ${bound(issue.maximum)} ${unit}`;
      return `is over the limit of ${bound(issue.maximum)}: ${show(issue.input)}`;
    default:
      return undefined;
  }
}

/** The value with its defaults filled in. The caller names the type that the schema guarantees. */
export function validate<T>(schema: z.ZodType, value: unknown, place: Place = []): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data as T;
  // Passing the error map slows zod down, so only a failure pays for it.
  const { issues } = schema.safeParse(value, { error: explain }).error ?? result.error;
  // A misspelt key is the cause, and the "missing" right one only its effect.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const key = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
  throw new SceneError(issue.message, [...place, ...(issue.path as Place), ...key]);
}

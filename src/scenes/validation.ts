/** Turns parameter declarations into schemas, and what those find into SceneErrors. */
import { type Place, SceneError } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import type { NumberParameter, Parameter, ParameterSet } from "../ecs/parameters.ts";
import * as v from "./validator.ts";

type Bounds = Pick<NumberParameter, "min" | "max" | "positive" | "integer">;

export function number(bounds: Bounds = {}): v.Schema<number> {
  const { min = -LIMITS.magnitude, max = LIMITS.magnitude, positive, integer } = bounds;
  return v.finite({ min, max, integer, ...(positive && { above: 0, min: 1 / LIMITS.magnitude }) });
}

export function choice(what: string, options: readonly string[]): v.Schema {
  return v.oneOf(options, what);
}

/** Any value that a field or a parameter can have. */
export function scalar(text: v.Schema = v.string()): v.Schema {
  return v.union([v.finite(), text, v.boolean], "must be a number, text in quotes, true or false");
}

/** It refuses any other key. */
export function object(shape: v.Shape, what = "key"): v.ObjectSchema {
  return new v.ObjectSchema(shape, what);
}

export function schemaOf(key: string, parameter: Parameter): v.Schema {
  if ("options" in parameter) return choice(key, parameter.options).describe(parameter.help);
  if (!("slider" in parameter)) return v.boolean.describe(parameter.help);
  const { help, unit } = parameter;
  return number(parameter).describe(unit ? `${help} (${unit})` : help);
}

/** Each parameter may be left out, and then has its default. */
export function withDefaults(parameters: ParameterSet): v.Shape {
  const entries = Object.entries(parameters);
  return Object.fromEntries(entries.map(([key, each]) => [key, schemaOf(key, each).default(each.default)]));
}

/** The value with its defaults filled in. The caller names the type that the schema guarantees. */
export function validate<T>(schema: v.Schema, value: unknown, place: Place = []): T {
  const issues: v.Issue[] = [];
  const result = schema.read(value, issues);
  if (issues.length === 0) return result as T;
  // A misspelt key is the cause, and the "missing" right one only its effect.
  const issue = issues.find(({ fault }) => fault === "unknownKey") ?? issues[0];
  throw new SceneError(issue.message, [...place, ...issue.place]);
}

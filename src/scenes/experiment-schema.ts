import { number, object, scalar } from "./validation.ts";
import * as v from "./validator.ts";

const text = v.string(1000);

const varied = object({
  path: text.describe(
    "As for --vary, but scenery goes by its id, and species.NAME.count is how many there are.",
  ),
  label: text,
  ...Object.fromEntries(["from", "to", "step", "origin", "scale"].map((key) => [key, number().optional()])),
  values: v.array(scalar(text), 1000).optional(),
  names: v.array(text, 1000).optional(),
});

export const experimentSchema = object({
  vary: v.array(varied, 2).default([]),
  outcome: text
    .default("time")
    .describe("time, until page.until is met, or a figure such as person.speedMean."),
  seeds: number({ min: 1, max: 1000, integer: true }).default(5),
  seconds: number({ positive: true }).default(60).describe("How long a run lasts at most."),
  scatter: v.boolean
    .default(true)
    .describe("Listed agents start at random within the box that they take up."),
});

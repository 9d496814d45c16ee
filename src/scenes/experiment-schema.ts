import * as z from "zod";
import { number, object } from "./validation.ts";

const text = z.string().max(1000);

const varied = object({
  path: text.describe(
    "As for --vary, but scenery goes by its id, and species.NAME.count is how many there are.",
  ),
  label: text,
  ...Object.fromEntries(["from", "to", "step", "origin", "scale"].map((key) => [key, number().optional()])),
  values: z
    .array(z.union([z.number(), text, z.boolean()]))
    .max(1000)
    .optional(),
  names: z.array(text).max(1000).optional(),
});

export const experimentSchema = object({
  vary: z.array(varied).max(2).default([]),
  outcome: text
    .default("time")
    .describe("time, until page.until is met, or a figure such as person.speedMean."),
  seeds: number({ min: 1, max: 1000, integer: true }).default(5),
  seconds: number({ positive: true }).default(60).describe("How long a run lasts at most."),
  scatter: z
    .boolean()
    .default(true)
    .describe("Listed agents start at random within the box that they take up."),
});

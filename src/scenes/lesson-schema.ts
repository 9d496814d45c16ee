import * as z from "zod";
import { choiceParameter } from "../ecs/parameters.ts";
import { TOOL_NAMES } from "../settings/lesson.ts";
import { number, object, schemaOf } from "./validation.ts";

const text = z.string().max(1000);

export const toolSchema = schemaOf("tool", choiceParameter([...TOOL_NAMES], ""));

const control = object({
  path: text.describe("As for an experiment's vary, or view.NAME for an overlay or the coloring."),
  label: text,
  ...Object.fromEntries(["from", "to", "origin"].map((key) => [key, number().optional()])),
  scale: number()
    .refine((scale) => scale !== 0, "must not be 0")
    .optional()
    .describe("Makes it a handle of the scenery, which gets origin + scale * value."),
});

export const lessonSchema = object({
  question: z.string().max(10_000).default(""),
  controls: z.array(control).max(24).default([]),
  charts: z
    .array(object({ figure: text.describe("As for page.chart."), label: text }))
    .max(8)
    .default([]),
  tools: z.array(toolSchema).max(TOOL_NAMES.length).default([]),
  experiment: z.boolean().default(false).describe("Offers page.experiment."),
  rules: z.boolean().default(false).describe("Offers the editor of rules."),
});

import { choiceParameter } from "../ecs/parameters.ts";
import { TOOL_NAMES } from "../settings/lesson.ts";
import { number, object, schemaOf } from "./validation.ts";
import * as v from "./validator.ts";

const text = v.string(1000);

export const toolSchema = schemaOf("tool", choiceParameter([...TOOL_NAMES], ""));

const control = object({
  path: text.describe(
    "As for an experiment's vary, view.NAME for an overlay or the coloring, or obstacles.ID for whether that is there.",
  ),
  label: text,
  ...Object.fromEntries(["from", "to", "origin"].map((key) => [key, number().optional()])),
  scale: number()
    .refine((scale) => scale === 0 && "must not be 0")
    .optional()
    .describe("Makes it a handle of the scenery, which gets origin + scale * value."),
});

export const lessonSchema = object({
  question: v.string(10_000).default(""),
  controls: v.array(control, 24).default([]),
  charts: v.array(object({ figure: text.describe("As for page.chart."), label: text }), 8).default([]),
  tools: v.array(toolSchema, TOOL_NAMES.length).default([]),
  experiment: v.boolean.default(false).describe("Offers page.experiment."),
  rules: v.boolean.default(false).describe("Offers the editor of rules."),
});

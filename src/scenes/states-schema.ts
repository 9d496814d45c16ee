import { BehaviorMask } from "../components/behavior-mask.ts";
import { Limits } from "../components/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import { CONDITIONS } from "../systems/conditions/index.ts";
import type { Registry } from "../world/world.ts";
import { entryShape, idSchema, nameSchema } from "./entry-schema.ts";
import { number, object, scalar } from "./validation.ts";
import * as v from "./validator.ts";

const MAX_TRANSITIONS = 16;

export function statesSchema(registry: Registry, color: v.Schema): v.Schema {
  const transition = object({
    when: v
      .string()
      .describe(`One of ${namesOf(CONDITIONS).join(", ")}, or a component's field, such as energy.level.`),
    below: number().optional(),
    above: number().optional(),
    is: scalar().optional(),
    within: number({ min: 0 }).optional().describe("For atTarget: how near counts."),
    zone: nameSchema.optional().describe("For inZone and notInZone: its name."),
    for: number({ min: 0 }).optional().describe("Seconds for which it must hold without a break."),
    // biome-ignore lint/suspicious/noThenProperty: the format's key, which never holds a function
    then: nameSchema.describe("The next state."),
  });
  const state = object({
    ...entryShape(registry, [BehaviorMask, Limits]),
    target: idSchema.optional().describe("Its target while in this state: an index into targets."),
    color: color.optional(),
    until: v
      .array(transition, MAX_TRANSITIONS)
      .default([])
      .describe("The first that has held moves the agent on."),
  });
  return v.record(nameSchema, state).optional().describe("By name.");
}

/** The scene format as schemas, built from the parameter declarations. */

import { BehaviorMask } from "../components/behavior-mask.ts";
import { byKind, KINDS, SCENERY } from "../components/index.ts";
import { OwnLeader, OwnTarget } from "../components/orders.ts";
import { SpeciesIndex } from "../components/species.ts";
import type { Component } from "../ecs/component.ts";
import { savedOf } from "../ecs/entities.ts";
import { show } from "../ecs/errors.ts";
import type { Kind } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { CATCH, COLORINGS, LOOK, SPECIES, WORLD } from "../settings/settings.ts";
import { program } from "../systems/schedule.ts";
import { parametersOf } from "../world/behavior.ts";
import type { Behavior, Registry } from "../world/world.ts";
import { entryShape, idSchema, nameSchema, variantSchema } from "./entry-schema.ts";
import { experimentSchema } from "./experiment-schema.ts";
import { lessonSchema, toolSchema } from "./lesson-schema.ts";
import { FORMAT, VERSION } from "./scene.ts";
import { statesSchema } from "./states-schema.ts";
import { number, object, schemaOf, withDefaults } from "./validation.ts";
import * as v from "./validator.ts";

export type Schemas = Record<"scene" | "species" | "spawn" | Kind, v.Schema>;

const COLOR = /^#([0-9a-fA-F]{3}){1,2}$/;

const text = v.string(10_000);
const tally = number({ min: 0, integer: true });
const region = object({ x: number(), y: number(), width: number({ min: 0 }), height: number({ min: 0 }) });

const nextId = number({ min: 0, max: LIMITS.id + 1, integer: true });
const ids = object({ ids: v.array(idSchema), nextId }).optional();

function optional(schema: v.Schema, help: string): v.Schema {
  return schema.optional().describe(help);
}

function range(end: v.Schema): v.Schema {
  return v.union([end, v.pair(end)], "must be a number or [low, high], with no end below 0").optional();
}

/** A left-out weight stays out here, because its default depends on the rule. */
function tuning(behavior: Behavior): v.Schema {
  const { weight, ...parameters } = parametersOf(behavior);
  return object({
    enabled: v.boolean.default(true).describe("False: tuned, but off unless an agent asks for it."),
    weight: schemaOf("weight", weight).optional(),
    ...withDefaults(parameters),
  }).describe(behavior.summary);
}

function speciesSchema(registry: Registry): v.Schema {
  const color = v
    .string()
    .refine((input) => !COLOR.test(input) && `must be a color such as "#4da3ff", not ${show(input)}`, {
      pattern: COLOR.source,
    });
  const tunings = Object.fromEntries(
    registry.behaviors.map((behavior) => [behavior.name, tuning(behavior).optional()]),
  );
  return object({
    color: color.optional(),
    ...entryShape(registry, traits(registry), true),
    ...withDefaults(SPECIES),
    hunts: v.array(nameSchema, LIMITS.species).default([]).describe("The species that are its prey."),
    catch: optional(
      object({ ...withDefaults(CATCH), region: region.optional() }),
      "Absent: it never catches.",
    ),
    follows: optional(nameSchema, "The species whose oldest agent is its leader. Default: its own."),
    target: optional(idSchema, "The target of those that have none of their own: an index into targets."),
    behaviors: object(tunings, "behavior").default({}).describe("Those listed are on; all others are off."),
    states: statesSchema(registry, color),
    state: optional(nameSchema, "The state that its agents start in. Default: the first."),
    caught: tally.default(0).describe("How many have been caught so far."),
    entered: optional(
      v.record(nameSchema, tally),
      "By a zone's name: how many times one has entered it so far.",
    ),
  });
}

/** The components that a species spells as its agents do. */
export function traits({ components }: Registry): Component[] {
  return components.filter((each) => each.declaration?.trait && each !== BehaviorMask);
}

function buildSchemas(registry: Registry): Schemas {
  const species = speciesSchema(registry);
  const lists = registry.kinds.map(({ name, limit, isSetting, optionalKeys = [] }) => {
    const id: v.Shape = name === "agents" ? { id: idSchema.optional() } : {};
    const shape = { ...id, ...entryShape(registry, savedOf(registry, name), isSetting) };
    for (const key of optionalKeys) shape[key] = shape[key].optional();
    return { name, limit, entry: variantSchema(registry, name) ?? object(shape) };
  });
  const spawn = object({
    ...entryShape(registry, [SpeciesIndex, BehaviorMask, OwnTarget, OwnLeader]),
    state: optional(nameSchema, "Default: the species' first."),
    count: number({ min: 0, max: LIMITS.agents, integer: true }),
    region: region.optional().describe("Default: the whole world."),
    zone: optional(nameSchema, "The name of the zone that they start in."),
    speed: range(number({ min: 0 })),
    mass: range(number({ positive: true })),
    maxSpeed: range(number({ min: 0 })),
    maxForcePerSpeed: optional(number({ min: 0 }), "Each agent's maxForce is this times its own maxSpeed."),
    ownTarget: optional(v.boolean, "Gives each agent a new target of its own."),
  });

  const systems = registry.schedule
    .filter(({ essential }) => !essential)
    .map(({ name, summary, parameters = {} }) => [
      name,
      object({ enabled: v.boolean.default(true), ...withDefaults(parameters) })
        .optional()
        .describe(summary),
    ]);
  const scene = object({
    $schema: text.optional(),
    format: v.literal(FORMAT).optional(),
    version: v.literal(VERSION).optional(),
    name: text.default(""),
    description: text.default(""),
    seed: v.finite({ integer: true }).default(1).describe("One scene and one seed give one result."),
    step: tally.default(0),
    time: number({ min: 0, max: LIMITS.magnitude ** 2 })
      .optional()
      .describe("Simulated seconds so far. Default: step times dt."),
    nextId: nextId.default(0).describe("The least id that a new agent may get."),
    sceneryIds: object(Object.fromEntries(SCENERY.map((kind) => [kind, ids])))
      .default({})
      .describe("By kind: the id of each in its list, and the least for a new one. Default: their places."),
    emitterProgress: v
      .array(
        object({
          id: nextId,
          fraction: v.finite({ min: 0, below: 1 }),
          deficit: number({ min: -1e6, max: 1e6 }),
        }),
      )
      .default([])
      .describe(
        "By emitter id: how far it is toward its next agent, and how many it is behind those that share its limit.",
      ),
    speciesOrder: v
      .array(nameSchema)
      .default([])
      .describe("The species' order, whatever that of their keys."),
    world: object({
      ...withDefaults(WORLD),
      unit: optional(v.string(12, 1), 'What lengths are labelled in, such as "m". Default: "px".'),
      plan: optional(
        object({ x: number(), y: number() }),
        "Where the top left corner lies on a floor plan whose y runs up.",
      ),
    }).default({}),
    species: v.record(v.string(), species),
    spawn: v.array(spawn).optional(),
    ...Object.fromEntries(lists.map(({ name, entry, limit }) => [name, v.array(entry, limit).optional()])),
    systems: object(Object.fromEntries(systems), "system")
      .optional()
      .describe("Built-in systems are on unless this says otherwise. A user's runs only if it is listed."),
    start: optional(
      v.record(v.string(), v.unknown),
      "What the page's Restart goes back to, if not this moment. The page writes it, and a run passes over it.",
    ),
    page: object({
      hint: optional(text, "What to try, shown under the description."),
      featured: v.array(text, 16).optional().describe("Paths of the settings that the panel puts first."),
      oneTarget: optional(v.boolean, "Placing a target moves the one that exists."),
      player: optional(nameSchema, "The species that the lure tool takes over."),
      growsWithCount: optional(v.boolean, "Changing the agent count resizes the world."),
      colorBy: v
        .union([v.oneOf(COLORINGS), text], "must be the name of a coloring")
        .optional()
        .describe("Also a component's field, such as energy.level, or a tag."),
      chart: optional(
        text,
        "The figure that the statistics open on, such as count, states.graze or components.energy.level.",
      ),
      trails: v.boolean.optional(),
      until: optional(
        text,
        "The page pauses when this is met, such as person.count<=0. It also ends an experiment's runs.",
      ),
      experiment: experimentSchema.optional(),
      lesson: optional(lessonSchema, "With one, the scene opens in the lesson view."),
      tool: optional(toolSchema, "The tool that the scene opens with."),
      look: optional(object(withDefaults(LOOK)), "The backdrop, and the style of obstacles and zones."),
    }).default({}),
  });
  return { scene, species, spawn, ...byKind((kind) => lists[KINDS.indexOf(kind)].entry) };
}

const built = new WeakMap<Registry, Schemas>();

export function schemas(registry: Registry): Schemas {
  if (!built.has(registry)) built.set(registry, buildSchemas(registry));
  return built.get(registry) as Schemas;
}

/** The JSON Schema that lets an editor complete and check scene files. */
export function jsonSchema(registry = program.registry): object {
  const schema = JSON.parse(JSON.stringify(schemas(registry).scene));
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...schema,
    title: "Parvi scene",
    allowComments: true,
    allowTrailingCommas: true,
  };
}

/** The schema of an entity's entry in a file, from the declarations of its components. */

import { Perception } from "../components/perception.ts";
import { WEIGHTS } from "../components/weights.ts";
import { type Component, type Field, isParameter } from "../ecs/component.ts";
import { savedOf } from "../ecs/entities.ts";
import type { Kind } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import type { Registry } from "../world/world.ts";
import { choice, number, object, schemaOf } from "./validation.ts";
import * as v from "./validator.ts";

export const MAX_NAME_LENGTH = 100;
export const nameSchema = v.string(MAX_NAME_LENGTH, 1);
export const idSchema = number({ min: 0, max: LIMITS.id, integer: true });

const point = v.pair(number());
const ring = v.array(point, LIMITS.polygonPoints, 3);
const LISTS = {
  text: nameSchema,
  points: v.array(point, LIMITS.pathPoints, 2),
  ring,
  rings: v.array(ring),
  species: v.array(nameSchema),
  names: v.array(nameSchema),
  values: v.record(v.string(), number().nullable()),
};

function valueSchema({ behaviors }: Registry, field: Field): v.Schema {
  const { spec, place } = field;
  if (isParameter(field)) {
    const schema = schemaOf(place[place.length - 1], field.spec);
    return "unlimited" in spec ? schema.nullable().describe(`${spec.help} Null: unlimited.`) : schema;
  }
  const { help } = spec as { help: string };
  if ("refersTo" in spec) return idSchema.describe(help);
  if ("nameOf" in spec) return nameSchema.describe(help);
  if ("maskWord" in spec) return v.array(choice("behavior", namesOf(behaviors))).describe(help);
  return LISTS[(spec as { holds: keyof typeof LISTS }).holds].describe(help);
}

type Part = [place: string, schema: v.Schema];

/** What one component puts in an entry, by dotted place. */
function partsOf(registry: Registry, component: Component, fillsDefaults: boolean, variant?: string): Part[] {
  const { fields, declaration, isOptional, summary } = component;
  // An agent can do without what its species has.
  const orAbsent = (schema: v.Schema): v.Schema =>
    (declaration?.trait || declaration?.name.startsWith(WEIGHTS) ? schema.nullable() : schema).optional();
  const given = fields.filter(({ spec }) => !("from" in spec) && (spec.onlyFor ?? variant) === variant);
  const parts = given.map((field): Part => {
    const { spec, name } = field;
    const key = spec.key ?? name;
    const schema = variant && name === "kind" ? v.literal(variant) : valueSchema(registry, field);
    if (isOptional && !declaration?.key) return [key, orAbsent(schema)];
    if (spec.required) return [key, schema];
    return [key, fillsDefaults && "default" in spec ? schema.default(spec.default) : schema.optional()];
  });
  if (!declaration?.key) return parts;
  const whole =
    fields.length > 0
      ? object(Object.fromEntries(parts))
      : v.union([v.boolean, object({})], "must be true or false");
  const placed = isOptional ? orAbsent(whole) : fillsDefaults ? whole.default({}) : whole.optional();
  return [[declaration.key, placed.describe(summary)]];
}

/** With `fillsDefaults`, a value that is left out gets its default. Otherwise it stays out. */
export function entryShape(
  registry: Registry,
  components: readonly Component[],
  fillsDefaults = false,
  variant?: string,
): v.Shape {
  const shape: v.Shape = {};
  const groups = new Map<string, v.Shape>();
  const parts = components.flatMap((each) => partsOf(registry, each, fillsDefaults, variant));
  for (const [place, schema] of parts) {
    const [key, inner] = place.split(".");
    if (inner === undefined) shape[key] = schema;
    else groups.set(key, { ...groups.get(key), [inner]: schema });
  }
  // So that a component from a missing plugin is named as such even where no other is defined.
  if (components.includes(Perception)) groups.set("components", groups.get("components") ?? {});
  for (const [key, group] of groups)
    shape[key] = object(group, key === "weights" ? "behavior" : "component").optional();
  return shape;
}

/** For entities whose field `kind` decides which other keys they have. Undefined if they have no such field. */
export function variantSchema(registry: Registry, list: Kind): v.Schema | undefined {
  const components = savedOf(registry, list);
  const spec = components.flatMap(({ fields }) => fields).find(({ place }) => `${place}` === "kind")?.spec;
  if (!spec || !("options" in spec)) return undefined;
  const variant = (kind: string): v.Schema => object(entryShape(registry, components, true, kind));
  return v.variants(list.slice(0, -1), new Map(spec.options.map((kind) => [kind, variant(kind)])));
}

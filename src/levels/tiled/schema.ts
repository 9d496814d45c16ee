import { isRecord } from "../../scenes/check-scene.ts";
import { number } from "../../scenes/validation.ts";
import * as v from "../../scenes/validator.ts";

/** What Parvi reads of Tiled's JSON format, old and new. TMX is brought into the same form first. */

/** Keys that Parvi does not read are dropped. */
function object<Of extends v.Shape>(shape: Of): v.ObjectSchema<Of> {
  return new v.ObjectSchema(shape);
}

function preprocess<Value>(prepare: (input: unknown) => unknown, schema: v.Schema<Value>): v.Schema<Value> {
  return v.unknown.map((input, issues) => schema.read(prepare(input), issues));
}

/** XML has only text, and old JSON has some numbers as text too. */
const fromText = (value: unknown): unknown =>
  typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value)) ? Number(value) : value;
const coordinate = preprocess(fromText, number({ min: -1e9, max: 1e9 }));
const size = preprocess(fromText, number({ min: 0, max: 1e9 }));
const whole = preprocess(fromText, number({ integer: true }));
const count = preprocess(fromText, number({ min: 0, max: 2 ** 32 - 1, integer: true }));
const flag = v.unknown.map((value) => (value === undefined ? undefined : isTrue(value)));
const point = object({ x: coordinate.default(0), y: coordinate.default(0) });

export function isTrue(value: unknown): boolean {
  return /^(true|1|yes)$/i.test(String(value).trim());
}

/** Before Tiled 1.2 they are an object by name. Here each name is in lower case. */
const properties = v
  .union(
    [v.array(object({ name: v.string(), value: v.unknown.optional() })), v.record(v.string(), v.unknown)],
    "must be a list of names and values",
  )
  .nullable()
  .optional()
  .map(
    (given) =>
      new Map(
        (Array.isArray(given)
          ? given.map(({ name, value }) => [name, value] as const)
          : Object.entries(given ?? {})
        ).map(([name, value]) => [name.trim().toLowerCase(), value]),
      ),
  );

/** Tiled 1.9 calls an object's `type` its `class`. */
const classed = { type: v.string().optional(), class: v.string().optional(), properties };

/** Nothing has a default here, since what is left out may come from a template. */
const objectSchema = object({
  ...classed,
  id: count.optional(),
  name: v.string().optional(),
  template: v.string().optional(),
  gid: count.optional(),
  x: coordinate.optional(),
  y: coordinate.optional(),
  width: size.optional(),
  height: size.optional(),
  rotation: coordinate.optional(),
  ellipse: flag,
  capsule: flag,
  point: flag,
  text: v.unknown.optional(),
  polygon: v.array(point).optional(),
  polyline: v.array(point).optional(),
});
export type TiledObject = v.Infer<typeof objectSchema>;

const tile = object({
  ...classed,
  id: count,
  width: size.optional(),
  height: size.optional(),
  imagewidth: size.optional(),
  imageheight: size.optional(),
  objectgroup: object({ objects: v.array(objectSchema).default([]) })
    .nullable()
    .optional(),
});

/** Before Tiled 1.2, tiles are an object by id, and their properties are in another. */
function listTiles(value: unknown): unknown {
  if (!isRecord(value) || Array.isArray(value.tiles)) return value;
  const [tiles, ofTiles] = [value.tiles, value.tileproperties].map((each) => (isRecord(each) ? each : {}));
  const ids = Object.keys({ ...tiles, ...ofTiles });
  return { ...value, tiles: ids.map((id) => ({ properties: ofTiles[id], ...(tiles[id] as object), id })) };
}

export const tilesetSchema = preprocess(
  listTiles,
  object({
    tilewidth: size,
    tileheight: size,
    tileoffset: point.default({}),
    objectalignment: v.string().default("unspecified"),
    tilerendersize: v.string().default("tile"),
    fillmode: v.string().default("stretch"),
    tiles: v.array(tile),
  }),
);
export type Tileset = v.Infer<typeof tilesetSchema>;

const reference = object({ firstgid: count.default(1), source: v.string().optional() });
/** The rest of an embedded one is kept, and checked as a tileset. */
const tilesetReference = v.unknown.map((input, issues) => ({
  ...(input as Record<string, unknown>),
  ...reference.read(input, issues),
}));
export type TilesetReference = v.Infer<typeof tilesetReference>;

export const templateSchema = object({ object: objectSchema, tileset: tilesetReference.optional() });

const data = v.unknown.optional();
const chunk = object({ x: whole, y: whole, width: count, height: count, data });
export type Chunk = v.Infer<typeof chunk>;

/** A group's `layers` are checked one by one. */
export const layerSchema = object({
  type: v.string(),
  class: v.string().optional(),
  name: v.string().default(""),
  properties,
  offsetx: coordinate.default(0),
  offsety: coordinate.default(0),
  x: coordinate.default(0),
  y: coordinate.default(0),
  width: count.optional(),
  height: count.optional(),
  encoding: v.string().optional(),
  compression: v.string().nullable().optional(),
  data,
  chunks: v.array(chunk).optional(),
  objects: v.array(objectSchema).default([]),
  layers: v.array(v.unknown).default([]),
});
export type TiledLayer = v.Infer<typeof layerSchema>;

const side = preprocess(fromText, number({ positive: true }));
export const mapSchema = object({
  orientation: v.string().default("orthogonal"),
  infinite: flag,
  width: count,
  height: count,
  tilewidth: side,
  tileheight: side,
  tilesets: v.array(tilesetReference).default([]),
  layers: v.array(v.unknown),
});
export type TiledMap = v.Infer<typeof mapSchema>;

import * as z from "zod";
import { isRecord } from "../../scenes/check-scene.ts";
import { number } from "../../scenes/validation.ts";

/** What Parvi reads of Tiled's JSON format, old and new. TMX is brought into the same form first. */

/** XML has only text, and old JSON has some numbers as text too. */
const fromText = (value: unknown): unknown =>
  typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value)) ? Number(value) : value;
const coordinate = z.preprocess(fromText, number({ min: -1e9, max: 1e9 }));
const size = z.preprocess(fromText, number({ min: 0, max: 1e9 }));
const whole = z.preprocess(fromText, number({ integer: true }));
const count = z.preprocess(fromText, number({ min: 0, max: 2 ** 32 - 1, integer: true }));
const flag = z
  .unknown()
  .optional()
  .transform((value) => (value === undefined ? undefined : isTrue(value)));
const point = z.object({ x: coordinate.default(0), y: coordinate.default(0) });

export function isTrue(value: unknown): boolean {
  return /^(true|1|yes)$/i.test(String(value).trim());
}

/** Before Tiled 1.2 they are an object by name. Here each name is in lower case. */
const properties = z
  .union(
    [
      z.array(z.object({ name: z.string(), value: z.unknown().optional() })),
      z.record(z.string(), z.unknown()),
    ],
    { error: "must be a list of names and values" },
  )
  .nullish()
  .transform(
    (given) =>
      new Map(
        (Array.isArray(given)
          ? given.map(({ name, value }) => [name, value] as const)
          : Object.entries(given ?? {})
        ).map(([name, value]) => [name.trim().toLowerCase(), value]),
      ),
  );

/** Tiled 1.9 calls an object's `type` its `class`. */
const classed = { type: z.string().optional(), class: z.string().optional(), properties };

/** Nothing has a default here, since what is left out may come from a template. */
const objectSchema = z.object({
  ...classed,
  id: count.optional(),
  name: z.string().optional(),
  template: z.string().optional(),
  gid: count.optional(),
  x: coordinate.optional(),
  y: coordinate.optional(),
  width: size.optional(),
  height: size.optional(),
  rotation: coordinate.optional(),
  ellipse: flag,
  capsule: flag,
  point: flag,
  text: z.unknown().optional(),
  polygon: z.array(point).optional(),
  polyline: z.array(point).optional(),
});
export type TiledObject = z.infer<typeof objectSchema>;

const tile = z.object({
  ...classed,
  id: count,
  width: size.optional(),
  height: size.optional(),
  imagewidth: size.optional(),
  imageheight: size.optional(),
  objectgroup: z.object({ objects: z.array(objectSchema).default([]) }).nullish(),
});

/** Before Tiled 1.2, tiles are an object by id, and their properties are in another. */
function listTiles(value: unknown): unknown {
  if (!isRecord(value) || Array.isArray(value.tiles)) return value;
  const [tiles, ofTiles] = [value.tiles, value.tileproperties].map((each) => (isRecord(each) ? each : {}));
  const ids = Object.keys({ ...tiles, ...ofTiles });
  return { ...value, tiles: ids.map((id) => ({ properties: ofTiles[id], ...(tiles[id] as object), id })) };
}

export const tilesetSchema = z.preprocess(
  listTiles,
  z.object({
    tilewidth: size,
    tileheight: size,
    tileoffset: point.prefault({}),
    objectalignment: z.string().default("unspecified"),
    tilerendersize: z.string().default("tile"),
    fillmode: z.string().default("stretch"),
    tiles: z.array(tile),
  }),
);
export type Tileset = z.infer<typeof tilesetSchema>;

/** The rest of an embedded one is checked as a tileset. */
const tilesetReference = z.looseObject({ firstgid: count.default(1), source: z.string().optional() });
export type TilesetReference = z.infer<typeof tilesetReference>;

export const templateSchema = z.object({ object: objectSchema, tileset: tilesetReference.optional() });

const data = z.unknown().optional();
const chunk = z.object({ x: whole, y: whole, width: count, height: count, data });
export type Chunk = z.infer<typeof chunk>;

/** A group's `layers` are checked one by one. */
export const layerSchema = z.object({
  type: z.string(),
  class: z.string().optional(),
  name: z.string().default(""),
  properties,
  offsetx: coordinate.default(0),
  offsety: coordinate.default(0),
  x: coordinate.default(0),
  y: coordinate.default(0),
  width: count.optional(),
  height: count.optional(),
  encoding: z.string().optional(),
  compression: z.string().nullish(),
  data,
  chunks: z.array(chunk).optional(),
  objects: z.array(objectSchema).default([]),
  layers: z.array(z.unknown()).default([]),
});
export type TiledLayer = z.infer<typeof layerSchema>;

const side = z.preprocess(fromText, number({ positive: true }));
export const mapSchema = z.object({
  orientation: z.string().default("orthogonal"),
  infinite: flag,
  width: count,
  height: count,
  tilewidth: side,
  tileheight: side,
  tilesets: z.array(tilesetReference).default([]),
  layers: z.array(z.unknown()),
});
export type TiledMap = z.infer<typeof mapSchema>;

import { fromSource, overLimit, type Place, SceneError, show } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { validate } from "../../scenes/validation.ts";
import type * as v from "../../scenes/validator.ts";
import { contentsOf, findFile, type LevelFiles, MissingFileError, resolvePath } from "../files.ts";
import { MAX_TILES, MAX_TILES_IN_ALL } from "../level.ts";
import {
  type Chunk,
  layerSchema,
  mapSchema,
  type TiledLayer,
  type TiledMap,
  type TiledObject,
  type Tileset,
  type TilesetReference,
  templateSchema,
  tilesetSchema,
} from "./schema.ts";
import { classOf, type Tile, tileFinder } from "./tiles.ts";
import { parseTiled } from "./tmx.ts";
/** A map with its groups flattened, and its tilesets and templates looked up. */

export interface Layer extends TiledLayer {
  /** In lower case. It may be its group's. */
  readonly class: string;
  /** Its own name, after those of the groups that it is in. The offsets include theirs. */
  readonly names: readonly string[];
  readonly chunks: Chunk[];
  readonly objects: MapObject[];
}

export interface MapObject extends TiledObject {
  tile?: Tile;
}

export interface TiledDocument extends Omit<TiledMap, "layers"> {
  readonly layers: Layer[];
  tileOf(gid: number): Tile | undefined;
}

const SHAPE_KEYS = ["ellipse", "capsule", "point", "text", "polygon", "polyline"] as const;

export const CLASSES = ["door", "zone", "exit", "target"];

type Classed = { class: string; properties: TiledLayer["properties"] };

/** What has no class takes one of Parvi's from the layer or group that it is in, with the properties that it lacks. */
export function classed(own: Classed, around?: Classed): Pick<Classed, "class" | "properties"> {
  return own.class === "" && around && CLASSES.includes(around.class)
    ? { class: around.class, properties: new Map([...around.properties, ...own.properties]) }
    : { class: own.class, properties: own.properties };
}

export function openMap(contents: string | object, files: LevelFiles): TiledDocument {
  const map = validate<TiledMap>(mapSchema, parseTiled(contents, "map"));
  if (map.orientation !== "orthogonal")
    throw new SceneError(`its orientation is ${show(map.orientation)}, and Parvi reads only orthogonal maps`);

  const opened = new Map<string, unknown>();
  function open<Value>(path: string, what: "tileset" | "template", schema: v.Schema): Value {
    if (opened.has(what + path)) return opened.get(what + path) as Value;
    const file = findFile(files, path);
    if (file === undefined || file === null) throw new MissingFileError(path, what);
    opened.set(
      what + path,
      fromSource(path, () => validate(schema, parseTiled(contentsOf(file), what))),
    );
    return open(path, what, schema);
  }
  const fallback = validate<Tileset>(tilesetSchema, { tilewidth: map.tilewidth, tileheight: map.tileheight });
  const finderFor = (references: TilesetReference[], namedBy?: string): TiledDocument["tileOf"] =>
    tileFinder(
      references.map(({ firstgid, source, ...rest }, index) => ({
        firstgid,
        tileset: source
          ? open(resolvePath(source, namedBy), "tileset", tilesetSchema)
          : validate(tilesetSchema, { ...fallback, tiles: undefined, ...rest }, ["tilesets", index]),
      })),
      fallback,
    );
  const tileOf = finderFor(map.tilesets);

  const finders = new Map<string, TiledDocument["tileOf"]>();
  function complete(object: TiledObject): MapObject {
    const tile = tileOf(object.gid ?? 0);
    if (!object.template) return { ...object, tile };
    const path = resolvePath(object.template);
    const template = open<v.Infer<typeof templateSchema>>(path, "template", templateSchema);
    if (!finders.has(path)) finders.set(path, finderFor(template.tileset ? [template.tileset] : [], path));
    const inherited = { ...template.object, x: 0, y: 0 };
    if (SHAPE_KEYS.some((key) => object[key])) for (const key of SHAPE_KEYS) inherited[key] = undefined;
    return {
      ...inherited,
      ...Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)),
      class: classOf(object) || classOf(inherited),
      properties: new Map([...inherited.properties, ...object.properties]),
      tile: tile ?? finders.get(path)?.(inherited.gid ?? 0),
    };
  }

  function flatten(list: unknown[], place: Place, parent?: Layer): Layer[] {
    if (place.length > 2 * LIMITS.nesting)
      throw new SceneError(`its groups are nested deeper than the limit of ${LIMITS.nesting}`);
    return list.flatMap((value, index) => {
      const given = validate<TiledLayer>(layerSchema, value, [...place, index]);
      const { x, y, width = map.width, height = map.height, data } = given;
      const isEmpty = given.type !== "tilelayer" || (map.infinite && String(data ?? "").trim() === "");
      const layer: Layer = {
        ...given,
        ...classed({ ...given, class: classOf({ class: given.class }) }, parent),
        names: [...(parent?.names ?? []), given.name],
        offsetx: given.offsetx + (parent?.offsetx ?? 0),
        offsety: given.offsety + (parent?.offsety ?? 0),
        chunks:
          given.chunks ?? (isEmpty ? [] : [{ x: Math.round(x), y: Math.round(y), width, height, data }]),
        objects: given.objects.map(complete),
      };
      return [layer, ...flatten(given.layers, [...place, index, "layers"], layer)];
    });
  }
  const layers = flatten(map.layers, ["layers"]);
  const sizes = layers.flatMap(({ chunks }) => chunks.map(({ width, height }) => width * height));
  if (sizes.some((size) => size > MAX_TILES)) throw overLimit("tiles in a layer", MAX_TILES);
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_TILES_IN_ALL)
    throw overLimit("tiles in all the layers", MAX_TILES_IN_ALL);
  return { ...map, layers, tileOf };
}

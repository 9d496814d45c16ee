import type { TiledObject, Tileset } from "./schema.ts";
import { placementOf, rectangle, type Shape, shapeOf, type Transform, transformed } from "./shapes.ts";

/** What a tile's number stands for: its tileset's tile, flipped. */

const FLIPPED_ACROSS = 0x80000000;
const FLIPPED_DOWN = 0x40000000;
const SWAPPED = 0x20000000;
const NUMBER = 0x0fffffff;

export interface Tile {
  readonly tileset: Tileset;
  /** In lower case. */
  readonly class: string;
  readonly properties: ReadonlyMap<string, unknown>;
  /** As it is flipped: its size, and its collision shapes from its top left corner. */
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

export function classOf(thing: { class?: string; type?: string }): string {
  return (thing.class || thing.type || "").trim().toLowerCase();
}

/** Gives the tile for a number, or undefined for an empty cell. `fallback` stands in where the map has no tileset for it. */
export function tileFinder(
  tilesets: { firstgid: number; tileset: Tileset }[],
  fallback: Tileset,
): (gid: number) => Tile | undefined {
  const known = new Map<number, Tile>();
  const sorted = tilesets
    .map((each) => ({ ...each, byId: new Map(each.tileset.tiles.map((tile) => [tile.id, tile])) }))
    .sort((first, second) => second.firstgid - first.firstgid);
  function describe(gid: number): Tile {
    const {
      firstgid = 0,
      tileset = fallback,
      byId,
    } = sorted.find((each) => each.firstgid <= (gid & NUMBER)) ?? {};
    const tile = byId?.get((gid & NUMBER) - firstgid);
    const size = [
      tile?.width || tile?.imagewidth || tileset.tilewidth,
      tile?.height || tile?.imageheight || tileset.tileheight,
    ];
    const [width, height] = gid & SWAPPED ? size.reverse() : size;
    const flip: Transform = (x, y) => {
      const [across, down] = gid & SWAPPED ? [y, x] : [x, y];
      return [gid & FLIPPED_ACROSS ? width - across : across, gid & FLIPPED_DOWN ? height - down : down];
    };
    const shapes = (tile?.objectgroup?.objects ?? []).flatMap((object) => {
      const shape = shapeOf(object);
      return shape ? transformed(transformed(shape, placementOf(object)), flip) : [];
    });
    return {
      tileset,
      class: classOf(tile ?? {}),
      properties: tile?.properties ?? new Map(),
      width,
      height,
      shapes,
    };
  }
  return (gid) => {
    if ((gid & NUMBER) === 0) return undefined;
    if (!known.has(gid)) known.set(gid, describe(gid));
    return known.get(gid);
  };
}

/** A tile's shapes, or else all of it, drawn into a box of some size whose top left corner is the origin. */
export function shapesInBox(
  { tileset, width, height, shapes }: Tile,
  boxWidth: number,
  boxHeight: number,
): Shape[] {
  const stretch = [boxWidth / width || 0, boxHeight / height || 0];
  const [scaleX, scaleY] =
    tileset.fillmode === "preserve-aspect-fit" ? stretch.map(() => Math.min(...stretch)) : stretch;
  const { x: offsetX, y: offsetY } = tileset.tileoffset;
  const fit: Transform = (x, y) => [
    (x + offsetX - width / 2) * scaleX + boxWidth / 2,
    (y + offsetY - height / 2) * scaleY + boxHeight / 2,
  ];
  return (shapes.length > 0 ? shapes : [rectangle(width, height)]).map((shape) => transformed(shape, fit));
}

/** The shapes of a tile object, from its x and y, which are at its bottom left unless its tileset says otherwise. */
export function shapesOfTileObject(tile: Tile, object: TiledObject): Shape[] {
  const [width, height] = [object.width || tile.width, object.height || tile.height];
  const anchor = tile.tileset.objectalignment.replace("unspecified", "bottomleft");
  const left = anchor.endsWith("left") ? 0 : anchor.endsWith("right") ? width : width / 2;
  const top = anchor.startsWith("top") ? 0 : anchor.startsWith("bottom") ? height : height / 2;
  return shapesInBox(tile, width, height).map((shape) => transformed(shape, (x, y) => [x - left, y - top]));
}

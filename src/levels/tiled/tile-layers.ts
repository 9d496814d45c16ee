import { mapPoints, type Rings } from "../../components/polygon.ts";
import { fromSource, overLimit, show } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import type { Point } from "../../math/plane.ts";
import { signedArea } from "../../math/polygon.ts";
import type { Region } from "../../settings/settings.ts";
import { ringsOf, subtract } from "../clipping.ts";
import { MAX_TILES_IN_ALL } from "../level.ts";
import { type TileGrid, traceOutlines } from "../outlines.ts";
import type { Layer, TiledDocument } from "./document.ts";
import type { Chunk } from "./schema.ts";
import { polygonsOf, SCALE, type Shape, transformed } from "./shapes.ts";
import { decodeTiles } from "./tile-data.ts";
import { shapesInBox, type Tile } from "./tiles.ts";

/** The solid parts of tile layers, merged. */

/** A chunk with its numbers decoded. */
export interface Patch extends Chunk {
  layer: Layer;
  gids: Uint32Array;
}

export function decodePatches({ layers }: TiledDocument): Patch[] {
  return layers.flatMap((layer) =>
    layer.chunks.map((chunk) => ({
      ...chunk,
      layer,
      gids: fromSource(`layer ${show(layer.name)}`, () => decodeTiles(chunk, layer)),
    })),
  );
}

export function forEachTile(
  { x, y, width, gids }: Patch,
  visit: (gid: number, column: number, row: number) => void,
): void {
  for (let index = 0; index < gids.length; index++)
    if (gids[index] !== 0) visit(gids[index], x + (index % width), y + Math.floor(index / width));
}

/** `cells` is the part of the grid that holds tiles. Areas come back as polygons, and circles and lines as they are. */
export function mergeTiles(
  map: TiledDocument,
  patches: Patch[],
  cells: Region,
  counts: (tile: Tile, layer: Layer) => boolean,
): { polygons: Rings[]; others: Shape[] } {
  const { tilewidth, tileheight } = map;
  /** By the layers' offset: the tiles that fill just their cells. */
  const grids = new Map<string, TileGrid & Point>();
  const areas: Rings[] = [];
  const others: Shape[] = [];
  let corners = 0;
  for (const patch of patches) {
    const { offsetx, offsety } = patch.layer;
    const key = `${offsetx} ${offsety}`;
    let grid = grids.get(key);
    /** By number. Null: it fills its cell. */
    const known = new Map<number, Shape[] | null>();
    forEachTile(patch, (gid, column, row) => {
      let shapes = known.get(gid);
      if (shapes === undefined) {
        const tile = map.tileOf(gid);
        shapes = tile && counts(tile, patch.layer) ? shapesInCell(map, tile) : [];
        known.set(gid, shapes);
      }
      if (!shapes) {
        if (!grid && (grids.size + 1) * cells.width * cells.height > MAX_TILES_IN_ALL)
          throw overLimit("tiles in all the layers", MAX_TILES_IN_ALL);
        grid ??= {
          x: offsetx,
          y: offsety,
          columns: cells.width,
          rows: cells.height,
          cells: new Uint8Array(cells.width * cells.height),
        };
        grid.cells[(row - cells.y) * cells.width + column - cells.x] = 1;
        return;
      }
      for (const shape of shapes) {
        corners += shape.points.length;
        if (corners > LIMITS.polygonPoints)
          throw overLimit("corners of tiles' collision shapes", LIMITS.polygonPoints);
        const placed = transformed(shape, (x, y) => [
          x + offsetx + column * tilewidth,
          y + offsety + row * tileheight,
        ]);
        if (placed.kind === "area") areas.push({ points: placed.points });
        else others.push(placed);
      }
    });
    if (grid) grids.set(key, grid);
  }
  const outlines = [...grids.values()].flatMap((grid) =>
    traceOutlines(grid).map((polygon) =>
      mapPoints(polygon, (x, y) => [grid.x + (cells.x + x) * tilewidth, grid.y + (cells.y + y) * tileheight]),
    ),
  );
  const isMerged = areas.length === 0 && grids.size <= 1;
  return { polygons: isMerged ? outlines : subtract(ringsOf([...outlines, ...areas]), [], SCALE), others };
}

/** From the cell's top left corner, or null if they fill just the cell. A larger tile stands on the cell's bottom left. */
function shapesInCell({ tilewidth, tileheight }: TiledDocument, tile: Tile): Shape[] | null {
  const [width, height] =
    tile.tileset.tilerendersize === "grid" ? [tilewidth, tileheight] : [tile.width, tile.height];
  const shapes = shapesInBox(tile, width, height).map((shape) =>
    transformed(shape, (x, y) => [x, y + tileheight - height]),
  );
  const [{ kind, points }] = shapes;
  const isOnCorners = points.every(([x, y]) => (x === 0 || x === tilewidth) && (y === 0 || y === tileheight));
  if (
    shapes.length === 1 &&
    kind === "area" &&
    isOnCorners &&
    Math.abs(signedArea(points)) === tilewidth * tileheight
  )
    return null;
  // So that the merging finds each of them wound one way.
  return shapes.flatMap((shape) =>
    shape.kind === "area"
      ? polygonsOf(shape).map((each): Shape => ({ kind: "area", points: each.points }))
      : shape,
  );
}

import { mapPoints } from "../components/polygon.ts";
import { overLimit, SceneError, show } from "../ecs/errors.ts";
import { checkKeys } from "../scenes/check-scene.ts";
import { number, validate } from "../scenes/validation.ts";
import { checkLevel, type Level, MAX_TILES } from "./level.ts";
import { traceOutlines } from "./outlines.ts";

export interface TileOptions<Tile> {
  /** The side of a tile. Default: 32. */
  tileSize?: number;
  /** Default: true, a number above 0, or any character but a dot, a space or 0. */
  solid?: (tile: Tile, column: number, row: number) => boolean;
}

function isSolidByDefault(tile: unknown): boolean {
  return typeof tile === "string" ? !". 0".includes(tile) : Number(tile) > 0;
}

/** A level from the rows of a grid, top first. Each is a string or a list. */
export function fromTiles<Tile>(rows: readonly ArrayLike<Tile>[], options: TileOptions<Tile> = {}): Level {
  checkKeys(options, ["tileSize", "solid"]);
  const { tileSize = 32, solid = isSolidByDefault } = options;
  validate(number({ positive: true }), tileSize, ["tileSize"]);
  if (typeof solid !== "function")
    throw new SceneError(`must be a function of a tile, not ${show(solid)}`, ["solid"]);
  const columns = Array.isArray(rows) && rows[0]?.length;
  if (!columns) throw new SceneError("a grid is a list of rows, each a string or a list of tiles");
  if (columns * rows.length > MAX_TILES) throw overLimit("tiles", MAX_TILES);
  const cells = new Uint8Array(columns * rows.length);
  for (const [y, row] of rows.entries()) {
    if (row?.length !== columns)
      throw new SceneError(`row ${y} has ${row?.length ?? "no"} tiles, and row 0 has ${columns}`);
    for (let x = 0; x < columns; x++) cells[y * columns + x] = solid(row[x], x, y) ? 1 : 0;
  }
  const outlines = traceOutlines({ columns, rows: rows.length, cells });
  return checkLevel({
    world: { width: columns * tileSize, height: rows.length * tileSize, border: "bounce" },
    obstacles: outlines.map((polygon) => mapPoints(polygon, (x, y) => [x * tileSize, y * tileSize])),
    zones: [],
    targets: [],
  });
}

/** `parvi/levels`: maps and floor plans as scene data. Nothing here fetches anything. */

export { type LevelFile, type LevelFiles, MissingFileError } from "./files.ts";
export { fromTiles, type TileOptions } from "./from-tiles.ts";
export type { Level } from "./level.ts";
export { type LevelOptions, readLevel } from "./read-level.ts";

import { SceneError, sourceOf } from "../ecs/errors.ts";
import { checkKeys } from "../scenes/check-scene.ts";
import { contentsOf, type LevelFile, type LevelFiles, MissingFileError } from "./files.ts";
import { type Level, NothingSolidError } from "./level.ts";
import { readTiled } from "./tiled/index.ts";
import { readWkt, WKT_START } from "./wkt.ts";

export interface LevelOptions {
  /** What errors call the file. */
  name?: string;
  /** The layers of a Tiled map that are solid, in place of those with the usual names. */
  solid?: string | readonly string[];
  /** The tilesets and templates that a Tiled map names. */
  files?: LevelFiles;
}

/** Reads a Tiled map, as TMX or JSON, or a floor plan as WKT. Throws a `SceneError` for a bad one. */
export function readLevel(file: LevelFile, options: LevelOptions = {}): Level {
  checkKeys(options, ["name", "solid", "files"]);
  const { name, files = {} } = options;
  const solid = options.solid === undefined ? undefined : [options.solid].flat().map(String);
  try {
    const contents = contentsOf(file);
    if (typeof contents !== "string" || /^\s*(<|\{|\/[/*][^{(]*\{)/.test(contents))
      return readTiled(contents, files, solid);
    if (contents.trim() === "") throw new SceneError("is empty");
    if (!WKT_START.test(contents))
      throw new SceneError(
        "is not a level. Parvi reads Tiled's TMX and JSON, and WKT. Give the file's contents, not its name.",
      );
    if (solid) throw new SceneError("is a floor plan, which has no layers to name as solid");
    return readWkt(contents);
  } catch (error) {
    if (error instanceof MissingFileError) throw new MissingFileError(error.file, error.what, name);
    if (error instanceof NothingSolidError) throw new NothingSolidError(error.reason, error.layers, name);
    throw name === undefined ? error : sourceOf(error, name);
  }
}

import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { unlessThrown } from "../ecs/errors.ts";
import { baseName } from "../levels/files.ts";
import type { Level } from "../levels/level.ts";
import { readLevel } from "../levels/read-level.ts";
import { readInput } from "./files.ts";

/** `--level`. A map's tilesets and templates are looked for where it says, and then beside it. */

export interface LevelChoice {
  level?: string;
  solid?: string[];
}

export function addLevelOptions(command: Command): void {
  command
    .option("--level <FILE>", "take the world and the obstacles from a Tiled map or a WKT floor plan")
    .option(
      "--solid <LAYER>",
      "a layer of the map that is solid (repeatable)",
      (name, earlier: string[] = []) => [...earlier, name],
    );
}

/** The files that it reads are added to `inputs`. */
export function loadLevel(file: string, solid?: string[], inputs: string[] = []): Level {
  const files = (path: string): Uint8Array | undefined => {
    // Opening a share would reach out to the network.
    const isRemote = /^(\/\/|[a-z][\w+.-]+:)/i.test(path);
    const places = [...(isRemote ? [] : [resolve(dirname(file), path)]), join(dirname(file), baseName(path))];
    const found = places.find((place) => unlessThrown(() => statSync(place).isFile()));
    if (found) inputs.push(found);
    return found === undefined ? undefined : readInput(found);
  };
  inputs.push(file);
  return readLevel(readInput(file), { name: file, solid, files });
}

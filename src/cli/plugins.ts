/** The `--plugin` option. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { Option } from "commander";
import { SceneError } from "../ecs/scene-error.ts";
import { library } from "../simulation/create.ts";
import { loadPlugin } from "../simulation/load-plugins.ts";
import { readInput } from "./files.ts";

export interface PluginOptions {
  plugin?: string[];
}

export const pluginOption = (): Option =>
  new Option(
    "--plugin <FILE>",
    "load a module that defines components, systems or behaviors (repeatable)",
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);

/** Returns their absolute paths. */
export async function loadPluginFiles({ plugin: files = [] }: PluginOptions): Promise<string[]> {
  for (const file of files) {
    // A file that cannot be read is reported as any other input is.
    readInput(file);
    await loadPlugin(resolve(file), library, file).catch((error: SceneError) => {
      throw error.cause instanceof SyntaxError ? withLine(error, file) : error;
    });
  }
  return [...new Set(files.map((file) => resolve(file)))];
}

/** Node tells a program of a syntax error but not where it is, which only its own check prints. */
function withLine(error: SceneError, file: string): SceneError {
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "--check"], {
    input: readInput(file),
    encoding: "utf8",
  });
  const line = /^\[stdin\]:(\d+)/m.exec(stderr ?? "")?.[1];
  return line ? new SceneError(error.reason, [], `plugin ${file}, line ${line}`) : error;
}

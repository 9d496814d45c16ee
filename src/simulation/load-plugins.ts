/** Plugins: ES modules that define behaviors, components and systems. Only the program names them, never a scene. */

import { SceneError, show } from "../ecs/errors.ts";
import { program } from "../systems/schedule.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { credit, type Plugin } from "./plugin-origins.ts";
import { absoluteUrl } from "./threads/platform.ts";

/** By URL, from its first import, which is the only one that reads it. */
const fingerprints = new Map<string, string | undefined>();
/** By default export, so that a module runs once however its address is spelled. A failure is kept too. */
const runs = new WeakMap<object, Promise<unknown>>();
/** Modules are imported one at a time, so that what each defines as it loads can be told apart. */
let importing: Promise<unknown> = Promise.resolve();

/** In order, so that one can build on another. */
export async function loadPlugins(plugins: unknown, library: object): Promise<void> {
  if (!Array.isArray(plugins))
    throw new SceneError(`plugins must be a list of paths or URLs, not ${show(plugins)}`);
  for (const [index, plugin] of plugins.entries())
    if (!(plugin instanceof URL) && (typeof plugin !== "string" || plugin === ""))
      throw new SceneError(`must be a path or a URL, not ${show(plugin)}`, ["plugins", index]);
  for (const plugin of plugins) await loadPlugin(plugin, library);
}

/** `name` is what errors call it. */
export async function loadPlugin(
  address: string | URL,
  library: object,
  name = String(address).replace(/^(data:.{40}).+/s, "$1…"),
  isEditable = false,
): Promise<void> {
  let url = "";
  try {
    url = await absoluteUrl(address);
    const plugin: Plugin = { url, isEditable };
    const imported = importing.then(async () => {
      const text = await fingerprintOf(url);
      const before = program.registry;
      const module = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
      credit(plugin, before, false);
      // A file that changed meanwhile may have been loaded in either form.
      if (!fingerprints.has(url))
        fingerprints.set(url, text === (await fingerprintOf(url)) ? text : undefined);
      plugin.fingerprint = fingerprints.get(url);
      return module;
    });
    importing = imported.catch(() => {});
    const { default: start }: { default?: unknown } = await imported;
    if (start === undefined) return;
    if (typeof start !== "function")
      throw new Error(`its default export must be a function that takes the library, not ${show(start)}`);
    if (!runs.has(start)) runs.set(start, (async () => start(crediting(library, plugin)))());
    await runs.get(start);
  } catch (error) {
    throw Object.assign(blame(error, name, url), { cause: error });
  }
}

/** The library, with each definition put down to a plugin as it is made: others may define while a plugin waits. */
function crediting(library: object, plugin: Plugin): object {
  const around = (define: (definition: unknown) => unknown) => (definition: unknown) => {
    const before = program.registry;
    const result = define(definition);
    credit(plugin, before, true);
    return result;
  };
  return Object.fromEntries(
    Object.entries(library).map(([key, value]) => [key, key.startsWith("define") ? around(value) : value]),
  );
}

function blame(error: unknown, name: string, url: string): SceneError {
  if (!(error instanceof Error)) return new SceneError(String(error), [], `plugin ${name}`);
  const line = url && /^\d+/.exec(error.stack?.split(`${url}:`)[1] ?? "")?.[0];
  return new SceneError(reasonFor(error, url), [], `plugin ${name}${line ? `, line ${line}` : ""}`);
}

/** Node's own words for a missing module name Parvi's files, which would send the user to the wrong place. */
function reasonFor(error: Error & { code?: string; url?: string }, url: string): string {
  if (error instanceof SyntaxError) return `syntax error: ${error.message}`;
  if (String(error.url) === url)
    return error.code === "ERR_UNSUPPORTED_DIR_IMPORT" ? "is a folder, not a file" : "there is no such file";
  return error.code === "ERR_MODULE_NOT_FOUND" && error.message.includes("package 'parvi'")
    ? 'it imports "parvi", which is not installed beside it. Export a default function, which is given the library.'
    : error.message;
}

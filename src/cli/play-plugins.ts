/** What `parvi play --plugin` serves beside the page. src/ui/files/plugins.ts is the other end. */

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, extname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { unlessThrown } from "../ecs/errors.ts";
import { library } from "../simulation/create.ts";
import { importsOf } from "../simulation/fingerprint.ts";

export interface Resource {
  type: string;
  /** Undefined while the file is missing. */
  read(): string | Uint8Array | undefined;
}

/** The page, told that there are plugins, and with "parvi" standing for its own library. */
function pageWithPlugins(folder: string): string {
  const shim = `export const { ${Object.keys(library)} } = globalThis[Symbol.for("parvi.library")];`;
  const imports = { parvi: `data:text/javascript,${encodeURIComponent(shim)}` };
  return readFileSync(join(folder, "index.html"), "utf8").replace(
    "<title>",
    `<meta name="parvi-plugins" /><script type="importmap">${JSON.stringify({ imports })}</script><title>`,
  );
}

const TYPES = new Map([
  [".js", "text/javascript"],
  [".mjs", "text/javascript"],
  [".json", "application/json"],
]);

/** Files are read by name at each request, so it does not matter how an editor saves them. */
function contentOf(path: string): Buffer | undefined {
  return unlessThrown(() => readFileSync(path));
}

/** The plugins and the modules that they import by relative address, each with its path from the folder that holds them all. */
function listModules(plugins: readonly string[]): Map<string, string> {
  const paths = new Set(plugins);
  for (const path of paths)
    for (const url of importsOf(`${contentOf(path) ?? ""}`, pathToFileURL(path).href)) {
      const imported = unlessThrown(() => fileURLToPath(url));
      if (imported && TYPES.has(extname(imported))) paths.add(imported);
    }
  let root = dirname(plugins[0]);
  while (root !== dirname(root) && [...paths].some((path) => relative(root, path).startsWith(`..${sep}`)))
    root = dirname(root);
  return new Map([...paths].map((path) => [path, `0/${relative(root, path).split(sep).join("/")}`]));
}

/** Returns the function that finds what is at a URL's path. No part of a request ever becomes a file's name. */
export function pluginResources(
  plugins: string[],
  pageFolder: string,
): (path: string) => Resource | undefined {
  if (plugins.length === 0) return () => undefined;
  const list = (): string => {
    const modules = listModules(plugins);
    const hash = createHash("sha256");
    for (const path of modules.keys()) hash.update(contentOf(path) ?? "missing").update("\0");
    return JSON.stringify({ version: hash.digest("hex"), files: plugins.map((path) => modules.get(path)) });
  };
  return (path) => {
    if (path === "/" || path === "/index.html")
      return { type: "text/html; charset=utf-8", read: () => pageWithPlugins(pageFolder) };
    if (path === "/plugins.json") return { type: "application/json", read: list };
    // The number is the page's count of loads, since a browser runs each address only once.
    const asked = unlessThrown(() => decodeURIComponent(/^\/plugins\/\d+\/(.+)$/.exec(path)?.[1] ?? ""));
    const file = asked && [...listModules(plugins)].find(([, address]) => address === asked)?.[0];
    return file
      ? {
          type: `${TYPES.get(extname(file)) ?? "text/javascript"}; charset=utf-8`,
          read: () => contentOf(file),
        }
      : undefined;
  };
}

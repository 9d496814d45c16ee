/** What `parvi play --plugin` serves beside the page. src/ui/files/plugins.ts is the other end. */

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unlessThrown } from "../ecs/errors.ts";
import { library } from "../simulation/create.ts";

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

/** Returns the function that finds what is at a URL's path. No part of a request ever becomes a file's name. */
export function pluginResources(paths: string[], pageFolder: string): (path: string) => Resource | undefined {
  if (paths.length === 0) return () => undefined;
  // Files that lie side by side still do, so one may import another.
  const folders = paths.map(dirname);
  const files = paths.map((path) => `${folders.indexOf(dirname(path))}/${basename(path)}`);
  // Files are read by name at each request, so it does not matter how an editor saves them.
  const contentOf = (path: string): Uint8Array | undefined => unlessThrown(() => readFileSync(path));
  const list = (): string => {
    const hash = createHash("sha256");
    for (const path of paths) hash.update(contentOf(path) ?? "missing").update("\0");
    return JSON.stringify({ version: hash.digest("hex"), files });
  };
  return (path) => {
    if (path === "/" || path === "/index.html")
      return { type: "text/html; charset=utf-8", read: () => pageWithPlugins(pageFolder) };
    if (path === "/plugins.json") return { type: "application/json", read: list };
    // The number is the page's count of loads, since a browser runs each address only once.
    const asked = /^\/plugins\/\d+\/(.+)$/.exec(path)?.[1] ?? "";
    const index = files.indexOf(unlessThrown(() => decodeURIComponent(asked)) ?? "");
    if (index < 0) return undefined;
    return { type: "text/javascript; charset=utf-8", read: () => contentOf(paths[index]) };
  };
}

import { importFromNode, isNode } from "./threads/platform.ts";

/** The relative addresses that a module's text imports. Finding one too many does no harm. */
const IMPORTS = /(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;

async function readText(url: string): Promise<string | undefined> {
  if (isNode)
    return (await importFromNode<typeof import("node:fs")>("node:fs")).promises.readFile(
      new URL(url),
      "utf8",
    );
  const response = await fetch(url);
  return response.ok ? response.text() : undefined;
}

export function importsOf(text: string, url: string): string[] {
  return Array.from(text.matchAll(IMPORTS), ([, relative]) => new URL(relative, url).href);
}

/**
 * The text of a module and of the files that it imports by relative address. A worker that finds another text must
 * not run its copy. Undefined if the module cannot be read.
 */
export async function fingerprintOf(url: string): Promise<string | undefined> {
  if (/^(data|blob):/.test(url)) return "";
  const addresses = new Set([url]);
  const texts: (string | undefined)[] = [];
  for (const address of addresses) {
    const text = await readText(address).catch(() => undefined);
    texts.push(text);
    for (const imported of importsOf(text ?? "", address)) addresses.add(imported);
  }
  return texts[0] === undefined ? undefined : JSON.stringify(texts);
}

import { SceneError } from "../ecs/errors.ts";
import { decodeText } from "../scenes/text.ts";

/** The other files that a map names. */

/** Text, bytes, or JSON that is already parsed. */
export type LevelFile = string | Uint8Array | ArrayBuffer | object;

/** By the path from the map's folder, or just by the file's name. */
export type LevelFiles = Readonly<Record<string, LevelFile>> | ((path: string) => LevelFile | undefined);

export class MissingFileError extends SceneError {
  constructor(
    /** The path from the map's folder. */ readonly file: string,
    readonly what: "tileset" | "template",
    source?: string,
  ) {
    super(`it needs the ${what} ${JSON.stringify(file)}, which is missing`, [], source);
  }
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The path of a file that another names. */
export function resolvePath(source: string, namedBy = ""): string {
  const path = source.replaceAll("\\", "/");
  if (/^(\/|[a-z][\w+.-]*:)/i.test(path)) return path;
  const parts: string[] = [];
  for (const part of [...namedBy.split("/").slice(0, -1), ...path.split("/")]) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export function findFile(files: LevelFiles, path: string): LevelFile | undefined {
  if (typeof files === "function") return files(path);
  const names = Object.keys(files);
  const isNamed = (name: string): boolean =>
    baseName(resolvePath(name)).toLowerCase() === baseName(path).toLowerCase();
  const found = names.find((name) => resolvePath(name) === path) ?? names.find(isNamed);
  return found === undefined ? undefined : files[found];
}

/** Text for text or bytes. Anything else is taken to be parsed already. */
export function contentsOf(file: LevelFile): string | object {
  if (typeof file === "string") return file.replace(/^\uFEFF/, "");
  if (file instanceof ArrayBuffer) return contentsOf(new Uint8Array(file));
  if (!ArrayBuffer.isView(file)) return file;
  const bytes = new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  const isWestern = /^<\?xml[^>]*encoding=.(iso-8859-1|windows-1252)/i.test(
    String.fromCharCode(...bytes.subarray(0, 80)),
  );
  return decodeText(bytes, isWestern || !bytes.some((byte) => byte === 0x3c || byte === 0x7b));
}

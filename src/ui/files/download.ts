/** Handing files to the user and taking them from the user. */

import { fromSource } from "../../ecs/errors.ts";
import { checkFileSize } from "../../scenes/text.ts";
import { element } from "../dom.ts";

export function download(parts: Iterable<BlobPart>, name: string): void {
  const href = URL.createObjectURL(new Blob([...parts]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The scene's name, as far as it is safe in a file's. */
export function fileName({ settings }: { settings: { name: string } }, ending: string): string {
  const stem = settings.name
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join("-")
    .slice(0, 60);
  return `${stem ?? "scene"}${ending}`;
}

export function chooseFiles(accept: string, use: (files: File[]) => void, multiple = true): void {
  const input = element("input", { type: "file", accept, multiple });
  input.onchange = () => input.files?.length && use([...input.files]);
  input.click();
}

export function chooseFile(accept: string, use: (file: File) => void): void {
  chooseFiles(accept, ([file]) => use(file), false);
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  fromSource(file.name, () => checkFileSize(file.size));
  return new Uint8Array(await file.arrayBuffer());
}

import type { PluginText } from "../../scenes/standalone.ts";

const MAX_TEXT_BYTES = 1e6;

export async function readPluginFile(file: File): Promise<PluginText> {
  if (file.size > MAX_TEXT_BYTES)
    throw new Error(`${file.name} is too large for the editor: the limit is 1 MB.`);
  return { name: file.name, text: (await file.text()).replaceAll(/\r\n?/g, "\n") };
}

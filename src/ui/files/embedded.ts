/** What an exported file holds. */

import type { Contents } from "../../scenes/standalone.ts";

export function embedded<Key extends keyof Contents>(key: Key, file = document): Contents[Key] {
  return JSON.parse(file.getElementById(`parvi-${key}`)?.textContent ?? "");
}

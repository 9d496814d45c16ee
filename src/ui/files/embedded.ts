/** What an exported file holds. */

import type { Contents } from "../../scenes/standalone.ts";

export function embedded<Key extends keyof Contents>(key: Key): Contents[Key] {
  return JSON.parse(document.getElementById(`parvi-${key}`)?.textContent ?? "");
}

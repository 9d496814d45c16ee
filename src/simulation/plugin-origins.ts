/** Which plugin each definition came from. Apart from the loading, which a program without plugins does not fetch. */

import { program } from "../systems/schedule.ts";
import type { Definition, Registry } from "../world/world.ts";

export interface Plugin {
  readonly url: string;
  /** Of the text that was loaded. Undefined if that is not known. */
  fingerprint?: string;
  /** Its definitions come to a running world, and leave it, only by an edit. */
  isEditable?: boolean;
}

const origins = new WeakMap<Definition, Plugin>();

/** The plugin that defined a behavior, component or system, if one did. */
export function pluginOf(definition: Definition): Plugin | undefined {
  return origins.get(definition);
}

export function isEditable(definition: Definition): boolean {
  return origins.get(definition)?.isEditable === true;
}

/** Puts all that has been defined since `before` down to a plugin. */
export function credit(plugin: Plugin, before: Registry, isCertain: boolean): void {
  for (const each of program.registry.definitions)
    if (!before.definitions.includes(each) && (isCertain || !origins.has(each))) origins.set(each, plugin);
}

import { keepingOnly } from "../../plugins/definitions.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import { library } from "../../simulation/create.ts";
import { loadPlugin } from "../../simulation/load-plugins.ts";
import { isEditable } from "../../simulation/plugin-origins.ts";
import { program } from "../../systems/schedule.ts";
import type { Registry } from "../../world/world.ts";
import type { Guard } from "./guard.ts";
import { guardedModule } from "./instrument.ts";

/** A text that has been loaded. */
export interface Code extends PluginText {
  readonly url: string;
  readonly guard: Guard;
  /** The program's definitions, with this text's in place of any other editable ones. */
  readonly registry: Registry;
}

/** Runs a text under guard. What it defines is only returned, and the program is left as it was. */
export async function compile({ name, text }: PluginText): Promise<Code> {
  const { url, guardUrl } = guardedModule(text, Object.keys(library));
  const { default: guard }: { default: Guard } = await import(/* @vite-ignore */ guardUrl);
  const before = program.registry;
  program.registry = keepingOnly(before, (each) => !isEditable(each));
  try {
    await loadPlugin(url, library, name, true);
    return { name, text, url, guard, registry: program.registry };
  } catch (error) {
    throw (error as Error).cause ?? error;
  } finally {
    program.registry = before;
  }
}

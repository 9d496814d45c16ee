/** How workers come to have users' code: each loads the same modules, and says which definitions it did not find. */

import { shipped } from "../../plugins/definitions.ts";
import * as library from "../../plugins/library.ts";
import { SHIPPED_REGISTRY } from "../../plugins/shipped/index.ts";
import { createRegistry, isBehavior, isSystem, program } from "../../systems/schedule.ts";
import { behavior } from "../../world/behavior.ts";
import type { Definition, Registry } from "../../world/world.ts";
import { loadPlugin } from "../load-plugins.ts";
import { type Plugin, pluginOf } from "../plugin-origins.ts";

/** Where one behavior or system comes from. With neither source, only the main thread has it. */
export interface Source {
  name: string;
  /** Undefined for a behavior. */
  after?: string;
  isShipped: boolean;
  plugin?: Plugin;
}

/** The behaviors come in the order of their bits. */
export function listSources({ definitions }: Registry): Source[] {
  const code = definitions.filter((each) => isBehavior(each) || isSystem(each));
  // A system may leave notes for a behavior in its module's variables, which a worker's copy would not have.
  const stateful = code
    .filter((each) => isSystem(each) && each.writes === "anything")
    .map((each) => pluginOf(each)?.url);
  return code.map((each) => ({
    name: each.name,
    after: isSystem(each) ? each.after : undefined,
    isShipped: shipped.has(each),
    plugin: stateful.includes(pluginOf(each)?.url) ? undefined : pluginOf(each),
  }));
}

/** In a worker: a registry laid out as the main thread's is, and the names of its systems that this cannot run. */
export async function loadRegistry(
  sources: readonly Source[],
): Promise<{ registry: Registry; missing: string[] }> {
  for (const url of new Set(sources.flatMap(({ plugin }) => plugin?.url ?? [])))
    await loadPlugin(url, library).catch(() => {});
  const standIns = new Set<Definition>();
  const definitions = sources.map(({ name, after, isShipped, plugin }): Definition => {
    const isFromPlugin = (each: Definition): boolean =>
      plugin?.fingerprint !== undefined &&
      pluginOf(each)?.url === plugin.url &&
      pluginOf(each)?.fingerprint === plugin.fingerprint;
    const candidates = isShipped
      ? SHIPPED_REGISTRY.definitions
      : program.registry.definitions.filter(isFromPlugin);
    const found = candidates.find((each) => each.name === name && isSystem(each) === (after !== undefined));
    if (found) return found;
    const standIn = after
      ? { name, after, summary: "", query: [], writes: [], passes: [] }
      : behavior({ name, summary: "", steer() {} });
    standIns.add(standIn);
    return standIn;
  });
  const registry = createRegistry(definitions);
  const missing = [...standIns].map((each) =>
    isBehavior(each) ? registry.switches[registry.behaviors.indexOf(each)] : each.name,
  );
  return { registry, missing };
}

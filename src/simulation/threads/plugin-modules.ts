/** How workers come to have users' behaviors: each loads the same modules, and says which behaviors it found there. */
import { customSystems } from "../../systems/schedule.ts";
import { behaviors, definitions } from "../../systems/steering/index.ts";
import type { Behavior } from "../../world/behavior.ts";
import * as library from "../own/library.ts";
import { isShipped } from "../own/names.ts";
import { loadPlugin, pluginOf } from "../own/plugins.ts";

/** Where one behavior comes from. With neither source, only the main thread has it. */
export interface Lesson {
  name: string;
  isShipped: boolean;
  plugin?: string;
  /** Its `steer` as text, which shows whether the plugin has changed since the main thread loaded it. */
  text?: string;
}

/** By bit. */
export function listLessons(): Lesson[] {
  // A system may leave notes for a behavior in its module's variables, which a worker's copy would not have.
  const withSystems = customSystems.map(pluginOf);
  return behaviors.map((behavior) => ({
    name: behavior.name,
    isShipped: isShipped(behavior),
    plugin: withSystems.includes(pluginOf(behavior)) ? undefined : pluginOf(behavior),
    text: behavior.text,
  }));
}

/** Makes this worker's list of behaviors match the main thread's. Returns the names of those that it cannot run. */
export async function learn(lessons: readonly Lesson[]): Promise<string[]> {
  const shipped = [...behaviors];
  for (const plugin of new Set(lessons.map((lesson) => lesson.plugin)))
    if (plugin) await loadPlugin(plugin, library).catch(() => {});
  const found = lessons.map(({ name, isShipped, plugin, text }) =>
    isShipped
      ? shipped.find((each) => each.name === name)
      : behaviors.find(
          (each) => plugin && pluginOf(each) === plugin && each.name === name && each.text === text,
        ),
  );
  const standIn = (name: string): Behavior => ({ name, summary: "", weight: 0, isCustom: true, steer() {} });
  behaviors.splice(0, behaviors.length, ...lessons.map(({ name }, bit) => found[bit] ?? standIn(name)));
  definitions.count++;
  return lessons.flatMap(({ name }, bit) => (found[bit] ? [] : [name]));
}

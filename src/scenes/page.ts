/** The names that a scene's `page` may use, some of which come from users' components. */

import { averagedFields, CUSTOM, customComponents, customName } from "../components/index.ts";
import type { Field } from "../ecs/component.ts";
import { PLUGIN_ADVICE, SceneError, unknownName } from "../ecs/errors.ts";
import { COLORINGS, FIGURES, type Presentation } from "../settings/settings.ts";
import type { Registry } from "../world/world.ts";

/** The fields of users' components by names such as "energy.level", and each tag's presence by the tag's name. */
export function colorableFields(registry: Registry): Map<string, Field> {
  const columns = customComponents(registry)
    .flatMap((each) => (each.fields.length > 0 ? each.fields : each.columns))
    // A tag may be called "speed", which is Parvi's own coloring first.
    .filter((field) => !COLORINGS.some((name) => name === customName(field)));
  return new Map(columns.map((field) => [customName(field), field]));
}

export function colorings(registry: Registry): string[] {
  return [...COLORINGS, ...colorableFields(registry).keys()];
}

/** Any state's or zone's name passes, so that removing one is never refused for the sake of a chart. */
export function checkPage(registry: Registry, { colorBy, chart }: Presentation): void {
  const check = (key: string, what: string, name: string, known: string[]): void => {
    if (known.includes(name)) return;
    const advice = name.includes(".") ? ` ${PLUGIN_ADVICE}` : "";
    throw new SceneError(unknownName(what, name, known) + advice, ["page", key]);
  };
  if (colorBy !== undefined) check("colorBy", "coloring", colorBy, colorings(registry));
  if (chart === undefined || /^(states|zones)\./.test(chart)) return;
  const averaged = customComponents(registry)
    .flatMap(averagedFields)
    .map((field) => CUSTOM + customName(field));
  check("chart", "figure", chart, [...FIGURES, ...averaged]);
}

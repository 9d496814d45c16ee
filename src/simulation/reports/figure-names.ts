/** Which figures of states and users' components a run will have, for tables whose header is written first. */

import { averagedFields, customComponents } from "../../components/index.ts";
import type { Component } from "../../ecs/component.ts";
import type { Context } from "../../scenes/check-entities.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { CheckedScene } from "../../scenes/scene.ts";
import { FIGURES, LEADING_FIGURES, type Species, ZONE_FIGURES } from "../../settings/settings.ts";
import { pluginOf } from "../plugin-origins.ts";
import { flatFigures, type Stats } from "./statistics.ts";

function namesFor(component: Component): string[] {
  return averagedFields(component).map((field) => `${component.name}.${field.name}`);
}

/** A user's system can spawn agents with a component that nobody has at the start. */
function mayAppear({ settings, registry }: Context): Component[] {
  const hasCustomSystems = registry.schedule.some(({ name, after }) => after && settings.systems?.[name]);
  return hasCustomSystems ? customComponents(registry).filter(pluginOf) : [];
}

/** All but the leading figures: those in any of the samples, and with a world, those that may yet come. */
export function trailingFigureNames(samples: readonly Stats[], world?: Context): string[] {
  const names = new Set<string>(FIGURES);
  for (const { species } of samples)
    for (const stats of Object.values(species)) for (const name of flatFigures(stats).keys()) names.add(name);
  for (const name of world ? mayAppear(world).flatMap(namesFor) : []) names.add(name);
  for (const name of LEADING_FIGURES) names.delete(name);
  return inColumnOrder([...names]);
}

/** Programs read columns by their places, so newer kinds come last: the zones', and then `nearestMean`. */
export function inColumnOrder<Column>(
  columns: Column[],
  nameOf: (column: Column) => string = String,
): Column[] {
  const rank = (column: Column): number =>
    nameOf(column) === "nearestMean" ? 2 : Number(nameOf(column).startsWith("zones."));
  return columns.toSorted((first, second) => rank(first) - rank(second));
}

export type SceneOutline = Pick<CheckedScene, "settings" | "registry" | "agents" | "zones">;

/** The same for each species of a scene that has not been started. */
export function customFigureNamesBySpecies(scene: SceneOutline): Map<string, string[]> {
  const { settings, registry, agents } = scene;
  const only = settings.species[0].name;
  const ofStates = ({ states = {} }: Species): string[] => Object.keys(states).map((key) => `states.${key}`);
  const names = new Map(settings.species.map((species) => [species.name, ofStates(species)]));
  for (const component of customComponents(registry)) {
    const isIn = (entry: object): boolean => Boolean(valueAt(entry, component.presence?.place ?? []));
    const holders = new Set([
      ...settings.species.filter(isIn).map(({ name }) => name),
      ...agents.filter(isIn).map(({ species = only }) => species),
    ]);
    const isForAll = holders.size === 0 && mayAppear(scene).includes(component);
    for (const [species, list] of names)
      if (isForAll || holders.has(species)) list.push(...namesFor(component));
  }
  for (const { name = "zone", species } of scene.zones)
    for (const [each, list] of names)
      if (species?.includes(each) ?? true)
        list.push(...ZONE_FIGURES.map((figure) => `zones.${name}.${figure}`));
  return names;
}

import { namesOf } from "../../ecs/parameters.ts";
import { ZONE_FIGURES } from "../../settings/settings.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import type { SpeciesStats, Stats } from "../../simulation/reports/statistics.ts";
import type { MainWorld } from "../../world/world.ts";

/** Finds what has been renamed, by an edit, an undo or a move along the timeline, so that past figures can follow. */

export interface Names {
  species: string[];
  /** By the species' place. */
  states: string[][];
  zones: string[];
}

export function namesIn(world: MainWorld): Names {
  const { species } = world.settings;
  return {
    species: namesOf(species),
    states: species.map(({ states }) => Object.keys(states ?? {})),
    zones: [...new Set(entriesOf(world, "zones").map(({ name }) => name ?? ""))],
  };
}

/** From old names to new. A name that is gone, with a new one in its very place, was renamed. */
function renamesBetween(before: readonly string[] = [], after: readonly string[] = []): Map<string, string> {
  const pairs = before.slice(0, after.length).map((name, index) => [name, after[index]] as const);
  return new Map(pairs.filter(([from, to]) => !after.includes(from) && !before.includes(to)));
}

function withKeys<Value>(record: Record<string, Value>, renames: Map<string, string>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [renames.get(key) ?? key, value]));
}

export interface Renaming {
  sample(stats: Stats): Stats;
  /** A figure's name, such as "zones.door.count". */
  figure(name: string): string;
}

/** Undefined if nothing was renamed. */
export function renamingBetween(before: Names, after: Names): Renaming | undefined {
  const species = renamesBetween(before.species, after.species);
  const zones = renamesBetween(before.zones, after.zones);
  const states = new Map(
    before.species.map((name, index) => [
      name,
      renamesBetween(before.states[index], after.states[after.species.indexOf(species.get(name) ?? name)]),
    ]),
  );
  if ([species, zones, ...states.values()].every(({ size }) => size === 0)) return undefined;
  const figures = new Map<string, string>([
    ...[...states.values()].flatMap((each) =>
      [...each].map(([from, to]) => [`states.${from}`, `states.${to}`] as const),
    ),
    ...[...zones].flatMap(([from, to]) =>
      ZONE_FIGURES.map((figure) => [`zones.${from}.${figure}`, `zones.${to}.${figure}`] as const),
    ),
  ]);
  const renamed = ([name, stats]: [string, SpeciesStats]): [string, SpeciesStats] => [
    species.get(name) ?? name,
    {
      ...stats,
      ...(stats.states && { states: withKeys(stats.states, states.get(name) ?? new Map()) }),
      ...(stats.zones && { zones: withKeys(stats.zones, zones) }),
    },
  ];
  return {
    sample: (stats) => ({
      ...stats,
      species: Object.fromEntries(Object.entries(stats.species).map(renamed)),
    }),
    figure: (name) => figures.get(name) ?? name,
  };
}

/** Finds what has been renamed, by an edit, an undo or a move along the timeline. */

import { namesOf } from "../../ecs/parameters.ts";
import { zoneNames } from "../../simulation/edits/rename.ts";
import type { Rename } from "../../simulation/edits/rename-in-page.ts";
import type { SpeciesStats, Stats } from "../../simulation/reports/statistics.ts";
import type { MainWorld } from "../../world/world.ts";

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
    zones: zoneNames(world),
  };
}

/** A name that is gone, with a new one in its very place, was renamed. */
function replaced(before: readonly string[], after: readonly string[] = []): { from: string; to: string }[] {
  const pairs = before.slice(0, after.length).map((from, index) => ({ from, to: after[index] }));
  return pairs.filter(({ from, to }) => !after.includes(from) && !before.includes(to));
}

/** Those of species come last, so that the others can be followed under the species' old names. */
export function renamesBetween(before: Names, after: Names): Rename[] {
  const ofSpecies = replaced(before.species, after.species);
  const ofStates = before.species.flatMap((species, index) => {
    const now = after.species.indexOf(ofSpecies.find(({ from }) => from === species)?.to ?? species);
    return replaced(before.states[index], after.states[now]).map(
      (pair): Rename => ({ kind: "state", species, ...pair }),
    );
  });
  return [
    ...ofStates,
    ...replaced(before.zones, after.zones).map((pair): Rename => ({ kind: "zone", ...pair })),
    ...ofSpecies.map((pair): Rename => ({ kind: "species", ...pair })),
  ];
}

export function renamedStats(stats: Stats, rename: Rename): Stats {
  const withKey = <Value>(record: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(
      Object.entries(record).map(([key, value]) => [key === rename.from ? rename.to : key, value]),
    );
  if (rename.kind === "species") return { ...stats, species: withKey(stats.species) };
  const renamed = ([name, own]: [string, SpeciesStats]): [string, SpeciesStats] => [
    name,
    {
      ...own,
      ...(rename.kind === "state" &&
        rename.species === name &&
        own.states && { states: withKey(own.states) }),
      ...(rename.kind === "zone" && own.zones && { zones: withKey(own.zones) }),
    },
  ];
  return { ...stats, species: Object.fromEntries(Object.entries(stats.species).map(renamed)) };
}

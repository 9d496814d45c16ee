import { averagedFields, CUSTOM, customComponents } from "../../components/index.ts";
import { stateOf } from "../../components/state.ts";
import type { Column } from "../../ecs/arena.ts";
import type { Component, Field } from "../../ecs/component.ts";
import { isHeld } from "../../ecs/entities.ts";
import { columnOf } from "../../ecs/storage.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { MainWorld } from "../../world/world.ts";
import { agentsOfSpecies } from "../edits/settings-edits.ts";

export interface CustomFigures {
  /** Where it has states: how many are in each. */
  states?: Record<string, number>;
  /** Where it has users' components: each field's mean over the agents that have it. A switch counts as 0 or 1. */
  components?: Record<string, Record<string, number | null>>;
}

/** The statistics that only some species have. */
export function customFigures(world: MainWorld, index: number): CustomFigures {
  const species = world.settings.species[index];
  const states = Object.keys(species.states ?? {});
  const isGiven = ({ presence }: Component): boolean => Boolean(presence && valueAt(species, presence.place));
  const candidates = customComponents(world).filter((each) => isHeld(world, each) || isGiven(each));
  if (states.length + candidates.length === 0) return {};
  const members = agentsOfSpecies(world, index);

  const counts = new Map(states.map((state) => [state, 0]));
  for (const agent of states.length > 0 ? members : []) {
    const state = stateOf(world, agent) as string;
    counts.set(state, (counts.get(state) ?? 0) + 1);
  }
  const means = candidates.flatMap((each) => {
    const presence = columnOf(world, each.presence as Field);
    const holders = members.filter((agent) => presence[agent] === 1);
    const meanOf = (column: Column): number | null =>
      holders.length > 0 ? holders.reduce((sum, agent) => sum + column[agent], 0) / holders.length : null;
    const fields = averagedFields(each);
    const figures = Object.fromEntries(fields.map((field) => [field.name, meanOf(columnOf(world, field))]));
    return fields.length > 0 && (holders.length > 0 || isGiven(each))
      ? [[each.name.slice(CUSTOM.length), figures] as const]
      : [];
  });
  return {
    ...(states.length > 0 && { states: Object.fromEntries(counts) }),
    ...(means.length > 0 && { components: Object.fromEntries(means) }),
  };
}

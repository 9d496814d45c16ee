/**
 * What a restart runs. Settings and scenery are taken from the present, since no step changes them. Agents and targets
 * are the scene's first ones, with what has been done to them by hand since. It is immutable, so undo can keep it.
 */

import type { EmitterProgress } from "../../components/emitter.ts";
import type { Points } from "../../ecs/declaration.ts";
import { boundsOf } from "../../math/polygon.ts";
import { withIds } from "../../scenes/references.ts";
import type { CheckedScene, SceneAgent, SceneTarget, Spawn } from "../../scenes/scene.ts";
import type { Totals } from "../../settings/settings.ts";
import type { Rename } from "../edits/rename-in-page.ts";
import { idsFor } from "../edits/to-rows.ts";

/** The gesture of a change of agent count. */
export class CountChange {
  constructor(
    readonly species: string,
    public count: number,
  ) {}
}

/** In a start every reference is an id. */
export type Listed = SceneAgent & { id: number; species: string };

export interface Origin {
  readonly step: number;
  readonly time: number;
  readonly nextId: number;
  readonly totals: ReadonlyMap<string, Totals>;
  readonly emitterProgress: readonly EmitterProgress[];
  readonly agents: readonly Listed[];
  readonly spawn: readonly (Spawn & { species: string })[];
  readonly targets: ReadonlyMap<number, SceneTarget>;
}

/** Null removes an entity. */
export type Amendment =
  | { readonly type: "agents"; readonly entries: ReadonlyMap<number, Listed | null> }
  | { readonly type: "traits"; readonly entries: ReadonlyMap<number, Partial<Listed>> }
  | { readonly type: "targets"; readonly entries: ReadonlyMap<number, SceneTarget | null> }
  | { readonly type: "count"; readonly wish: CountChange }
  | { readonly type: "rename"; readonly rename: Rename };

export interface Start {
  readonly origin: Origin;
  readonly amendments: readonly Amendment[];
}

/** `targetIds` gives the id that each of the scene's targets has in the running world, if the scene does not. */
export function startOf(checked: CheckedScene, targetIds = checked.sceneryIds.targets?.ids): Start {
  const scene = withIds(checked, targetIds);
  const { step, time, nextId, totals, emitterProgress } = scene;
  const only = scene.settings.species[0].name;
  const ids = idsFor(nextId, scene.agents);

  const named = <Entry extends Spawn | SceneAgent>(entry: Entry): Entry & { species: string } => ({
    ...entry,
    species: entry.species ?? only,
  });
  const agents = scene.agents.map((agent, index) => ({ ...named(agent), id: ids[index] }));
  const targets = new Map(
    scene.targets.map(({ id, ...target }: SceneTarget & { id?: number }, index) => [id ?? index, target]),
  );
  const spawn = scene.spawn.map(named);
  return { origin: { step, time, nextId, totals, emitterProgress, agents, spawn, targets }, amendments: [] };
}

/** The origin with its amendments made. */
export function resolve({ origin, amendments }: Start): Origin {
  if (amendments.length === 0) return origin;
  const agents = new Map(origin.agents.map((agent) => [agent.id, agent]));
  const targets = new Map(origin.targets);
  let { spawn, totals } = origin;
  const put = <Value>(map: Map<number, Value>, entries: ReadonlyMap<number, Value | null>): void => {
    for (const [id, value] of entries) {
      if (value) map.set(id, value);
      else map.delete(id);
    }
  };
  for (const amendment of amendments) {
    if (amendment.type === "agents") put(agents, amendment.entries);
    else if (amendment.type === "targets") put(targets, amendment.entries);
    else if (amendment.type === "traits") {
      for (const [id, traits] of amendment.entries)
        if (agents.has(id)) agents.set(id, { ...(agents.get(id) as Listed), ...traits });
    } else if (amendment.type === "rename") {
      const { rename } = amendment;
      const { kind, from, to } = rename;
      const renamed = <Entry extends Partial<Record<Rename["kind"], string>>>(entry: Entry): Entry =>
        entry[kind] === from && (rename.kind !== "state" || entry.species === rename.species)
          ? { ...entry, [kind]: to }
          : entry;
      for (const [id, agent] of agents) agents.set(id, renamed(agent));
      spawn = spawn.map(renamed);
      if (kind === "species")
        totals = new Map([...totals].map(([name, count]) => [name === from ? to : name, count]));
    } else {
      const { species, count } = amendment.wish;
      const members = [...agents.values()].filter((agent) => agent.species === species);
      const rule = spawnRuleOf({ spawn, agents: members }, species);
      for (const { id } of members.slice(count)) agents.delete(id);
      const others = spawn.filter((each) => each.species !== species);
      spawn = [...others, { ...rule, count: Math.max(count - members.length, 0) }];
    }
  }
  const listed = [...agents.values()].sort((first, second) => first.id - second.id);
  return { ...origin, totals, spawn, targets, agents: listed };
}

/** Fewer than this do not show where a species belongs. */
const MIN_CROWD = 10;

/** How more of a species are scattered: as the scene does it, or else over the box that its listed agents take up. */
export function spawnRuleOf(
  { spawn, agents }: Pick<Origin, "spawn" | "agents">,
  species: string,
): Omit<Spawn, "count"> & { species: string } {
  const rule = spawn.find((each) => each.species === species);
  if (rule) return rule;
  const places = agents.flatMap((agent): Points => (agent.species === species ? [[agent.x, agent.y]] : []));
  return places.length < MIN_CROWD ? { species } : { species, region: boundsOf(places) };
}

export function startingCount(start: Start, species: string): number {
  const { agents, spawn } = resolve(start);
  const counts = [...agents, ...spawn].map((each) =>
    each.species !== species ? 0 : "count" in each ? each.count : 1,
  );
  return counts.reduce((total, count) => total + count, 0);
}

/** Keeps the start up with the edits. */

import { entitiesById } from "../../ecs/by-id.ts";
import { countOf } from "../../ecs/entities.ts";
import { findLiving, type Rows } from "../../ecs/rows.ts";
import type { SceneTarget } from "../../scenes/scene.ts";
import type { MainWorld } from "../../world/world.ts";
import { subjectOf, type Transaction } from "../edits/edits.ts";
import { entriesOf } from "../reports/entries.ts";
import { type Amendment, CountChange, type Listed, resolve, type Start } from "./start.ts";

/** With more agents than this, listing them all would take too long and too much memory. */
export const MAX_AGENTS_LISTED = 100_000;

/** The present, with every agent listed. How its species were scattered is kept, for adding more of them. */
export function startHere(world: MainWorld, earlier?: Start): Start {
  const { ids } = entitiesById(world, "targets");
  const targets = new Map(entriesOf(world, "targets").map((target, index) => [ids[index], target]));
  const spawn = earlier ? resolve(earlier).spawn.map((rule) => ({ ...rule, count: 0 })) : [];
  const { step, time, totals, emitterProgress } = world;
  const { nextId } = world.populations.agents;
  const agents = entriesOf(world, "agents");
  return { origin: { step, time, nextId, totals, emitterProgress, agents, spawn, targets }, amendments: [] };
}

/** The start after some edits. Before the first step it is simply what the user sees. */
export function amend(start: Start, { world, edits }: Transaction, gesture: object | undefined): Start {
  const isCount = gesture instanceof CountChange;
  const isByHand = !isCount && !edits.some(({ type }) => type === "settings");

  const isAtStart = world.step === start.origin.step && countOf(world, "agents") <= MAX_AGENTS_LISTED;
  const isListed =
    start.origin.spawn.every(({ count }) => count === 0) &&
    !start.amendments.some(({ type }) => type === "count");
  if (isAtStart && isByHand && !isListed && edits.some((edit) => subjectOf(edit)?.kind === "agents"))
    return startHere(world, start);

  const isFollowed = isAtStart && isListed;
  const added: Amendment[] = isCount && !isFollowed ? [{ type: "count", wish: gesture }] : [];
  for (const edit of edits) {
    if (edit.type === "settings" && edit.renamed) added.push({ type: "rename", rename: edit.renamed });
    const { kind, ids } = subjectOf(edit) ?? {};
    if (!ids) continue;
    if (kind === "targets" && (isFollowed || !isCount))
      added.push(targetsAmendment(world, ids, edit.type === "write" && !isFollowed ? start : undefined));
    if (kind !== "agents" || !(isFollowed || isByHand)) continue;
    if (isFollowed || edit.type === "insert") added.push(agentsAmendment(world, ids));
    else if (edit.type === "write") added.push(traitsAmendment(world, edit.rows));
    else added.push(erasure(start, ids));
  }
  const news = added.filter((each) => !("entries" in each) || each.entries.size > 0);
  return news.length === 0 ? start : { ...start, amendments: news.reduce(withAmendment, start.amendments) };
}

/** A drag amends the same entities again and again, and only the last time counts. */
function withAmendment(list: readonly Amendment[], next: Amendment): readonly Amendment[] {
  const isReplaced = (old: Amendment): boolean =>
    next.type === "count"
      ? old.type === "count" && old.wish === next.wish
      : (next.type === "agents" || next.type === "targets") &&
        old.type === next.type &&
        [...old.entries.keys()].every((id) => next.entries.has(id));
  return [...list.slice(0, -2), ...list.slice(-2).filter((old) => !isReplaced(old)), next];
}

function removals<Entry>(ids: Int32Array): Map<number, Entry | null> {
  return new Map(Array.from(ids, (id) => [id, null]));
}

function agentsAmendment(world: MainWorld, ids: Int32Array): Amendment {
  const entries = removals<Listed>(ids);
  for (const agent of entriesOf(world, "agents", findLiving(world, "agents", ids)))
    entries.set(agent.id, agent);
  return { type: "agents", entries };
}

/** Once under way, an agent's motion is the run's, and only its other values belong to the start. */
function traitsAmendment(world: MainWorld, { ids, columns }: Rows): Amendment {
  const keys = [...columns.keys()].flatMap(({ component, place }) =>
    component.declaration?.changing && !component.declaration.trait ? [] : (place[0] as keyof Listed),
  );
  const agents =
    keys.length > 0 && ids.length <= MAX_AGENTS_LISTED
      ? entriesOf(world, "agents", findLiving(world, "agents", ids))
      : [];
  const traitsOf = (agent: Listed): object => Object.fromEntries(keys.map((key) => [key, agent[key]]));
  return { type: "traits", entries: new Map(agents.map((agent) => [agent.id, traitsOf(agent)])) };
}

/** Erasing an agent that was placed by hand takes it out of the start. The scene's own come back. */
function erasure({ amendments }: Start, ids: Int32Array): Amendment {
  const placed = new Set(
    amendments.flatMap((each) => (each.type === "agents" ? [...each.entries.keys()] : [])),
  );
  return { type: "agents", entries: removals(ids.filter((id) => placed.has(id))) };
}

/** With `only`, targets that it lacks are passed over: they were made for spawned agents, and will be again. */
function targetsAmendment(world: MainWorld, ids: Int32Array, only: Start | undefined): Amendment {
  const isKnown = (id: number): boolean =>
    !only ||
    only.origin.targets.has(id) ||
    only.amendments.some((each) => each.type === "targets" && each.entries.get(id));
  const entries = removals<SceneTarget>(ids.filter(isKnown));
  const living = findLiving(world, "targets", [...entries.keys()]);
  for (const [index, target] of entriesOf(world, "targets", living).entries())
    entries.set(world.Id.value[living[index]], target);
  return { type: "targets", entries };
}

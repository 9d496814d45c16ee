/** Giving entities new values, from input that has yet to be checked. */

import type * as z from "zod";
import { KINDS } from "../../components/index.ts";
import { Limits } from "../../components/limits.ts";
import { isMarked, isTraitValue, type Marks, OwnValues, withMark } from "../../components/own-values.ts";
import { SpeciesIndex } from "../../components/species.ts";
import { State, stateOf, TIMERS } from "../../components/state.ts";
import { asStored, defaultOf, type Field, has } from "../../ecs/component.ts";
import { savedOf } from "../../ecs/entities.ts";
import { SceneError, unknownName } from "../../ecs/errors.ts";
import type { Kind, Kinds } from "../../ecs/kinds.ts";
import { matching } from "../../ecs/query.ts";
import { columnIn, createRows, findLiving, idsOf, readRows } from "../../ecs/rows.ts";
import { columnOf } from "../../ecs/storage.ts";
import {
  checkEntry,
  checkPathPoints,
  checkSpeeds,
  checkState,
  speciesIndex,
} from "../../scenes/check-entities.ts";
import { checkReferences } from "../../scenes/references.ts";
import type { SceneAgent } from "../../scenes/scene.ts";
import { schemas } from "../../scenes/schema.ts";
import { validate } from "../../scenes/validation.ts";
import { stateTraits } from "../../settings/settings.ts";
import { listPaths } from "../../space/paths/paths.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "../reports/entries.ts";
import type { Transaction } from "./edits.ts";
import { checkKeys, type IdList, livingIds } from "./entity-edits.ts";
import { agentValues, type FieldValues, fillRows, rowsOf, usualValues } from "./to-rows.ts";

type Orders = "target" | "leader" | "slot";

export type Changes = { [K in Exclude<Kind, "agents">]: Partial<Kinds[K]> } & {
  /** Null takes an optional component away. */
  agents: Partial<Omit<SceneAgent, "id" | Orders>> & { [Key in Orders]?: SceneAgent[Key] | null };
};

export function update<K extends Kind>(
  transaction: Transaction,
  kind: K,
  idList: IdList,
  changes: Changes[K],
): void {
  const { world } = transaction;
  if (!KINDS.includes(kind)) throw new SceneError(unknownName("kind", String(kind), KINDS));
  const ids = livingIds(world, kind, idList);
  const entities = findLiving(world, kind, ids);
  checkChanges(world, kind, changes);
  if (kind === "agents") {
    updateAgents(transaction, entities, changes);
    return;
  }
  // Scenery is spelled out again with its changes, so that a circle that is moved stays a circle.
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  const entries = entriesOf(world, kind, entities).map((entry) =>
    checkEntry<object>(world, kind, { ...entry, ...given }, []),
  );
  transaction.apply({ type: "write", rows: rowsOf(world, kind, entries, ids) });
  if (kind === "paths") checkPathPoints(listPaths(world));
}

function checkChanges(world: MainWorld, kind: Kind, changes: object): void {
  const saved = savedOf(world, kind);
  const keys = saved.flatMap(({ columns }) => columns.map(({ place }) => place[0]));
  checkKeys(changes, [...new Set(keys)]);
  const { shape } = schemas(world.registry)[kind] as Partial<z.ZodObject>;
  for (const [key, value] of Object.entries(changes)) {
    const isCleared =
      value === null && key !== "state" && saved.some(({ presence }) => `${presence?.place}` === key);
    if (shape && value !== undefined && !isCleared) validate(shape[key], value, [key]);
  }
}

function updateAgents(transaction: Transaction, agents: Int32Array, changes: object): void {
  const { world } = transaction;
  checkReferences(world, changes, []);
  if ("species" in changes && changes.species !== undefined)
    changeSpecies(transaction, agents, speciesIndex(world.settings, changes.species as string));
  if ("state" in changes && changes.state !== undefined)
    enterState(transaction, agents, changes.state as string);
  const values = agentValues(world, changes);
  const least = values.get(Limits.field.minSpeed);
  const most = values.get(Limits.field.maxSpeed);
  if (least !== undefined || most !== undefined)
    for (const agent of agents)
      checkSpeeds(least ?? world.Limits.minSpeed[agent], most ?? world.Limits.maxSpeed[agent], []);
  setValues(transaction, agents, values);
  const usual = usualValues(world);
  for (const field of [...values.keys()].filter(isTraitValue))
    markOwn(transaction, agents, field, (agent) =>
      usual(world.Species.index[agent], stateOf(world, agent)).get(field),
    );
}

type Usual = (agent: number) => number | undefined;

/** For agents that have a value of their own: marks it where it equals the usual one, and else has no need to. */
function markOwn(transaction: Transaction, agents: Int32Array, field: Field, usualOf: Usual): void {
  const { world } = transaction;
  const column = columnOf(world, field);
  const markFor = (agent: number): number | undefined =>
    column[agent] === asStored(field, usualOf(agent) ?? NaN) ? usualOf(agent) : undefined;
  const changed = agents.filter(
    (agent) => marksOf(world, agent) !== undefined || markFor(agent) !== undefined,
  );
  const rows = createRows("agents", idsOf(world, changed));
  const [presence, values] = OwnValues.columns.map((each) => columnIn(rows, each));
  changed.forEach((agent, row) => {
    values[row] = withMark(marksOf(world, agent), field, markFor(agent)) as never;
    presence[row] = Number(values[row] !== undefined);
  });
  transaction.apply({ type: "write", rows });
}

function marksOf({ OwnValues: store }: MainWorld, agent: number): Marks | undefined {
  return has(store, agent) ? store.values[agent] : undefined;
}

/** Some agents, grouped by the state that they are in now. */
export function byState(world: MainWorld, agents: Int32Array): [state: string | undefined, Int32Array][] {
  const states = Array.from(agents, (agent) => stateOf(world, agent));
  return [...new Set(states)].map((state) => [state, agents.filter((_, row) => states[row] === state)]);
}

/** What was the old species' becomes the new one's. A state of the same name is kept, and else it is the first. */
function changeSpecies(transaction: Transaction, agents: Int32Array, to: number): void {
  const { world } = transaction;
  const usual = usualValues(world);
  for (const from of world.settings.species.keys()) {
    if (from === to) continue;
    const members = agents.filter((agent) => world.Species.index[agent] === from);
    for (const [state, group] of byState(world, members)) {
      if (state !== undefined)
        for (const timer of TIMERS) transaction.rewrite("agents", group, State.field[timer], () => 0);
      transaction.rewrite("agents", group, SpeciesIndex.field.index, () => to);
      passOn(transaction, group, usual(from, state), usual(to, state));
    }
  }
}

/** A changed trait reaches the agents that had the species' value; a switch, or an optional component, reaches them all. */
export function passOn(
  transaction: Transaction,
  members: Int32Array,
  old: FieldValues,
  now: FieldValues,
): void {
  const { world } = transaction;
  const fields = [...new Set([...old.keys(), ...now.keys()])];
  const changed = fields.filter((field) => (old.get(field) ?? 0) !== (now.get(field) ?? 0));
  const marks = new Map(
    Array.from(matching(world, [OwnValues], members), (agent) => [agent, marksOf(world, agent)]),
  );
  for (const field of changed) {
    const { presence } = field.component;
    const was = asStored(field, old.get(field) ?? 0);
    const value = now.get(field) ?? 0;
    const column = columnOf(world, field);
    if (field === presence) {
      const gained = [...now].filter(([{ component }]) => component === field.component);
      const others = members.filter((agent) => (column[agent] ?? 0) !== value);
      setValues(transaction, others, new Map([...gained, [field, value]]));
    } else if ("maskWord" in field.spec) {
      const flipped = was ^ value;
      transaction.rewrite("agents", members, field, (word) => (word & ~flipped) | (value & flipped));
    } else if (!presence || !changed.includes(presence)) {
      const source =
        "from" in field.spec
          ? (field.component.fields.find(({ place }) => `${place}` === `${field.place}`) as Field)
          : field;
      const isHeir = (agent: number): boolean =>
        column[agent] === was && !isMarked(marks.get(agent), source, asStored(source, old.get(source) ?? 0));
      const owners = members.filter(
        (agent) => !isHeir(agent) && (!presence || columnOf(world, presence)[agent] === 1),
      );
      transaction.rewrite("agents", members.filter(isHeir), field, () => value);
      if (isTraitValue(field)) markOwn(transaction, owners, field, () => value);
    }
  }
  const { minSpeed, maxSpeed } = world.Limits;
  const odd = members.find((agent) => minSpeed[agent] > maxSpeed[agent]);
  if (odd === undefined) return;
  const culprit = `agent ${world.Id.value[odd]}, which has a speed limit of its own`;
  checkSpeeds(minSpeed[odd], maxSpeed[odd], [culprit]);
}

function enterState(transaction: Transaction, agents: Int32Array, state: string): void {
  const { settings, Species } = transaction.world;
  for (const [index, species] of settings.species.entries()) {
    const members = agents.filter((agent) => Species.index[agent] === index);
    if (members.length === 0) continue;
    checkState(species, state, ["state"]);
    setValues(transaction, members, agentValues(transaction.world, stateTraits(species, state)));
  }
}

/** An agent that gains an optional component has the default of each of its fields that is not given. */
export function setValues(transaction: Transaction, agents: Int32Array, values: FieldValues): void {
  const touched = [...values.keys()].flatMap((field) =>
    field.component.presence ? field.component.columns : field,
  );
  const rows = readRows(transaction.world, "agents", agents, [...new Set(touched)]);
  for (const [field, column] of rows.columns) {
    const { presence } = field.component;
    if (!presence || field === presence) continue;
    for (const [row, isHad] of columnIn(rows, presence).entries()) if (!isHad) column[row] = defaultOf(field);
  }
  transaction.apply({ type: "write", rows: fillRows(rows, values) });
}

/** Giving entities new values, from input that has yet to be checked. */

import { Heading } from "../../components/heading.ts";
import { KINDS } from "../../components/index.ts";
import { Limits } from "../../components/limits.ts";
import { Push, Velocity } from "../../components/motion.ts";
import { isTraitValue } from "../../components/own-values.ts";
import { SpeciesIndex } from "../../components/species.ts";
import { State, stateOf, TIMERS } from "../../components/state.ts";
import { type Field, has } from "../../ecs/component.ts";
import type { Entry } from "../../ecs/declaration.ts";
import { isHeld, savedOf } from "../../ecs/entities.ts";
import { SceneError, unknownName } from "../../ecs/errors.ts";
import type { Kind, Kinds } from "../../ecs/kinds.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { columnIn, idsOf, type Rows, readRows, writeColumn } from "../../ecs/rows.ts";
import { clamp } from "../../math/plane.ts";
import { headingAtRest } from "../../plugins/store-watcher.ts";
import { checkEntry, checkSpeeds, checkState, speciesIndex } from "../../scenes/check-entities.ts";
import { checkKeys, isRecord } from "../../scenes/check-scene.ts";
import { valueAt } from "../../scenes/paths.ts";
import { checkReferences } from "../../scenes/references.ts";
import type { SceneAgent } from "../../scenes/scene.ts";
import { schemas } from "../../scenes/schema.ts";
import { validate } from "../../scenes/validation.ts";
import type * as v from "../../scenes/validator.ts";
import { enterState, STATE_TRAITS } from "../../systems/enter-state.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "../reports/entries.ts";
import type { Transaction } from "./edits.ts";
import { checkTotals, type IdList, livingEntities } from "./entity-edits.ts";
import { agentValues, componentsByKey, rowsOf, usualValues } from "./to-rows.ts";
import { byState, markOwn, passOn, rowsWith } from "./traits.ts";

type Nullable<Entry, Keys> = { [Key in keyof Entry]?: Key extends Keys ? Entry[Key] | null : Entry[Key] };
type Resettable = "minSpeed" | "maxSpeed" | "radius" | "mass" | "behaviors";
type Optional =
  "target" | "leader" | "slot" | "push" | "open" | "name" | "holes" | "within" | "next" | "agent";

/** Null takes away what is optional, and gives an agent its species' value of a trait again. */
export type Changes = { [K in Exclude<Kind, "agents">]: Nullable<Kinds[K], Optional> } & {
  agents: Nullable<Omit<SceneAgent, "id" | "perception">, Optional | Resettable> & {
    perception?: Nullable<NonNullable<SceneAgent["perception"]>, string> | null;
  };
};

export function update<K extends Kind>(
  transaction: Transaction,
  kind: K,
  idList: IdList,
  changes: Changes[K],
): void {
  const { world } = transaction;
  if (!KINDS.includes(kind)) throw new SceneError(unknownName("kind", String(kind), KINDS));
  const entities = livingEntities(world, kind, idList, valueAt(changes, ["open"]) !== undefined);
  const [checked, resets] = checkChanges(world, kind, changes);
  checkReferences(world, checked, []);
  if (kind === "agents") {
    updateAgents(transaction, entities, checked, resets);
    return;
  }
  // Scenery is spelled out again with its changes, so that a circle that is moved stays a circle.
  const given: Entry = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  const entries = (entriesOf(world, kind, entities) as Entry[]).map((entry) => {
    const all = savedOf(world, kind).reduce(
      (so, { declaration }) => declaration?.extend?.(so, entry) ?? so,
      given,
    );
    const kept = Object.entries({ ...entry, ...all }).filter(([, value]) => value !== null);
    return checkEntry<object>(world, kind, Object.fromEntries(kept), []);
  });
  transaction.apply({ type: "write", rows: rowsOf(world, kind, entries, idsOf(world, entities)) });
  if (given.points || given.holes) checkTotals(world, kind);
}

/** Returns the changes without the nulls that ask for the species' value, and the fields that those stand for. */
function checkChanges(world: MainWorld, kind: Kind, changes: object): [changes: Entry, resets: Field[]] {
  const byKey = componentsByKey(savedOf(world.registry, kind));
  if (!isRecord(changes) || Object.keys(changes).some((key) => !byKey.has(key)))
    checkKeys(changes, [...byKey.keys()]);
  const { shape } = schemas(world.registry)[kind] as Partial<v.ObjectSchema>;
  const checked: Entry = {};
  const resets: Field[] = [];
  for (const key of Object.keys(changes)) {
    let value = (changes as Entry)[key];
    if (value === undefined) continue;
    const components = byKey.get(key) ?? [];
    const { fields, declaration, isOptional } = components[0];
    if (declaration?.trait && !isOptional && (value === null || isRecord(value))) {
      const isReset = ({ place, spec }: Field): boolean =>
        place[0] === key && !("unlimited" in spec) && (value === null || valueAt(changes, place) === null);
      const nulls = fields.filter(isReset);
      resets.push(...nulls);
      if (nulls.length > 0 && value === null) continue;
      if (isRecord(value))
        value = Object.fromEntries(
          Object.entries(value).filter(([inner]) => !nulls.some(({ place }) => place[1] === inner)),
        );
    }
    const isCleared =
      value === null &&
      (kind !== "agents" ||
        (key !== "state" && components.some(({ presence }) => `${presence?.place}` === key)));
    if (shape && !isCleared) validate(shape[key], value, [key]);
    checked[key] = value;
  }
  return [checked, resets];
}

function updateAgents(transaction: Transaction, agents: Int32Array, changes: Entry, resets: Field[]): void {
  const { world } = transaction;
  if (changes.species !== undefined)
    changeSpecies(transaction, agents, speciesIndex(world.settings, changes.species as string));
  if (changes.state !== undefined) putInState(transaction, agents, changes.state as string);
  const values = agentValues(world, changes);

  const rows = rowsWith(world, agents, values);
  const usual = usualValues(world);
  const usualOf = (agent: number, field: Field): number | undefined =>
    usual(world.Species.index[agent], stateOf(world, agent)).get(field);
  for (const field of resets)
    columnIn(rows, field).set(Array.from(agents, (agent) => usualOf(agent, field) ?? 0));
  // A push goes on beside a velocity that is given, so that a player who is steered on each frame is thrown too.
  for (const axis of changes.push === undefined && isHeld(world, Push) ? (["x", "y"] as const) : []) {
    const velocities = rows.columns.get(Velocity.field[axis]);
    for (const [row, agent] of agents.entries())
      if (velocities && has(world.Push, agent))
        velocities[row] = clamp(
          velocities[row] + world.Push[axis][agent],
          -LIMITS.magnitude,
          LIMITS.magnitude,
        );
  }
  if (changes.heading === undefined) keepHeadingsAtRest(world, agents, rows);
  transaction.apply({ type: "write", rows });
  if (rows.columns.has(Limits.field.minSpeed) || rows.columns.has(Limits.field.maxSpeed))
    for (const agent of agents) checkSpeeds(world.Limits.minSpeed[agent], world.Limits.maxSpeed[agent], []);
  for (const field of values.keys())
    if (isTraitValue(field)) markOwn(transaction, agents, field, (agent) => usualOf(agent, field));
  for (const field of resets) if (isTraitValue(field)) markOwn(transaction, agents, field, () => undefined);
}

function keepHeadingsAtRest(world: MainWorld, agents: Int32Array, rows: Rows): void {
  const { x, y } = world.Velocity;
  const { angle } = world.Heading;
  const [vx, vy] = Velocity.fields.map((field) => rows.columns.get(field));
  const stops = (agent: number, row: number): boolean =>
    (vx?.[row] ?? x[agent]) === 0 && (vy?.[row] ?? y[agent]) === 0 && (x[agent] !== 0 || y[agent] !== 0);
  if (!agents.some(stops)) return;
  const angles = Array.from(agents, (agent, row) =>
    stops(agent, row) ? headingAtRest(angle[agent], x[agent], y[agent]) : angle[agent],
  );
  columnIn(rows, Heading.field.angle).set(angles);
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

/** By the code that a step uses. What that writes is then taken back, and written again as an edit. */
function putInState(transaction: Transaction, agents: Int32Array, state: string): void {
  const { world } = transaction;
  for (const index of new Set(agents.map((agent) => world.Species.index[agent])))
    checkState(world.settings.species[index], state, ["state"]);
  const fields = STATE_TRAITS.flatMap(({ columns }) => columns);
  const before = readRows(world, "agents", agents, fields);
  for (const agent of agents) enterState(world, agent, state);
  const rows = readRows(world, "agents", agents, fields);
  for (const [field, values] of before.columns) writeColumn(world, field, values, agents);
  transaction.apply({ type: "write", rows });
}

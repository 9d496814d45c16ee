import { isMarked, isTraitValue, type Marks, OwnValues, withMark } from "../../components/own-values.ts";
import { stateOf } from "../../components/state.ts";
import { asStored, defaultOf, type Field, has } from "../../ecs/component.ts";
import { matching } from "../../ecs/query.ts";
import { columnIn, createRows, idsOf, type Rows, readColumn } from "../../ecs/rows.ts";
import { columnOf } from "../../ecs/storage.ts";
import { checkSpeeds } from "../../scenes/check-entities.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import { type FieldValues, fillRows } from "./to-rows.ts";

/** Writing agents' values, and keeping track of which are their own and which their species'. */

type Usual = (agent: number) => number | undefined;

/** For agents that have a value of their own: marks it where it equals the usual one, and else has no need to. */
export function markOwn(transaction: Transaction, agents: Int32Array, field: Field, usualOf: Usual): void {
  const { world } = transaction;
  const column = columnOf(world, field);
  const markFor = (agent: number): number | undefined =>
    column[agent] === asStored(field, usualOf(agent) ?? NaN) ? usualOf(agent) : undefined;
  const isChanged = (agent: number): boolean =>
    marksOf(world, agent)?.[field.place.join(".")] !== undefined || markFor(agent) !== undefined;
  if (!agents.some(isChanged)) return;
  const changed = agents.filter(isChanged);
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
      const inherits = (agent: number): boolean =>
        column[agent] === was && !isMarked(marks.get(agent), source, asStored(source, old.get(source) ?? 0));
      const owners = members.filter(
        (agent) => !inherits(agent) && (!presence || columnOf(world, presence)[agent] === 1),
      );
      transaction.rewrite("agents", members.filter(inherits), field, () => value);
      if (isTraitValue(field)) markOwn(transaction, owners, field, () => value);
    }
  }
  const { minSpeed, maxSpeed } = world.Limits;
  const odd = members.find((agent) => minSpeed[agent] > maxSpeed[agent]);
  if (odd === undefined) return;
  const culprit = `agent ${world.Id.value[odd]}, which has a speed limit of its own`;
  checkSpeeds(minSpeed[odd], maxSpeed[odd], [culprit]);
}

export function setValues(transaction: Transaction, agents: Int32Array, values: FieldValues): void {
  transaction.apply({ type: "write", rows: rowsWith(transaction.world, agents, values) });
}

/** An agent that gains an optional component has the default of each of its fields that is not given. */
export function rowsWith(world: MainWorld, agents: Int32Array, values: FieldValues): Rows {
  const rows = createRows("agents", idsOf(world, agents));
  for (const { component } of values.keys()) {
    const { presence, fields } = component;
    if (!presence || rows.columns.has(presence)) continue;
    const isHad = readColumn(world, presence, agents);
    rows.columns.set(presence, isHad);
    for (const field of fields) {
      const column = readColumn(world, field, agents);
      for (let row = 0; row < agents.length; row++) if (!isHad[row]) column[row] = defaultOf(field);
      rows.columns.set(field, column);
    }
  }
  return fillRows(rows, values);
}

/** Changing a species' states while its agents are in them. */

import { BehaviorMask } from "../../components/behavior-mask.ts";
import { Limits } from "../../components/limits.ts";
import { OwnValues } from "../../components/own-values.ts";
import { State, stateNumber, stateOf, TIMERS } from "../../components/state.ts";
import { SceneError, show } from "../../ecs/errors.ts";
import { columnIn, readRows } from "../../ecs/rows.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { withFirst } from "../../scenes/check-scene.ts";
import type { StateSettings, Transition } from "../../settings/states.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import { agentsOfSpecies, set } from "./settings-edits.ts";

type NamedState = [name: string, state: StateSettings];

function statesOf({ settings }: MainWorld, species: string): NamedState[] {
  return Object.entries(settings.species[speciesIndex(settings, species)].states ?? {});
}

function agentsIn(world: MainWorld, species: string, state: string): Int32Array {
  const members = agentsOfSpecies(world, speciesIndex(world.settings, species));
  return members.filter((agent) => stateOf(world, agent) === state);
}

/** A timer goes by its condition's place among the timed ones, so where those change, the timers start over. */
function setStates(transaction: Transaction, species: string, states: NamedState[]): void {
  const { world } = transaction;
  const before = new Map(statesOf(world, species));
  const timed = ({ until }: StateSettings): string =>
    until.flatMap(({ when, for: seconds }) => (seconds ? [when] : [])).join();
  const byName = states.length > 0 ? Object.fromEntries(states) : undefined;
  set(transaction, ["species", species, "states"], byName);
  for (const [name, state] of states) {
    if (timed(state) === timed(before.get(name) ?? state)) continue;
    const agents = agentsIn(world, species, name);
    for (const timer of TIMERS) transaction.rewrite("agents", agents, State.field[timer], () => 0);
  }
}

export function leadingTo(state: string, condition: Omit<Transition, "then">): Transition {
  // biome-ignore lint/suspicious/noThenProperty: the format's key, which never holds a function
  return { ...condition, then: state };
}

function withExits(states: NamedState[], change: (until: Transition[]) => Transition[]): NamedState[] {
  return states.map(([name, state]) => [name, { ...state, until: change(state.until) }]);
}

function checkIsFree(states: NamedState[], name: string): void {
  if (name === "" || name === "__proto__") throw new SceneError(`a state cannot be called ${show(name)}`);
  if (states.some(([other]) => other === name))
    throw new SceneError(`there is already a state ${show(name)}`);
}

export function addState(transaction: Transaction, species: string, name: string, color?: string): void {
  const states = statesOf(transaction.world, species);
  checkIsFree(states, name);
  setStates(transaction, species, [...states, [name, { ...(color && { color }), until: [] }]]);
}

export type StateChange = (state: StateSettings) => Partial<StateSettings>;

export function changeState(
  transaction: Transaction,
  species: string,
  name: string,
  edit: StateChange,
): void {
  const changed = statesOf(transaction.world, species).map(
    ([each, state]): NamedState => [each, each === name ? { ...state, ...edit(state) } : state],
  );
  setStates(transaction, species, changed);
}

/** The conditions that led to it go too, and its agents start over in the first. */
export function removeState(transaction: Transaction, species: string, name: string): void {
  const others = statesOf(transaction.world, species).filter(([each]) => each !== name);
  const changed = withExits(others, (until) => until.filter(({ then }) => then !== name));
  setStates(transaction, species, changed);
}

export function makeStateFirst(transaction: Transaction, species: string, name: string): void {
  setStates(transaction, species, withFirst(statesOf(transaction.world, species), [name]));
}

/** Its agents stay in it, with their timers and whatever they have of their own. */
export function renameState(transaction: Transaction, species: string, from: string, to: string): void {
  const { world } = transaction;
  if (from === to) return;
  const states = statesOf(world, species);
  checkIsFree(states, to);
  const kept = [...State.columns, ...BehaviorMask.columns, ...Limits.columns, ...OwnValues.columns];
  const rows = readRows(world, "agents", agentsIn(world, species, from), kept);
  const renamed = (name: string): string => (name === from ? to : name);
  const named = states.map(([name, state]): NamedState => [renamed(name), state]);
  const changed = withExits(named, (until) => until.map((exit) => leadingTo(renamed(exit.then), exit)));
  setStates(transaction, species, changed);
  columnIn(rows, State.field.name).fill(stateNumber(to));
  transaction.apply({ type: "write", rows });
}

import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { Limits } from "../components/limits.ts";
import { OwnTarget, ResumeTarget } from "../components/orders.ts";
import { OwnValues, withMark } from "../components/own-values.ts";
import { State, stateNames, stateNumber, TIMERS } from "../components/state.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import { type Field, has } from "../ecs/component.ts";
import { referenceOf, setPresence, setReference } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { shortDecimal } from "../math/plane.ts";
import { enabledBehaviors } from "../settings/settings.ts";
import { STATE_LIMITS, type StateSettings } from "../settings/states.ts";
import { bitOf } from "../world/behavior.ts";
import { raise } from "../world/outcome.ts";
import type { MainWorld } from "../world/world.ts";

/** All that entering a state can change. */
export const STATE_TRAITS = [State, BehaviorMask, Limits, OwnValues, OwnTarget, ResumeTarget];

/** `markEdited` must follow. */
export function enterState(world: MainWorld<never>, agent: number, state: string): void {
  const { State, BehaviorMask } = world;
  const species = world.settings.species[world.Species.index[agent]];
  const states = species.states ?? {};
  const [from, to] = [states[stateNames()[State.name[agent]]], states[state]];
  State.name[agent] = stateNumber(state);
  world.stateNames = stateNames();
  for (const timer of TIMERS) State[timer][agent] = 0;
  for (const word of Object.values(BehaviorMask)) word[agent] = 0;
  for (const bit of (to.behaviors ?? enabledBehaviors(species)).map((name) => bitOf(world.registry, name)))
    wordOf(BehaviorMask, bit)[agent] |= flagOf(bit);
  changeLimits(world, agent, from, to);
  changeTarget(world, agent, from, to);
}

/** A state's target stands in for the agent's own, which is kept meanwhile. One that is gone counts as none, as in a save. */
function changeTarget(world: MainWorld<never>, agent: number, from: StateSettings, to: StateSettings): void {
  const exists = (id = NONE): boolean =>
    id !== NONE && findEntity(entitiesById(world, "targets"), id) !== NONE;
  const kept = referenceOf(world.ResumeTarget, agent);
  const own = exists(from.target) || exists(kept) ? kept : referenceOf(world.OwnTarget, agent);
  const isStandIn = exists(to.target);
  setReference(world, OwnTarget, agent, isStandIn ? NONE : own);
  setReference(world, ResumeTarget, agent, isStandIn ? own : NONE);
}

/** As `enterState`, in a step, with its event. */
export function switchState(world: MainWorld<never>, agent: number, to: string): void {
  raise(world, "stateChanged", {
    agent: world.Id.value[agent],
    from: stateNames()[world.State.name[agent]],
    to,
  });
  enterState(world, agent, to);
}

/** A limit that a state gives stands in for the agent's own, which comes back in a state that gives none. */
function changeLimits(world: MainWorld<never>, agent: number, from: StateSettings, to: StateSettings): void {
  const species = world.settings.species[world.Species.index[agent]];
  const usual = (state: StateSettings, key: (typeof STATE_LIMITS)[number]): number =>
    (state[key] === undefined ? species[key] : state[key]) ?? Infinity;
  let marks = has(world.OwnValues, agent) ? world.OwnValues.values[agent] : undefined;
  const owns = STATE_LIMITS.map((key) => {
    const value = world.Limits[key][agent];
    if (value !== Math.fround(usual(from, key))) return value === Infinity ? value : shortDecimal(value);
    return marks?.[key] === undefined ? undefined : (marks[key] ?? Infinity);
  });
  const values = STATE_LIMITS.map(
    (key, index) => (to[key] === undefined ? owns[index] : undefined) ?? usual(to, key),
  );
  // The two speeds must never cross.
  if (values[0] > values[1]) values.splice(0, 2, usual(to, "minSpeed"), usual(to, "maxSpeed"));
  for (const [index, key] of STATE_LIMITS.entries()) {
    world.Limits[key][agent] = values[index];
    marks = withMark(
      marks,
      Limits.field[key],
      Math.fround(values[index]) === Math.fround(usual(to, key)) ? owns[index] : undefined,
    );
  }
  setPresence(world, OwnValues.presence as Field, agent, marks !== undefined);
  if (marks) world.OwnValues.values[agent] = marks;
}

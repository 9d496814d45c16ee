import { component, has } from "../ecs/component.ts";
import { type NumberParameter, timeParameter } from "../ecs/parameters.ts";

function held(place: string): NumberParameter & { hidden: true } {
  const help = `How long the state's ${place} condition with a \`for\` has held.`;
  return { ...timeParameter(0, 10, help), hidden: true };
}

export const State = component({
  name: "State",
  summary: "Which of its species' states it is in.",
  optional: true,
  changing: true,
  precise: true,
  fields: {
    name: { key: "state", nameOf: "states", help: "One of its species' states. Default: the starting one." },
    held1: held("first"),
    held2: held("second"),
    held3: held("third"),
    held4: held("fourth"),
  },
  abridge(entry) {
    for (const timer of TIMERS) if (entry[timer] === 0) delete entry[timer];
    return entry;
  },
});

export const TIMERS = ["held1", "held2", "held3", "held4"] as const;

/** A state's number is only a short way to hold its name, so no edit to a species ever changes one. */
let names: readonly string[] = [];
const numbers = new Map<string, number>();

export function stateNumber(name: string): number {
  if (!numbers.has(name)) {
    numbers.set(name, names.length);
    names = [...names, name];
  }
  return numbers.get(name) as number;
}

/** By number. The list is replaced when it grows. */
export function stateNames(): readonly string[] {
  return names;
}

export function stateOf(
  world: { State: { has: Int32Array; name: Int32Array } },
  agent: number,
): string | undefined {
  return has(world.State, agent) ? names[world.State.name[agent]] : undefined;
}

import { Fate, LEAVES } from "../components/fate.ts";
import { customField } from "../components/index.ts";
import { State, stateNumber, TIMERS } from "../components/state.ts";
import { markEdited } from "../ecs/entities.ts";
import { columnOf } from "../ecs/storage.ts";
import type { Species } from "../settings/settings.ts";
import type { Transition } from "../settings/states.ts";
import { system } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";
import { CONDITIONS, conditionNamed } from "./conditions/index.ts";
import { STATE_TRAITS, switchState } from "./enter-state.ts";

/** A sum of time steps that should be just enough is not thought short by rounding. */
const ROUNDING = 1 - 1e-9;

export const states = system({
  name: "states",
  summary: "Moves each agent on to the next of its states, when a condition for that has held.",
  query: [State, Fate],
  writes: STATE_TRAITS,
  needs: CONDITIONS.flatMap(({ needs = [] }) => needs),
  awaits: ({ rules }) =>
    rules.species.flatMap(({ conditions }) =>
      conditions.flatMap((when) => conditionNamed(when)?.awaits ?? []),
    ),
  passes: [{ once: switchStates }],
});

type Test = (agent: number) => boolean;

interface Exit {
  test: Test;
  /** Undefined where the condition need not last. */
  timer: Float64Array | undefined;
  seconds: number;
  to: string;
}

function switchStates(world: MainWorld, agents: Int32Array): void {
  const { State, Species, Fate, settings } = world;
  const exits = settings.species.map((species) => listExits(world, species));

  let hasChanged = false;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (Fate.value[agent] === LEAVES) continue;
    const exit = findExit(exits[Species.index[agent]][State.name[agent]], agent, settings.world.dt);
    if (!exit) continue;

    switchState(world, agent, exit.to);
    hasChanged = true;
  }
  if (hasChanged) markEdited(world, "agents");
}

/** Every timer is kept up to date, and the first exit whose time has come is taken. */
function findExit(exits: readonly Exit[], agent: number, dt: number): Exit | undefined {
  for (let index = 0; index < exits.length; index++) {
    const { test, timer, seconds } = exits[index];
    const holds = test(agent);
    if (timer) timer[agent] = holds ? timer[agent] + dt : 0;
    if (holds && (!timer || timer[agent] >= seconds * ROUNDING)) return exits[index];
  }
  return undefined;
}

/** By a state's number. */
function listExits(world: MainWorld, species: Species): Exit[][] {
  const exits: Exit[][] = [];
  for (const [name, { until }] of Object.entries(species.states ?? {})) {
    let timers = 0;
    exits[stateNumber(name)] = until.map((transition) => ({
      test: (conditionNamed(transition.when)?.test ?? fieldTest)(world, transition),
      timer: transition.for ? world.State[TIMERS[timers++]] : undefined,
      seconds: transition.for ?? 0,
      to: transition.then,
    }));
  }
  return exits;
}

/** It never holds for an agent that lacks the component. */
function fieldTest(world: MainWorld, { when, below = Infinity, above = -Infinity, is }: Transition): Test {
  const field = customField(world, when);
  if (!field?.component.presence) return () => false;
  const presence = columnOf(world, field.component.presence);
  const column = columnOf(world, field);
  const wanted = "options" in field.spec ? field.spec.options.indexOf(String(is)) : Number(is);
  return (agent) =>
    presence[agent] === 1 &&
    column[agent] < below &&
    column[agent] > above &&
    (is === undefined || column[agent] === wanted);
}

import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { Fate, LEAVES } from "../components/fate.ts";
import { customField } from "../components/index.ts";
import { Limits } from "../components/limits.ts";
import { State, stateName, stateNumber, TIMERS } from "../components/state.ts";
import { entitiesById } from "../ecs/by-id.ts";
import { markEdited } from "../ecs/entities.ts";
import { columnOf } from "../ecs/storage.ts";
import { type Species, stateTraits } from "../settings/settings.ts";
import { STATE_LIMITS, type Transition } from "../settings/states.ts";
import { Arrival } from "../space/targets/arrival.ts";
import type { System } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";
import { bitOf } from "./steering/index.ts";

/** A sum of time steps that should be just enough is not thought short by rounding. */
const ROUNDING = 1 - 1e-9;

const arrival = new Arrival();

export const states: System = {
  name: "states",
  summary: "Moves each agent on to the next of its states, when a condition for that has held.",
  query: [State, BehaviorMask, Limits, Fate],
  passes: [{ once: switchStates }],
};

type Test = (agent: number) => boolean;

interface Exit {
  test: Test;
  /** Undefined where the condition need not last. */
  timer: Float64Array | undefined;
  seconds: number;
  to: string;
}

function switchStates(world: MainWorld): void {
  const { State, Species, Fate, Id, settings, outcome } = world;
  const exits = settings.species.map((species) => listExits(world, species));
  const { entities, count } = entitiesById(world, "agents");
  let hasChanged = false;
  for (let index = 0; index < count; index++) {
    const agent = entities[index];
    if (!State.has[agent] || Fate.value[agent] === LEAVES) continue;
    const exit = findExit(exits[Species.index[agent]][State.name[agent]], agent, settings.world.dt);
    if (!exit) continue;
    const from = stateName(State.name[agent]);
    enter(world, agent, stateTraits(settings.species[Species.index[agent]], exit.to));
    outcome.events?.push({
      type: "stateChanged",
      step: world.step + 1,
      agent: Id.value[agent],
      from,
      to: exit.to,
    });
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

function enter(
  { State, BehaviorMask, Limits }: MainWorld,
  agent: number,
  traits: Record<string, unknown>,
): void {
  State.name[agent] = stateNumber(traits.state as string);
  for (const timer of TIMERS) State[timer][agent] = 0;
  for (const word of Object.values(BehaviorMask)) word[agent] = 0;
  for (const bit of (traits.behaviors as string[]).map(bitOf))
    wordOf(BehaviorMask, bit)[agent] |= flagOf(bit);
  for (const key of STATE_LIMITS)
    if (key in traits) Limits[key][agent] = (traits[key] as number | null) ?? Infinity;
}

/** By a state's number. */
function listExits(world: MainWorld, species: Species): Exit[][] {
  const exits: Exit[][] = [];
  for (const [name, { until }] of Object.entries(species.states ?? {})) {
    let timers = 0;
    exits[stateNumber(name)] = until.map((transition) => ({
      test: testOf(world, transition),
      timer: transition.for ? world.State[TIMERS[timers++]] : undefined,
      seconds: transition.for ?? 0,
      to: transition.then,
    }));
  }
  return exits;
}

function testOf(world: MainWorld, transition: Transition): Test {
  const { when, within } = transition;
  const { prey, predators } = world.Neighborhood;
  switch (when) {
    case "always":
      return () => true;
    case "seesPredator":
    case "seesNoPredator":
      return (agent) => predators.count[agent] > 0 === (when === "seesPredator");
    case "seesPrey":
    case "seesNoPrey":
      return (agent) => prey.count[agent] > 0 === (when === "seesPrey");
    case "atTarget":
      return (agent) =>
        arrival.find(world, agent) &&
        Math.sqrt(arrival.squared) <= (within ?? arrival.usualRadius(world, agent)) &&
        !arrival.isHidden(world, agent);
    case "caughtPrey": {
      const hunters = new Set(
        world.outcome.events?.flatMap((event) => (event.type === "caught" ? event.predator : [])),
      );
      return (agent) => hunters.has(world.Id.value[agent]);
    }
    default:
      return fieldTest(world, transition);
  }
}

/** It never holds for an agent that lacks the component. */
function fieldTest(world: MainWorld, { when, below = Infinity, above = -Infinity, is }: Transition): Test {
  const field = customField(when);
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

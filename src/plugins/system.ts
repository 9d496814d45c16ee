/** `defineSystem`: users' own systems, in the schedule with the built-in ones. */

import { LEAVES } from "../components/fate.ts";
import { Heading } from "../components/heading.ts";
import { Position, Velocity } from "../components/motion.ts";
import { agentsOf } from "../ecs/by-id.ts";
import { type ComponentHandle, componentOf } from "../ecs/component.ts";
import { markEdited } from "../ecs/entities.ts";
import { fromSource, messageOf, SceneError, StepError, show, unknownName } from "../ecs/errors.ts";
import { NONE } from "../ecs/kinds.ts";
import { namesOf, type Values } from "../ecs/parameters.ts";
import { kindFor } from "../ecs/query.ts";
import { writeRows } from "../ecs/rows.ts";
import { perWorld } from "../ecs/scratch.ts";
import { choice, validate } from "../scenes/validation.ts";
import { array } from "../scenes/validator.ts";
import { wrap } from "../systems/border.ts";
import { program } from "../systems/schedule.ts";
import { EVENT_TYPES, type Events, USUAL_EVENTS } from "../world/outcome.ts";
import type { MainWorld, Pass, World } from "../world/world.ts";
import {
  checkName,
  checkParameters,
  define,
  isBuiltInSystem,
  isTaken,
  type ParameterDefinitions,
} from "./definitions.ts";
import { ParallelView, type ParallelWorld } from "./parallel-world.ts";
import { BadWrite, rowsOfChange, StoreWatcher } from "./store-watcher.ts";
import { SystemView, type SystemWorld } from "./system-world.ts";

type Run<Seen, Parameters> = (
  world: Seen,
  entities: ArrayLike<number> & Iterable<number>,
  parameters: Readonly<Values<Parameters>>,
) => void;

export interface SystemDefinition<Parameters extends ParameterDefinitions> {
  /** Letters and digits, as scene files will spell it. */
  name: string;
  /** What it does, in one line. */
  summary?: string;
  /** The system that it follows in each step. Default: "emitters", the last built-in one. */
  after?: string;
  /** It is given the agents that have all of these, or the scenery if no agent could. */
  query?: readonly ComponentHandle[];
  parameters?: Parameters;
  /** `hit` and `unreachable` are among its `events` only if they are named here. */
  events?: readonly (keyof Events)[];
  /** `entities` come in order of id. All that it remembers must be in components, or saves and rewinds will differ. */
  run: Run<SystemWorld, Parameters>;
}

export interface ParallelSystemDefinition<Parameters extends ParameterDefinitions>
  extends Omit<SystemDefinition<Parameters>, "run" | "events"> {
  /** Its promise to write just these, just for the agents that it is given, and to read them of no other. */
  writesOwn: readonly ComponentHandle[];
  /** It is called with some of the agents at a time, in any order and on any thread. */
  run: Run<ParallelWorld, Parameters>;
}

/** Adds a system for every simulation in this program. It runs only in the scenes whose `systems` list it. */
export function defineSystem<const Parameters extends ParameterDefinitions = Record<never, never>>(
  definition: ParallelSystemDefinition<Parameters>,
): void;
export function defineSystem<const Parameters extends ParameterDefinitions = Record<never, never>>(
  definition: SystemDefinition<Parameters>,
): void;
export function defineSystem(
  definition: SystemDefinition<ParameterDefinitions> & { writesOwn?: readonly ComponentHandle[] },
): void {
  const { name, summary = "", after = "emitters", events = [], run } = definition;
  const { query, writes, parameters } = fromSource(`system ${show(name)}`, () => {
    // A shipped behavior whose name is free makes way: its own system then gets a prefix.
    const isBehaviors = namesOf(program.registry.behaviors).includes(name);
    checkName(name, isTaken(name) || (isBuiltInSystem(name) && !isBehaviors));
    const others = namesOf(program.registry.schedule).filter((other) => other !== name);
    if (!others.includes(after))
      throw new SceneError(unknownName("system", String(after), [...new Set(others)]), ["after"]);
    if (typeof run !== "function") throw new SceneError("must be a function", ["run"]);
    const parameters = checkParameters(definition.parameters, "parameters", ["enabled"]);
    validate(array(choice("event", EVENT_TYPES)), events, ["events"]);
    const query = (definition.query ?? []).map(componentOf);
    const writes = definition.writesOwn?.map(componentOf);
    const kind = kindFor(program.registry, query);
    if (!kind) throw new SceneError("no kind of entity has all of these", ["query"]);
    if (writes && (kind !== "agents" || writes.some((each) => each.isScenery || !each.declaration)))
      throw new SceneError("is for agents, and their saved components", ["writesOwn"]);
    return { query, writes, parameters };
  });
  const types = [...USUAL_EVENTS, ...events];
  const watcherOf = perWorld(() => new StoreWatcher());

  function call(world: World, view: ParallelWorld, entities: Int32Array): void {
    const progress = watchProgress(entities);
    try {
      run(view as SystemWorld, entities, { ...world.settings.systems?.[name] });
    } catch (error) {
      const where =
        progress.entity === NONE
          ? ""
          : ` at ${kindFor(world.registry, query)?.slice(0, -1)} ${world.Id.value[progress.entity]}`;
      throw new StepError(`The system "${name}" failed${where}: ${messageOf(error)}`, { cause: error });
    }
  }
  const watch = (world: MainWorld): void => {
    watcherOf(world).remember(world);
    for (const { handle } of writes ?? []) watcherOf(world).lend(world, handle);
  };
  const serial: Pass = {
    once(world, entities) {
      const staying = entities.filter((entity) => !world.outcome.leaving.has(entity));
      call(world, new SystemView(world, name, watcherOf(world), types), staying);
    },
  };
  const parallel: Pass = {
    run(world, agents) {
      const staying = agents.filter((agent) => world.Fate.value[agent] !== LEAVES);
      call(world, new ParallelView(world, name, writes), staying);
    },
  };
  const check: Pass = { once: (world) => takeUpWrites(world, name, watcherOf(world)) };
  define({
    name,
    summary,
    after,
    parameters,
    query,
    // In place, as far as anyone can tell.
    reads: writes,
    writes: writes ?? "anything",
    needs: ["grid", "obstacles", "previous"],
    canFail: true,
    awaits: () => (writes ? [] : types),
    passes: [{ once: watch }, writes ? parallel : serial, check],
  });
}

/** Has a loop over the list keep note of where it is, so that an error can name the agent. */
function watchProgress(entities: Int32Array): { entity: number } {
  const progress = { entity: NONE };
  const iterate = (): Iterator<number> => {
    let index = 0;
    const result = { value: NONE, done: false };
    return {
      next() {
        result.done = index === entities.length;
        progress.entity = result.value = result.done ? NONE : entities[index++];
        return result;
      },
    };
  };
  Object.defineProperty(entities, Symbol.iterator, { value: iterate });
  return progress;
}

/** Checks what a system has written, and tells the step which components have changed. */
function takeUpWrites(world: MainWorld, name: string, watcher: StoreWatcher): void {
  const { changed } = world.outcome;
  if (changed.size > 0) markEdited(world, "agents");
  try {
    for (const change of watcher.changes(world)) {
      const { component } = change.field;
      changed.add(component);
      // Motion and users' fields change in every step anyway, and nothing is derived from them between steps.
      if (change.kind !== "agents" || !component.declaration?.changing || component === Heading)
        writeRows(world, rowsOfChange(world, change), change.entities);
    }
  } catch (error) {
    throw error instanceof BadWrite ? new StepError(`The system "${name}" gave ${error.message}`) : error;
  }
  if (!changed.has(Position) && !changed.has(Velocity)) return;
  const order = namesOf(world.registry.acting);
  const isMovingUntil = (end: string): boolean =>
    order.includes(name) && order.indexOf(name) < order.indexOf(end);
  world.hasEditedMoves ||= isMovingUntil("collision");
  // Between the move and the border, collision needs the move in one piece.
  if (world.rules.periodX < Infinity && !isMovingUntil("border"))
    for (const agent of agentsOf(world)) wrap(world, agent);
}

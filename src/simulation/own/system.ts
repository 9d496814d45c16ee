/** `defineSystem`: users' own systems, in the schedule with the built-in ones. */

import { CUSTOM } from "../../components/index.ts";
import { coneOf, Perception } from "../../components/perception.ts";
import { Position } from "../../components/position.ts";
import { Velocity } from "../../components/velocity.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { type Component, type Field, isParameter } from "../../ecs/component.ts";
import { markEdited } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { namesOf, type ParameterSet, type Values } from "../../ecs/parameters.ts";
import { messageOf, StepError } from "../../ecs/step-error.ts";
import { columnOf, isOpen } from "../../ecs/storage.ts";
import { clamp } from "../../math/plane.ts";
import { fromSource, SceneError, show, unknownName } from "../../scenes/error.ts";
import { wrap } from "../../systems/border.ts";
import { rebuildGrid } from "../../systems/grid.ts";
import { customSystems, deciding, schedule } from "../../systems/schedule.ts";
import type { MainWorld } from "../../world/world.ts";
import { type ComponentHandle, componentOf } from "./component.ts";
import { checkName, checkParameters, enlist, takenNames } from "./names.ts";
import { SystemView, type SystemWorld } from "./system-world.ts";

export interface SystemDefinition<Parameters extends ParameterSet> {
  /** Letters and digits, as scene files will spell it. */
  name: string;
  /** What it does, in one line. */
  summary?: string;
  /** The system that it follows in each step. Default: "emitters", the last built-in one. */
  after?: string;
  /** It is given the agents that have all of these. */
  query?: readonly ComponentHandle[];
  parameters?: Parameters;
  /** `entities` come in order of id. All that it remembers must be in components, or saves and rewinds will differ. */
  run(
    world: SystemWorld,
    entities: ArrayLike<number> & Iterable<number>,
    parameters: Readonly<Values<Parameters>>,
  ): void;
}

/** Adds a system for every simulation in this program. It runs only in the scenes whose `systems` list it. */
export function defineSystem<const Parameters extends ParameterSet = Record<never, never>>(
  definition: SystemDefinition<Parameters>,
): void {
  const { name, summary = "", after = "emitters", parameters, run } = definition;
  const query = fromSource(`system ${show(name)}`, () => {
    const names = namesOf(schedule());
    checkName(name, takenNames.has(name) || (names.includes(name) && !namesOf(customSystems).includes(name)));
    const others = names.filter((other) => other !== name);
    if (!others.includes(after))
      throw new SceneError(unknownName("system", String(after), others), ["after"]);
    if (typeof run !== "function") throw new SceneError("must be a function", ["run"]);
    checkParameters(parameters ?? {}, "parameters", ["enabled"]);
    return (definition.query ?? []).map(componentOf);
  });

  const view = new SystemView(name);
  function once(world: MainWorld): void {
    const entities = listAgents(world, query);
    const progress = watchProgress(entities);
    view.show(world);
    try {
      run(view, entities, { ...world.settings.systems?.[name] } as Values<Parameters>);
    } catch (error) {
      const where = progress.entity === NONE ? "" : ` at agent ${world.Id.value[progress.entity]}`;
      throw new StepError(`The system "${name}" failed${where}: ${messageOf(error)}`, { cause: error });
    } finally {
      view.hide();
    }
    for (const each of view.touched) for (const field of each.fields) checkWrites(world, name, field);
    takeUpWrites(world, name, view);
  }
  enlist(customSystems, {
    name,
    summary,
    after,
    query,
    parameters,
    isCustom: true,
    isNeeded: ({ settings }) => settings.systems?.[name] !== undefined,
    passes: [{ once }],
  });
}

/** Without those that are already listed for removal. */
function listAgents(world: MainWorld, query: readonly Component[]): Int32Array {
  const columns = query.flatMap(({ presence }) => (presence ? [columnOf(world, presence)] : []));
  const { leaving } = world.outcome;
  return entitiesById(world, "agents").entities.filter(
    (agent) => columns.every((column) => column[agent] === 1) && !(leaving.size > 0 && leaving.has(agent)),
  );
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

/** Whatever a system leaves must load again from a file. Its own fields are held within their declared bounds. */
function checkWrites(world: MainWorld, system: string, field: Field): void {
  const { spec, component } = field;
  if (!isParameter(field) || !isOpen(world, component)) return;
  const isNumber = "slider" in spec;
  const least = !isNumber ? 0 : spec.positive ? 1 / LIMITS.magnitude : (spec.min ?? -LIMITS.magnitude);
  const most = isNumber ? (spec.max ?? LIMITS.magnitude) : "options" in spec ? spec.options.length - 1 : 1;
  const isWhole = isNumber && spec.integer;
  const column = columnOf(world, field);
  const presence = component.presence && columnOf(world, component.presence);
  const { count, entities } = entitiesById(world, "agents");
  for (let index = 0; index < count; index++) {
    const agent = entities[index];
    const value = column[agent];
    if ((value >= least && value <= most && !isWhole) || presence?.[agent] === 0) continue;
    if (presence && Number.isFinite(value)) {
      column[agent] = clamp(isWhole ? Math.round(value) : value, least, most);
    } else if (!(value >= least && value <= most)) {
      const what = `${component.name.replace(CUSTOM, "")}.${field.name}`;
      const fault = Number.isFinite(value) ? "is out of range" : "is not finite";
      throw new StepError(
        `The system "${system}" gave agent ${world.Id.value[agent]} the ${what} ${value}, which ${fault}.`,
      );
    } else column[agent] = Math.round(value);
  }
}

/** Brings what follows from the built-in components up to date. */
function takeUpWrites(world: MainWorld, name: string, { touched, hasSwitchedBehaviors }: SystemView): void {
  const { entities } = entitiesById(world, "agents");
  if (touched.has(Perception))
    for (const agent of entities) world.Perception.cone[agent] = coneOf(world.Perception.fov[agent]);
  if (hasSwitchedBehaviors || [...touched].some(({ declaration }) => !declaration?.changing))
    markEdited(world, "agents");
  if (!touched.has(Position) && !touched.has(Velocity)) return;

  const order = namesOf(schedule());
  const isMovingUntil = (end: string): boolean =>
    order.indexOf(name) > order.indexOf("integrator") && order.indexOf(name) < order.indexOf(end);
  world.hasEditedMoves ||= isMovingUntil("collision");
  // Between the move and the border, collision needs the move in one piece.
  if (world.rules.periodX < Infinity && !isMovingUntil("border"))
    for (const agent of entities) wrap(world, agent);
  if (!namesOf(deciding()).includes(name)) return;
  // The rest of the step starts from what it wrote.
  const { Previous } = world;
  for (const [from, to] of [
    [world.Position.x, Previous.x],
    [world.Position.y, Previous.y],
    [world.Velocity.x, Previous.vx],
    [world.Velocity.y, Previous.vy],
  ])
    to.set(from);
  if (!world.switchedOff.includes("grid")) rebuildGrid(world);
}

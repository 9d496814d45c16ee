import { raycast, route, within } from "./queries.ts";
/** The world as a user's system sees it on the main thread. */

import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { LEAVES } from "../components/fate.ts";
import { KINDS } from "../components/index.ts";
import { OwnTarget } from "../components/orders.ts";
import { State } from "../components/state.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import {
  type Component,
  type ComponentHandle,
  componentOf,
  defaultOf,
  type Field,
} from "../ecs/component.ts";
import { kindOf, savedOf, setPresence } from "../ecs/entities.ts";
import { overLimit, SceneError, show, unknownName } from "../ecs/errors.ts";
import { type Kind, NONE } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { columnOf } from "../ecs/storage.ts";
import { checkEntry, checkState } from "../scenes/check-entities.ts";
import { checkReferences } from "../scenes/references.ts";
import type { SceneAgent } from "../scenes/scene.ts";
import type { Route } from "../space/queries/find-route.ts";
import { STATE_TRAITS, switchState } from "../systems/enter-state.ts";
import type { Events, StepEvent } from "../world/outcome.ts";
import type { MainWorld } from "../world/world.ts";
import { ParallelView, type ParallelWorld } from "./parallel-world.ts";
import {
  checkNumber,
  type PointLike,
  type Queries,
  type QueryFilter,
  type RayFilter,
  type RayHit,
  type RouteOptions,
} from "./queries.ts";
import type { StoreWatcher } from "./store-watcher.ts";

export interface SystemWorld extends ParallelWorld, Queries {
  /** What has happened so far in this step. */
  readonly events: readonly StepEvent[];
  /** Undefined if none of the kind, which is agents by default, has the id. One that is about to be removed has it. */
  entity(id: number, kind?: Kind): number | undefined;
  /** With no entity, the next number for the system itself. */
  random(entity?: number): number;
  setBehavior(entity: number, name: string, isOn: boolean): void;
  setState(entity: number, name: string): void;
  /** Gives it the target with this id as its own. Null takes its own away. */
  setTarget(entity: number, id: number | null): void;
  /** For `Solid`, `TurnLimit` and your own components. One that it gains has its defaults. */
  addComponent(entity: number, component: ComponentHandle): void;
  removeComponent(entity: number, component: ComponentHandle): void;
  /** These three take effect at the end of the step. */
  push(entity: number, x: number, y: number): void;
  remove(entity: number): void;
  spawn(agent: Omit<SceneAgent, "id">): void;
}

/** The component of this world that a program may give an agent, or take from it. */
export function optionalComponent(
  { components }: MainWorld<never>,
  handle: ComponentHandle,
): Component & { presence: Field } {
  const found = components.find(({ name }) => name === componentOf(handle).name);
  if (found?.presence && found.declaration?.trait) return found as Component & { presence: Field };
  throw new SceneError(
    `${handle.name} cannot be added or removed: only Solid, TurnLimit and what defineComponent returns can`,
  );
}

export class SystemView extends ParallelView<MainWorld> implements SystemWorld {
  readonly events: readonly StepEvent[];

  constructor(
    world: MainWorld,
    name: string,
    private readonly watcher: StoreWatcher,
    types: readonly (keyof Events)[],
  ) {
    super(world, name);
    this.events = (world.outcome.events ?? []).filter(({ type }) => types.includes(type));
  }

  override store<Columns>(handle: ComponentHandle<Columns>): Columns {
    return this.watcher.lend(this.world, handle);
  }

  override has(entity: number, handle: ComponentHandle): boolean {
    const kind = kindOf(this.world, entity);
    if (kind === "agents" || componentOf(handle).presence) return super.has(entity, handle);
    return kind !== undefined && savedOf(this.world, kind).includes(componentOf(handle));
  }

  entity(id: number, kind: Kind = "agents"): number | undefined {
    return entityWithId(this.world, id, kind);
  }

  setBehavior(entity: number, name: string, isOn: boolean): void {
    if (this.hasBehavior(this.agent(entity), name) === Boolean(isOn)) return;
    const bit = this.knownBit(name);
    wordOf(this.world.BehaviorMask, bit)[entity] ^= flagOf(bit);
    this.world.outcome.changed.add(BehaviorMask);
  }

  setState(entity: number, name: string): void {
    const { world } = this;
    checkState(world.settings.species[world.Species.index[this.agent(entity)]], name, []);
    if (this.state(entity) === name) return;
    switchState(world, entity, name);
    this.watcher.accept(State.field.name, entity);
    for (const component of STATE_TRAITS) world.outcome.changed.add(component);
  }

  setTarget(entity: number, id: number | null): void {
    if (id !== null && typeof id !== "number")
      throw new SceneError(`a target is an id or null, not ${show(id)}`);
    checkReferences(this.world, { target: id }, []);
    this.give(entity, OwnTarget.presence as Field, id !== null);
    if (id === null || this.world.OwnTarget.id[entity] === id) return;
    this.world.OwnTarget.id[entity] = id;
    this.world.outcome.changed.add(OwnTarget);
  }

  addComponent(entity: number, handle: ComponentHandle): void {
    this.give(entity, optionalComponent(this.world, handle).presence, true);
  }

  removeComponent(entity: number, handle: ComponentHandle): void {
    this.give(entity, optionalComponent(this.world, handle).presence, false);
  }

  raycast(from: PointLike, to: PointLike, filter?: RayFilter): RayHit | undefined {
    return raycast(this.world, from, to, filter, this.world.outcome.leaving);
  }

  within(point: PointLike, radius: number, filter?: QueryFilter): number[] {
    return within(this.world, point, radius, filter, this.world.outcome.leaving);
  }

  route(from: PointLike, to: PointLike, options?: RouteOptions): Route | undefined {
    return route(this.world, from, to, options);
  }

  push(entity: number, x: number, y: number): void {
    this.world.outcome.pushes.push([
      Int32Array.of(this.agent(entity)),
      { x: checkNumber(x, ["x"]), y: checkNumber(y, ["y"]) },
    ]);
  }

  remove(entity: number): void {
    this.world.outcome.leaving.add(this.agent(entity));
    this.world.Fate.value[entity] = LEAVES;
  }

  spawn(agent: Omit<SceneAgent, "id">): void {
    const { world } = this;
    const { births } = world.outcome;
    const checked = checkEntry<SceneAgent>(world, "agents", agent, ["spawn"]);
    if (checked.id !== undefined) throw new SceneError("a new agent cannot choose its id", ["spawn", "id"]);
    if (world.counts.count + births.length >= LIMITS.agents) throw overLimit("agents", LIMITS.agents);
    checkReferences(world, checked, ["spawn"]);
    births.push(checked);
  }

  private give(entity: number, presence: Field, isPresent: boolean): void {
    const { world } = this;
    if ((columnOf(world, presence)[this.agent(entity)] === 1) === isPresent) return;
    setPresence(world, presence, entity, isPresent);
    for (const field of presence.component.fields) columnOf(world, field)[entity] = defaultOf(field);
    world.outcome.changed.add(presence.component);
  }

  /** Passing an id for an entity is an easy slip, and must not harm whatever has that number. */
  protected override agent(entity: number): number {
    if (kindOf(this.world, entity) === "agents") return entity;
    throw new SceneError(
      `${show(entity)} is not an agent's entity. world.entity(id) gives the entity for an id.`,
    );
  }
}

/** For a program, which may name any kind. */
export function entityWithId(world: MainWorld<never>, id: number, kind: Kind): number | undefined {
  if (!KINDS.includes(kind)) throw new SceneError(unknownName("kind", String(kind), KINDS));
  const entity = findEntity(entitiesById(world, kind), id);
  return entity === NONE ? undefined : entity;
}

/** The world as a user's system sees it. */

import { flagOf, hasBit, wordOf } from "../../components/behavior-mask.ts";
import { LEAVES } from "../../components/fate.ts";
import { stateOf } from "../../components/state.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import type { Component } from "../../ecs/component.ts";
import { NONE } from "../../ecs/kinds.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { columnOf, storeOf } from "../../ecs/storage.ts";
import { Purpose, random } from "../../math/random.ts";
import { checkEntry, speciesIndex } from "../../scenes/check-entities.ts";
import { overLimit, SceneError, show, unknownName } from "../../scenes/error.ts";
import type { SceneAgent } from "../../scenes/scene.ts";
import type { SpeciesRules } from "../../settings/rules.ts";
import { behaviors, bitOf } from "../../systems/steering/index.ts";
import type { StepEvent } from "../../world/outcome.ts";
import type { MainWorld } from "../../world/world.ts";
import { checkReference, references } from "../edits/entity-edits.ts";
import { saltOf } from "./agent-view.ts";
import { type ComponentHandle, componentOf } from "./component.ts";
import { type Neighbor, NeighborLists } from "./neighbor-lists.ts";

export interface SeenAgent extends Neighbor {
  readonly entity: number;
}

/** An entity is a row in the stores, and holds only until `run` returns. An id holds for ever. */
export interface SystemWorld {
  /** Simulated seconds: in one step, and up to the start of this one. */
  readonly dt: number;
  readonly time: number;
  readonly width: number;
  readonly height: number;
  /** What has happened so far in this step. */
  readonly events: readonly StepEvent[];
  /** A component's typed arrays, indexed by entity, to read and write. Ask for them again in each run. */
  store<Columns>(component: ComponentHandle<Columns>): Columns;
  has(entity: number, component: ComponentHandle): boolean;
  id(entity: number): number;
  /** Undefined if no agent has the id. One that is about to be removed still has it. */
  entity(id: number): number | undefined;
  species(entity: number): string;
  state(entity: number): string | undefined;
  /** How many of a species there were when the step began. */
  count(species: string): number;
  /** Those that an agent saw when the step began. A list holds until the next call for one of its kind. */
  flockmates(entity: number): readonly SeenAgent[];
  prey(entity: number): readonly SeenAgent[];
  predators(entity: number): readonly SeenAgent[];
  /** Uniform in [0, 1), and repeatable: the next number for this agent in this step, or with none, for the system. */
  random(entity?: number): number;
  hasBehavior(entity: number, name: string): boolean;
  setBehavior(entity: number, name: string, isOn: boolean): void;
  /** These two take effect at the end of the step. */
  remove(entity: number): void;
  spawn(agent: Omit<SceneAgent, "id">): void;
}

export class SystemView implements SystemWorld {
  dt = 0.5;
  time = 0.5;
  width = 0.5;
  height = 0.5;
  events: readonly StepEvent[] = [];

  /** The components whose arrays it has ever been given, and so may have written. */
  readonly touched = new Set<Component>();
  hasSwitchedBehaviors = false;

  private world!: MainWorld;
  private readonly salt: number;
  private readonly draws = new Map<number, number>();
  private readonly lists = {
    flockmates: new NeighborLists(),
    prey: new NeighborLists(),
    predators: new NeighborLists(),
  };

  constructor(name: string) {
    this.salt = saltOf(name);
  }

  show(world: MainWorld): void {
    const { dt, width, height } = world.settings.world;
    Object.assign(this, { world, dt, width, height, time: world.time, hasSwitchedBehaviors: false });
    this.events = [...(world.outcome.events ?? [])];
    this.draws.clear();
  }

  /** So that a finished simulation can be collected. */
  hide(): void {
    this.world = undefined as never;
  }

  store<Columns>(handle: ComponentHandle<Columns>): Columns {
    this.touched.add(componentOf(handle));
    return storeOf(this.world, componentOf(handle)) as Columns;
  }

  has(entity: number, handle: ComponentHandle): boolean {
    const { presence } = componentOf(handle);
    return !presence || columnOf(this.world, presence)[entity] === 1;
  }

  id(entity: number): number {
    return this.world.Id.value[entity];
  }

  entity(id: number): number | undefined {
    const entity = findEntity(entitiesById(this.world, "agents"), id);
    return entity === NONE ? undefined : entity;
  }

  species(entity: number): string {
    return this.world.settings.species[this.world.Species.index[this.agent(entity)]].name;
  }

  state(entity: number): string | undefined {
    return stateOf(this.world, entity);
  }

  count(species: string): number {
    return this.world.counts.species[speciesIndex(this.world.settings, species)].count;
  }

  flockmates(entity: number): readonly SeenAgent[] {
    return this.lists.flockmates.look(this.world, entity, [this.world.Species.index[this.agent(entity)]]);
  }

  prey(entity: number): readonly SeenAgent[] {
    return this.lists.prey.look(this.world, entity, this.rulesOf(entity).prey);
  }

  predators(entity: number): readonly SeenAgent[] {
    return this.lists.predators.look(this.world, entity, this.rulesOf(entity).predators);
  }

  random(entity?: number): number {
    const id = entity === undefined ? NONE : this.id(entity);
    const draws = this.draws.get(id) ?? 0;
    this.draws.set(id, draws + 1);
    return random(this.world.rules.seed ^ this.salt, id, this.world.step, Purpose.own + draws);
  }

  hasBehavior(entity: number, name: string): boolean {
    return hasBit(this.world.BehaviorMask, entity, knownBit(name));
  }

  setBehavior(entity: number, name: string, isOn: boolean): void {
    if (this.hasBehavior(this.agent(entity), name) === Boolean(isOn)) return;
    wordOf(this.world.BehaviorMask, bitOf(name))[entity] ^= flagOf(bitOf(name));
    this.hasSwitchedBehaviors = true;
  }

  remove(entity: number): void {
    this.world.outcome.leaving.add(this.agent(entity));
    this.world.Fate.value[entity] = LEAVES;
  }

  spawn(agent: Omit<SceneAgent, "id">): void {
    const { world } = this;
    const { births } = world.outcome;
    const checked = checkEntry<SceneAgent>(world.settings, "agents", agent, ["spawn"]);
    if (checked.id !== undefined) throw new SceneError("a new agent cannot choose its id", ["spawn", "id"]);
    if (world.counts.count + births.length >= LIMITS.agents) throw overLimit("agents", LIMITS.agents);

    for (const reference of references()) checkReference(world, reference, checked, ["spawn"]);
    births.push(checked);
  }

  private rulesOf(entity: number): SpeciesRules {
    return this.world.rules.species[this.world.Species.index[this.agent(entity)]];
  }

  /** Passing an id for an entity is an easy slip, and must not harm whatever has that number. */
  private agent(entity: number): number {
    if (this.entity(this.id(entity)) === entity && entity !== undefined) return entity;
    throw new SceneError(
      `${show(entity)} is not an agent's entity. world.entity(id) gives the entity for an id.`,
    );
  }
}

function knownBit(name: string): number {
  if (bitOf(name) < 0) throw new SceneError(unknownName("behavior", String(name), namesOf(behaviors)));
  return bitOf(name);
}

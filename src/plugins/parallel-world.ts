/** The world as a user's system sees it on any thread. */

import { hasBit } from "../components/behavior-mask.ts";
import { Mass } from "../components/body.ts";
import { Heading } from "../components/heading.ts";
import { Velocity } from "../components/motion.ts";
import { type Component, type ComponentHandle, componentOf, has } from "../ecs/component.ts";
import { SceneError, unknownName } from "../ecs/errors.ts";
import { NONE } from "../ecs/kinds.ts";
import { namesOf } from "../ecs/parameters.ts";
import { perWorld } from "../ecs/scratch.ts";
import { columnOf } from "../ecs/storage.ts";
import { Purpose, random } from "../math/random.ts";
import { speciesIndex } from "../scenes/check-entities.ts";
import { type PublicWorld, saltOf } from "../world/agent-view.ts";
import { bitOf } from "../world/behavior.ts";
import {
  type Neighbor,
  type NeighborColumns,
  type NeighborView,
  NeighborViews,
  type Relation,
} from "../world/neighbor-view.ts";
import { namedStore } from "./store-watcher.ts";

export interface SeenAgent extends Neighbor {
  readonly entity: number;
}

/** An entity is a row in the stores, and holds only until `run` returns. An id holds for ever. */
export interface ParallelWorld {
  /** Simulated seconds: in one step, and up to the start of this one. */
  readonly dt: number;
  readonly time: number;
  readonly width: number;
  readonly height: number;
  /** A component's typed arrays, indexed by entity, to read and write. Ask for them again in each run. */
  store<Columns>(component: ComponentHandle<Columns>): Columns;
  has(entity: number, component: ComponentHandle): boolean;
  id(entity: number): number;
  species(entity: number): string;
  state(entity: number): string | undefined;
  /** How many of a species there were when the step began. */
  count(species: string): number;
  /** Those that an agent saw when the step began. A list holds until the next call for one of its kind. */
  flockmates(entity: number): readonly SeenAgent[];
  prey(entity: number): readonly SeenAgent[];
  predators(entity: number): readonly SeenAgent[];
  /** The same as columns, which is quicker. Default: its flockmates. */
  neighbors(entity: number, relation?: Relation): NeighborColumns & { readonly entity: ArrayLike<number> };
  /** Uniform in [0, 1), and repeatable: the next number for this agent in this step. */
  random(entity: number): number;
  hasBehavior(entity: number, name: string): boolean;
}

const viewsOf = perWorld(() => new NeighborViews());

/** Made for one call of `run`. */
export class ParallelView<Whole extends PublicWorld = PublicWorld> implements ParallelWorld {
  readonly dt: number;
  readonly time: number;
  readonly width: number;
  readonly height: number;

  private readonly salt: number;
  private readonly draws = new Map<number, number>();

  /** `racing` are the components that other threads are writing meanwhile. */
  constructor(
    protected readonly world: Whole,
    name: string,
    private readonly racing?: readonly Component[],
  ) {
    ({ dt: this.dt, width: this.width, height: this.height } = world.settings.world);
    this.time = world.time;
    this.salt = saltOf(name);
  }

  store<Columns>(handle: ComponentHandle<Columns>): Columns {
    if (handle === Heading.handle) throw new SceneError("a system with writesOwn cannot ask for Heading");
    return namedStore(this.world, handle);
  }

  has(entity: number, handle: ComponentHandle): boolean {
    const { presence, isScenery } = componentOf(handle);
    return presence ? columnOf(this.world, presence)[entity] === 1 : !isScenery;
  }

  id(entity: number): number {
    return this.world.Id.value[entity];
  }

  species(entity: number): string {
    return this.world.settings.species[this.world.Species.index[this.agent(entity)]].name;
  }

  state(entity: number): string | undefined {
    const { State, stateNames } = this.world;
    return has(State, entity) ? stateNames[State.name[entity]] : undefined;
  }

  count(species: string): number {
    return this.world.counts.species[speciesIndex(this.world.settings, species)].count;
  }

  flockmates(entity: number): readonly SeenAgent[] {
    return this.neighbors(entity, "flockmates").asObjects();
  }

  prey(entity: number): readonly SeenAgent[] {
    return this.neighbors(entity, "prey").asObjects();
  }

  predators(entity: number): readonly SeenAgent[] {
    return this.neighbors(entity, "predators").asObjects();
  }

  neighbors(entity: number, relation: Relation = "flockmates"): NeighborView {
    if (this.racing?.some((each) => each === Velocity || each === Mass))
      throw new SceneError(
        "a system with Velocity or Mass in writesOwn cannot list neighbors, since theirs are changing",
      );
    return viewsOf(this.world).of(relation).look(this.world, this.agent(entity), relation);
  }

  random(entity?: number): number {
    if (entity === undefined && this.racing)
      throw new SceneError("a system with writesOwn must give random() an entity");
    const id = entity === undefined ? NONE : this.id(entity);
    const draws = this.draws.get(id) ?? 0;
    this.draws.set(id, draws + 1);
    return random(this.world.rules.seed ^ this.salt, id, this.world.step, Purpose.own + draws);
  }

  hasBehavior(entity: number, name: string): boolean {
    return hasBit(this.world.BehaviorMask, entity, this.knownBit(name));
  }

  protected knownBit(name: string): number {
    const { registry } = this.world;
    if (bitOf(registry, name) < 0)
      throw new SceneError(unknownName("behavior", String(name), namesOf(registry.behaviors)));
    return bitOf(registry, name);
  }

  /** Only the main thread can tell whether a number is an agent's entity. */
  protected agent(entity: number): number {
    return entity;
  }
}

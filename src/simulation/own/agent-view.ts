/** An agent as a plain object, for users' behaviors. It is reused, to make no garbage. */

import { namesOf } from "../../ecs/parameters.ts";
import { storeOf } from "../../ecs/storage.ts";
import { Purpose, random } from "../../math/random.ts";
import { SceneError, unknownName } from "../../scenes/error.ts";
import { TargetFinder } from "../../space/targets/target-index.ts";
import type { World } from "../../world/world.ts";
import { type ComponentHandle, componentOf } from "./component.ts";
import { type Neighbor, NeighborLists } from "./neighbor-lists.ts";

/** The state at the start of the step. It and its neighbors hold only until `steer` returns. */
export interface SteeringAgent {
  readonly id: number;
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
  readonly mass: number;
  readonly maxSpeed: number;
  /** Simulated seconds: so far, and in one step. */
  readonly time: number;
  readonly dt: number;
  /** Those that it sees. */
  flockmates(): readonly Neighbor[];
  prey(): readonly Neighbor[];
  predators(): readonly Neighbor[];
  /** The shortest offset to its own target, or else to the nearest. Undefined if there is none. */
  target(): { readonly dx: number; readonly dy: number } | undefined;
  /** One field of one of its components, or undefined if it lacks that. */
  read<Columns>(component: ComponentHandle<Columns>, field: keyof Columns): number | undefined;
  /** Uniform in [0, 1), and repeatable: each call gives this agent's next number for this step. */
  random(): number;
}

/** Random numbers go by a definition's name, so they do not depend on what else is defined. */
export function saltOf(name: string): number {
  return [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 29, 0);
}

export class AgentView implements SteeringAgent {
  id = 0;
  x = 0.5;
  y = 0.5;
  vx = 0.5;
  vy = 0.5;
  mass = 0.5;
  maxSpeed = 0.5;
  time = 0.5;
  dt = 0.5;

  private world!: World;
  private entity = 0;
  private draws = 0;
  private readonly salt: number;
  private readonly finder = new TargetFinder();
  private readonly ownSpecies = [0];
  private readonly lists = {
    flockmates: new NeighborLists(),
    prey: new NeighborLists(),
    predators: new NeighborLists(),
  };

  constructor(name: string) {
    this.salt = saltOf(name);
  }

  show(world: World, entity: number): void {
    this.world = world;
    this.entity = entity;
    this.draws = 0;
    this.ownSpecies[0] = world.Species.index[entity];
    this.id = world.Id.value[entity];
    this.x = world.Position.x[entity];
    this.y = world.Position.y[entity];
    this.vx = world.Velocity.x[entity];
    this.vy = world.Velocity.y[entity];
    this.mass = world.Mass.value[entity];
    this.maxSpeed = world.Limits.maxSpeed[entity];
    this.dt = world.settings.world.dt;
    this.time = world.time;
  }

  flockmates(): readonly Neighbor[] {
    return this.lists.flockmates.look(this.world, this.entity, this.ownSpecies);
  }

  prey(): readonly Neighbor[] {
    return this.lists.prey.look(this.world, this.entity, this.world.rules.species[this.ownSpecies[0]].prey);
  }

  predators(): readonly Neighbor[] {
    return this.lists.predators.look(
      this.world,
      this.entity,
      this.world.rules.species[this.ownSpecies[0]].predators,
    );
  }

  target(): { readonly dx: number; readonly dy: number } | undefined {
    return this.finder.find(this.world, this.entity) ? this.finder : undefined;
  }

  read<Columns>(handle: ComponentHandle<Columns>, field: keyof Columns): number | undefined {
    const store = storeOf(this.world, componentOf(handle)) as Record<keyof Columns | "has", Int32Array>;
    if (store[field] === undefined) {
      const fields = namesOf(componentOf(handle).fields);
      throw new SceneError(unknownName("field", String(field), fields));
    }
    return "has" in store && store.has[this.entity] !== 1 ? undefined : store[field][this.entity];
  }

  random(): number {
    return random(this.world.rules.seed ^ this.salt, this.id, this.world.step, Purpose.own + this.draws++);
  }
}

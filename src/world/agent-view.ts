/** An agent as a plain object, for behaviors that are written with the public API. It is reused, to make no garbage. */

import { Position, Previous } from "../components/motion.ts";
import { type ComponentHandle, componentOf, type Field } from "../ecs/component.ts";
import { SceneError, show, unknownName } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf, type ParameterSet, type Values } from "../ecs/parameters.ts";
import { perWorld } from "../ecs/scratch.ts";
import { storeFor } from "../ecs/storage.ts";
import { type Point, scratchPoint } from "../math/plane.ts";
import { Purpose, random } from "../math/random.ts";
import { sampleFlow } from "../space/flow-field.ts";
import { nearbyOf } from "../space/obstacles/nearby.ts";
import { isInPolygon } from "../space/obstacles/obstacle-index.ts";
import { Projection } from "../space/paths/projection.ts";
import { TargetFinder } from "../space/targets/target-index.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { behavior, type NamedBehavior } from "./behavior.ts";
import type { Force, Notes } from "./force.ts";
import {
  type Neighbor,
  type NeighborColumns,
  type NeighborView,
  NeighborViews,
  type Relation,
} from "./neighbor-view.ts";
import type { BehaviorDeclaration, Need, World } from "./world.ts";

/** The shortest way from the agent to something. */
export interface Offset {
  readonly dx: number;
  readonly dy: number;
}

/** The state at the start of the step. It, and all that it gives, holds only until `steer` returns. */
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
  /** The same as columns, which is quicker. Default: its flockmates. */
  neighbors(relation?: Relation): NeighborColumns;
  /** Its own target, or else the nearest. Undefined if there is none. */
  target(): Offset | undefined;
  /** The nearest point of each obstacle within `range` of its center, nearest first. Inside one, `distance` is below 0. */
  obstacles(range: number): (Offset & { readonly distance: number })[];
  /** The nearest point of the paths that are open to it, the unit vector along the path there, and half its width. */
  path(): (Offset & Readonly<Record<"directionX" | "directionY" | "radius", number>>) | undefined;
  /** The sum of the scene's flows at an offset from it, if there are any. A length of 1 asks for full speed. */
  flow(dx?: number, dy?: number): Readonly<Point> | undefined;
  /** One field of one of its components, or undefined if it lacks that. */
  read<Columns>(component: ComponentHandle<Columns>, field: keyof Columns): number | undefined;
  /** Uniform in [0, 1), and repeatable: each call gives this agent's next number for this step. */
  random(): number;
}

/** Call one of the three methods, or none if there is nothing to react to. */
export type SteeringForce = Pick<Force, "set" | "steer" | "match"> & {
  /** Null except while the agent is inspected. What is reported here is drawn. */
  readonly notes: Notes | null;
};

/** All that the public API can show. */
export const PUBLIC_NEEDS = ["grid", "obstacles", "targets", "paths", "flow"] as const;
export type PublicWorld = World<(typeof PUBLIC_NEEDS)[number]>;

/** Random numbers go by a definition's name, so they do not depend on what else is defined. */
export function saltOf(name: string): number {
  return [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 29, 0);
}

/** One field of an entity's component, as a program reads it. Undefined if it lacks the component. */
function readField<Columns>(
  world: World,
  entity: number,
  handle: ComponentHandle<Columns>,
  name: keyof Columns,
): number | undefined {
  const store = storeFor(world, handle) as Record<keyof Columns | "has", Int32Array>;
  const { fields, presence, isScenery } = componentOf(handle);
  if (store[name] === undefined) throw new SceneError(unknownName("field", String(name), namesOf(fields)));
  if (isScenery || (presence && store.has[entity] !== 1)) return undefined;
  if (!Number.isNaN(store[name][entity])) return store[name][entity];
  const { spec } = fields.find((field) => field.name === name) as Field;
  return "implied" in spec ? spec.implied?.(world, entity) : NaN;
}

/** Its values are read from the columns when they are asked for, so a behavior pays only for those that it uses. */
class AgentView implements SteeringAgent {
  #world!: PublicWorld;
  #entity = 0;
  #salt = 0;
  #draws = 0;
  readonly #views = new NeighborViews();
  readonly #finder = new TargetFinder();
  readonly #projection = new Projection();
  readonly #place = scratchPoint();
  readonly #flow = scratchPoint();

  constructor() {
    // As own properties, they are copied by `{ ...agent }`.
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(AgentView.prototype)))
      if (get) Object.defineProperty(this, key, { get, enumerable: true });
  }

  static open(world: World, salt: number): AgentView {
    const view = viewOf(world);
    view.#world = world as PublicWorld;
    view.#salt = salt;
    return view;
  }

  show(entity: number): this {
    this.#entity = entity;
    this.#draws = 0;
    return this;
  }

  get id(): number {
    return this.#world.Id.value[this.#entity];
  }
  get x(): number {
    return this.#world.Position.x[this.#entity];
  }
  get y(): number {
    return this.#world.Position.y[this.#entity];
  }
  get vx(): number {
    return this.#world.Velocity.x[this.#entity];
  }
  get vy(): number {
    return this.#world.Velocity.y[this.#entity];
  }
  get mass(): number {
    return this.#world.Mass.value[this.#entity];
  }
  get maxSpeed(): number {
    return topSpeeds(this.#world)[this.#entity];
  }
  get time(): number {
    return this.#world.time;
  }
  get dt(): number {
    return this.#world.settings.world.dt;
  }

  flockmates(): readonly Neighbor[] {
    return this.neighbors("flockmates").asObjects();
  }

  prey(): readonly Neighbor[] {
    return this.neighbors("prey").asObjects();
  }

  predators(): readonly Neighbor[] {
    return this.neighbors("predators").asObjects();
  }

  neighbors(relation: Relation = "flockmates"): NeighborView {
    return this.#views.of(relation).look(this.#world, this.#entity, relation);
  }

  target(): Offset | undefined {
    return this.#finder.find(this.#world, this.#entity) ? this.#finder : undefined;
  }

  obstacles(range: number): ReturnType<SteeringAgent["obstacles"]> {
    if (!(range >= 0)) throw new SceneError(`a range is a number from 0 up, not ${show(range)}`);
    const nearby = nearbyOf(this.#world);
    const { probe } = nearby;
    probe.startAtAgent(this.#world.Position, this.#entity);
    probe.range = Math.min(range, LIMITS.magnitude);
    probe.padding = 0;
    probe.gatherAround(this.#world.obstacles);
    const { obstacles } = this.#world;
    const isInside = isInPolygon(obstacles, probe);
    const items = Array.from({ length: probe.count }, (_, item) => {
      nearby.measure(item);
      return { item, gap: nearby.gap };
    });
    const polygons = new Set<number>();
    const found = [];
    for (const { item, gap: nearness } of items.sort((first, second) => first.gap - second.gap)) {
      const owner = obstacles.owners[probe.indexes[item]];
      if (nearness > range || polygons.has(owner)) continue;
      nearby.measure(item);
      if (probe.isEdge(obstacles, item)) {
        if (isInside && polygons.size === 0) nearby.measureFromInside(item);
        polygons.add(owner);
      }
      const { gap, normalX, normalY } = nearby;
      found.push({ dx: -gap * normalX, dy: -gap * normalY, distance: gap });
    }
    return found.sort((first, second) => first.distance - second.distance);
  }

  path(): ReturnType<SteeringAgent["path"]> {
    const projection = this.#projection;
    projection.startAtAgent(this.#world, this.#entity);
    if (!projection.search(this.#world, this.#entity)) return undefined;
    const { dx, dy, segment, track } = projection;
    return { dx, dy, directionX: segment.directionX, directionY: segment.directionY, radius: track.radius };
  }

  flow(dx = 0, dy = 0): Point | undefined {
    if (this.#world.flow.count === 0) return undefined;
    this.#place.x = this.x + dx;
    this.#place.y = this.y + dy;
    sampleFlow(this.#world, this.#place, this.#flow);
    return this.#flow;
  }

  read<Columns>(handle: ComponentHandle<Columns>, field: keyof Columns): number | undefined {
    // A step has not made the agents' previous positions when it steers them, and they are the present ones.
    const source = handle === Previous.handle ? (Position.handle as ComponentHandle<Columns>) : handle;
    return readField(this.#world, this.#entity, source, field);
  }

  random(): number {
    const { rules, step } = this.#world;
    return random(rules.seed ^ this.#salt, this.id, step, Purpose.own + this.#draws++);
  }
}

const viewOf: (world: World) => AgentView = perWorld(() => new AgentView());

/** Declares a behavior whose `steer` is written with the public API. `needs` must cover what it asks the agent for. */
export function publicBehavior<
  const Name extends string,
  const Parameters extends ParameterSet = Record<never, never>,
>({
  steer,
  ...declaration
}: Omit<
  BehaviorDeclaration<Parameters, never, never, Need>,
  "steer" | "reads" | "asSum" | "simdPass" | "throughView" | "findCandidates"
> & {
  name: Name;
  steer(agent: SteeringAgent, parameters: Values<Parameters>, force: Force): void;
}): NamedBehavior<Name, keyof Parameters> {
  const salt = saltOf(declaration.name);
  const open = (world: World): AgentView => AgentView.open(world, salt);
  return behavior({
    ...declaration,
    steer: (world, agent, tuning, force) => steer(open(world).show(agent), tuning, force),
    throughView: { open, steer: steer as never },
  });
}

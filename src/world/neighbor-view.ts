/** Neighbors for behaviors and systems that are written with the public API. It is all reused, to make no garbage. */
import { SceneError, unknownName } from "../ecs/errors.ts";
import { Sight } from "../space/sight/sight.ts";
import type { Space } from "../space/space.ts";

export interface Neighbor {
  readonly id: number;
  /** The shortest offset from the agent to this neighbor, and its length. */
  readonly dx: number;
  readonly dy: number;
  readonly distance: number;
  readonly vx: number;
  readonly vy: number;
  readonly mass: number;
}

/** The same as columns, of which the first `count` rows hold. They last until the next list of neighbors is asked for. */
export type NeighborColumns = { readonly count: number } & {
  readonly [Key in keyof Neighbor]: ArrayLike<number>;
};

const RELATIONS = ["flockmates", "prey", "predators"] as const;
export type Relation = (typeof RELATIONS)[number];

/** Lists up to this long are kept for reuse. */
const MAX_KEPT_LENGTH = 512;

class NeighborObject implements Neighbor {
  id = 0;
  entity = 0;
  dx = 0.5;
  dy = 0.5;
  distance = 0.5;
  vx = 0.5;
  vy = 0.5;
  mass = 0.5;
}

/** The ids and the masses are filled in only when they are read. */
export class NeighborView implements NeighborColumns {
  count = 0;

  private world!: Space<"grid" | "obstacles">;
  private readonly seen = new Sight();
  private readonly ownSpecies = [0];

  private ids = new Int32Array(0);
  private masses = new Float32Array(0);
  private readonly objects: NeighborObject[] = [];
  private readonly byLength: NeighborObject[][] = [];

  look(world: Space<"grid" | "obstacles">, agent: number, relation: Relation): this {
    const species = world.Species.index[agent];
    this.ownSpecies[0] = species;
    if (this.world !== world) this.world = world;
    const over = relation === "flockmates" ? this.ownSpecies : world.rules.species[species][relation];
    this.seen.look(world, agent, over);
    this.seen.describe(world);
    this.count = this.seen.count;
    return this;
  }

  get entity(): Int32Array {
    return this.seen.entities;
  }

  get dx(): Float32Array {
    return this.seen.dx;
  }

  get dy(): Float32Array {
    return this.seen.dy;
  }

  get vx(): Float32Array {
    return this.seen.vx;
  }

  get vy(): Float32Array {
    return this.seen.vy;
  }

  get distance(): Float64Array {
    return this.seen.distance;
  }

  get mass(): Float32Array {
    if (this.masses.length < this.count) this.masses = new Float32Array(2 * this.count);
    for (let index = 0; index < this.count; index++)
      this.masses[index] = this.world.Mass.value[this.seen.entities[index]];
    return this.masses;
  }

  get id(): Int32Array {
    if (this.ids.length < this.count) this.ids = new Int32Array(2 * this.count);
    for (let index = 0; index < this.count; index++)
      this.ids[index] = this.world.Id.value[this.seen.entities[index]];
    return this.ids;
  }

  asObjects(): readonly (Neighbor & { entity: number })[] {
    const { objects, byLength } = this;
    const { count, entities, dx, dy, distance, vx, vy } = this.seen;
    const ids = this.world.Id.value;
    const masses = this.world.Mass.value;
    while (objects.length < count) objects.push(new NeighborObject());
    // Its last user may have sorted or filtered a list in place.
    const list = byLength[count]?.length === count ? byLength[count] : objects.slice(0, count);
    if (count <= MAX_KEPT_LENGTH) byLength[count] = list;
    for (let index = 0; index < count; index++) {
      const object = objects[index];
      if (list[index] !== object) list[index] = object;
      const other = entities[index];
      object.id = ids[other];
      object.entity = other;
      object.dx = dx[index];
      object.dy = dy[index];
      object.distance = distance[index];
      object.vx = vx[index];
      object.vy = vy[index];
      object.mass = masses[other];
    }
    return list;
  }
}

/** A view for each relation, so that a list of one outlasts a look at another. */
export class NeighborViews {
  readonly flockmates = new NeighborView();
  readonly prey = new NeighborView();
  readonly predators = new NeighborView();

  of(relation: Relation): NeighborView {
    if (relation === "flockmates") return this.flockmates;
    if (relation === "prey" || relation === "predators") return this[relation];
    throw new SceneError(unknownName("kind of neighbor", String(relation), RELATIONS));
  }
}

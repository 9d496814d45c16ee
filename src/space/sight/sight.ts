/** The definition of sight, in plain TypeScript. It rounds to 32 bits wherever the SIMD kernel does. */

import { RECORD, TERMS, TERMS_AT } from "../../components/grid.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { shortest } from "../../math/plane.ts";
import { Purpose, randomBits } from "../../math/random.ts";
import { CellRanges } from "../grid/cell-ranges.ts";
import { fold, type Grids } from "../grid/grid-plan.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { Lister, Space } from "../space.ts";
import { kernelList, kernelNumbers, type NeighborList, newList } from "./neighbor-list.ts";

const { fround } = Math;

/** The places of a grid record's numbers. */
const [X, Y, VX, VY, ENTITY] = [0, 1, 2, 3, 4];

/** With more obstacles than this in sight, it is quicker to look them up along each line than to try them all. */
const FEW_OBSTACLES = 24;

const EMPTY = newList(0);

/** A dot product as 32-bit arithmetic gives it. */
export function dot32(ax: number, ay: number, bx: number, by: number): number {
  return fround(fround(ax * bx) + fround(ay * by));
}

export function samplingSalt(world: Space): number {
  return randomBits(world.rules.seed, 0, world.step, Purpose.sampling);
}

/** Under a neighbor cap every candidate has the same chance, because the sample starts at a random one. */
function samplingOffset(world: Space, agent: number, stride: number): number {
  return ((Math.imul(world.Id.value[agent], 0x9e3779b1) + samplingSalt(world) * 4) >>> 8) % stride;
}

/** What one agent sees, one neighbor at a time. Make one and reuse it. Its list holds until the kernel lists anything. */
export class Sight implements NeighborList {
  /** Look no further than this, whatever the agent's radius. */
  within = Infinity;

  count = 0;
  entities = EMPTY.entities;
  dx = EMPTY.dx;
  dy = EMPTY.dy;
  squared = EMPTY.squared;
  vx = EMPTY.vx;
  vy = EMPTY.vy;
  distance = EMPTY.distance;
  /** The kernel's functions on this list, while it is where they can reach it. */
  lister: Lister | undefined;
  terms: Float64Array = new Float64Array(0);

  private readonly runs = new CellRanges();
  /** For those who see more than the kernel's list holds. */
  private spare = EMPTY;
  /** For `keepNearest`: the items kept so far, with the furthest on top. */
  private heap = new Int32Array(0);
  /** What `prepare` last went by. */
  private counts: Grids | null = null;
  private lists: Float32Array | null = null;
  private filters = false;

  /** Lists the agents of the given species that `agent` sees. */
  look(world: Space<"grid" | "obstacles">, agent: number, species: readonly number[]): void {
    if (this.counts !== world.counts || this.lists !== world.Grid.lists) this.prepare(world);
    this.count = 0;
    this.terms[TERMS - 1] = this.within;
    for (let index = 0; index < species.length; index++) {
      const first = this.count;
      const count = this.lister === undefined ? -1 : this.lister.add(agent, species[index], first);
      if (count >= 0) this.count = count;
      else this.add(world, agent, species[index]);
      if (this.filters === true) this.filter(world, agent, species[index], first);
    }
  }

  /** Fills in the listed agents' velocities and distances. */
  describe(world: Space): void {
    if (this.lister === undefined) this.describeEach(world);
    else this.lister.describe(this.count);
  }

  /** Leaves the list as it would have been with this smaller `within`, if there is no neighbor cap. */
  narrow(within: number): void {
    this.within = within;
    const reachSquared = fround(fround(within) * fround(within));
    const end = this.count;
    this.count = 0;
    for (let index = 0; index < end; index++) if (this.squared[index] < reachSquared) this.keep(index);
  }

  private describeEach({ Velocity }: Space): void {
    const { count, entities, squared, vx, vy, distance } = this;
    for (let index = 0; index < count; index++) {
      vx[index] = Velocity.x[entities[index]];
      vy[index] = Velocity.y[entities[index]];
      distance[index] = Math.sqrt(squared[index]);
    }
  }

  /** All that holds from one agent to the next. */
  private prepare(world: Space<"grid">): void {
    const isListable = !world.rules.blind && world.settings.world.neighborCap === 0;
    Object.assign(this, kernelList(world));
    this.lister = isListable ? world.kernel.simdPasses?.listerFor(world) : undefined;
    this.terms = kernelNumbers(world, Float64Array, TERMS_AT, TERMS);
    this.counts = world.counts;
    this.lists = world.Grid.lists;
    this.filters = world.counts.filtersSight;
  }

  /** Applies `occlusion` and `nearest` to those listed from `first` on. */
  private filter(world: Space<"grid" | "obstacles">, agent: number, species: number, first: number): void {
    const { nearest, occlusion } = world.Perception;
    if (occlusion[agent] !== 0) this.dropHidden(world, agent, first);
    if (nearest[agent] > 0 && species === world.Species.index[agent])
      this.keepNearest(world, first, nearest[agent] | 0);
  }

  private add(world: Space<"grid">, agent: number, species: number): void {
    if (world.rules.blind) return;
    const { Perception } = world;
    const { records, cellStart, cell, place } = world.Grid;
    const { periodX, periodY } = world.rules;
    const { runs } = this;
    // From the grid, so that it sees the start of the step even when asked after the move.
    const own = (cellStart[cell[agent]] + place[agent]) * RECORD;
    const x = records[own + X];
    const y = records[own + Y];
    const vx = records[own + VX];
    const vy = records[own + VY];
    const reach = Math.min(Perception.radius[agent], fround(this.within));
    const reachSquared = fround(reach * reach);
    const hasBlindSpot = Perception.cone[agent] >= -1;
    const cone = fround(Perception.cone[agent] * dot32(vx, vy, vx, vy));

    runs.x = x;
    runs.y = y;
    runs.reach = reach;
    runs.find(world, species);
    this.makeRoom(this.count + runs.candidates);
    const cap = world.settings.world.neighborCap;
    const stride = cap > 0 && runs.candidates > cap ? Math.ceil(runs.candidates / cap) : 1;
    let skip = stride > 1 ? samplingOffset(world, agent, stride) : 0;

    const { entities, dx: offsetsX, dy: offsetsY, squared: squares } = this;
    let { count } = this;
    for (let run = 0; run < runs.count; run++) {
      const start = runs.starts[run];
      const end = runs.ends[run];
      for (let at = (start + skip) * RECORD; at < end * RECORD; at += stride * RECORD) {
        const dx = fround(shortest(fround(records[at + X] - x), periodX));
        const dy = fround(shortest(fround(records[at + Y] - y), periodY));
        const squared = dot32(dx, dy, dx, dy);
        if (!(squared < reachSquared) || at === own) continue;
        if (hasBlindSpot) {
          // cos(angle) >= cos(fov / 2), both sides squared with their signs. At rest or at r = 0 it is 0 >= 0.
          const along = dot32(dx, dy, vx, vy);
          if (!(fround(along * Math.abs(along)) >= fround(cone * squared))) continue;
        }
        entities[count] = records[at + ENTITY];
        offsetsX[count] = dx;
        offsetsY[count] = dy;
        squares[count++] = squared;
      }
      if (stride > 1) skip = fold(skip - (end - start), stride);
    }
    this.count = count;
  }

  /** Of those listed from `first` on, drops each whose line from the agent touches an obstacle. */
  private dropHidden(world: Space<"grid" | "obstacles">, agent: number, first: number): void {
    const { obstacles, Grid } = world;
    const nearby = nearbyOf(world);
    const { probe } = nearby;

    const end = this.count;
    if (obstacles.count === 0 || first === end) return;
    let furthest = 0;
    for (let index = first; index < end; index++) furthest = Math.max(furthest, this.squared[index]);
    const own = (Grid.cellStart[Grid.cell[agent]] + Grid.place[agent]) * RECORD;
    probe.x = Grid.records[own + X];
    probe.y = Grid.records[own + Y];
    // Less than any body keeps clear, and enough to seal the joint of two walls that have no thickness.
    probe.padding = obstacles.skin / 2;
    probe.range = Math.sqrt(furthest) * 1.000001;
    probe.gatherAround(obstacles);
    if (probe.count === 0) return;
    const areMany = probe.count > FEW_OBSTACLES;
    this.count = first;
    for (let index = first; index < end; index++) {
      probe.aim(this.dx[index], this.dy[index]);
      if (areMany) probe.gatherAlong(obstacles);
      if (nearby.cast() < 0 && nearby.enclosing < 0) this.keep(index);
    }
  }

  /** Of those listed from `first` on, keeps so many. They stay in their order, which the sums' rounding follows. */
  private keepNearest({ Id }: Space, first: number, many: number): void {
    const end = this.count;
    if (end - first <= many) return;
    if (this.heap.length < many) this.heap = new Int32Array(2 * many);
    const { heap } = this;
    for (let at = many - 1; at >= 0; at--) this.siftDown(Id.value, many, at, first + at);
    for (let item = first + many; item < end; item++)
      if (this.isFurther(Id.value, heap[0], item)) this.siftDown(Id.value, many, 0, item);
    const last = heap[0];
    const lastSquared = this.squared[last];
    const lastId = Id.value[this.entities[last]];
    this.count = first;
    for (let index = first; index < end; index++) {
      const squared = this.squared[index];
      if (squared < lastSquared || (squared === lastSquared && Id.value[this.entities[index]] <= lastId))
        this.keep(index);
    }
  }

  private siftDown(ids: Int32Array, size: number, start: number, item: number): void {
    const { heap } = this;
    let at = start;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.isFurther(ids, heap[child + 1], heap[child])) child++;
      if (!this.isFurther(ids, heap[child], item)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = item;
  }

  /** Whether item `a` comes after item `b`: by distance, and then by id. */
  private isFurther(ids: Int32Array, a: number, b: number): boolean {
    const { entities, squared } = this;
    return squared[a] > squared[b] || (squared[a] === squared[b] && ids[entities[a]] > ids[entities[b]]);
  }

  /** Moves an item down to the end of a list that is being thinned in place. */
  private keep(index: number): void {
    this.entities[this.count] = this.entities[index];
    this.dx[this.count] = this.dx[index];
    this.dy[this.count] = this.dy[index];
    this.squared[this.count++] = this.squared[index];
  }

  private makeRoom(count: number): void {
    if (count <= this.entities.length) return;
    if (this.spare.entities.length < count) this.spare = newList(2 * count);
    const { spare } = this;
    for (let index = 0; index < this.count; index++) {
      spare.entities[index] = this.entities[index];
      spare.dx[index] = this.dx[index];
      spare.dy[index] = this.dy[index];
      spare.squared[index] = this.squared[index];
    }
    Object.assign(this, spare);
    this.lister = undefined;
    this.lists = null;
  }
}

/** For a look whose list is used up before the next. */
export const sightOf = perWorld(() => new Sight());

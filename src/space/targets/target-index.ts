/** A k-d tree of the targets, since "the nearest, at any distance" is a question that a grid answers badly. */
import type { Stores } from "../../components/index.ts";
import { allocateBuffer } from "../../ecs/arena.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { shortest, wrapped } from "../../math/plane.ts";
import type { WorldStores } from "../stores.ts";

/** A node is its target's x and y, the center and half-size of the box around its subtree, and its entity. */
const NODE = 7;
const [X, Y, CENTER_X, CENTER_Y, HALF_WIDTH, HALF_HEIGHT, ENTITY] = [0, 1, 2, 3, 4, 5, 6];

/** The node for the places [from, to) sits in their middle, with a subtree on each side. */
export interface TargetIndex {
  readonly count: number;
  readonly nodes: Float64Array;
  /** The first node's place, which is quicker to read here where there is no other. */
  readonly x: number;
  readonly y: number;
}

type Targeted = WorldStores & Pick<Stores, "Links"> & { targets: TargetIndex };

export const NO_TARGETS: TargetIndex = { count: 0, nodes: new Float64Array(0), x: 0.5, y: 0.5 };

export function indexTargets(world: WorldStores & Entities): TargetIndex {
  const { Position, rules } = world;
  const inWorld = (value: number, period: number): number =>
    period === Infinity ? value : wrapped(value, period);
  const points = Array.from(entitiesById(world, "targets").entities, (target) => [
    inWorld(Position.x[target], rules.periodX),
    inWorld(Position.y[target], rules.periodY),
    target,
  ]);
  const nodes = new Float64Array(allocateBuffer(points.length * NODE * 8));
  const build = (subtree: number[][], from: number): void => {
    if (subtree.length === 0) return;
    const [[centerX, halfWidth], [centerY, halfHeight]] = [0, 1].map((axis) => {
      const low = subtree.reduce((least, point) => Math.min(least, point[axis]), Infinity);
      const high = subtree.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
      return [(low + high) / 2, (high - low) / 2];
    });
    const axis = halfWidth >= halfHeight ? 0 : 1;
    subtree.sort((first, second) => first[axis] - second[axis]);
    const middle = subtree.length >> 1;
    const [x, y, entity] = subtree[middle];
    nodes.set([x, y, centerX, centerY, halfWidth, halfHeight, entity], (from + middle) * NODE);
    build(subtree.slice(0, middle), from);
    build(subtree.slice(middle + 1), from + middle + 1);
  };
  build(points, 0);
  return { count: points.length, nodes, x: nodes[X] ?? 0.5, y: nodes[Y] ?? 0.5 };
}

/** The way from an agent to its target: its own, or else the nearest. Make one and reuse it. */
export class TargetFinder {
  dx = 0.5;
  dy = 0.5;
  squared = 0.5;
  /** The node that the last search ended at. */
  private nearest = 0;

  /** False if there is no target. */
  find(world: Targeted, agent: number): boolean {
    const { Position, rules } = world;
    const own = world.Links.target[agent];
    if (own === NONE && world.targets.count !== 1) {
      this.squared = Infinity;
      this.search(world, agent, 0, world.targets.count);
      return this.squared < Infinity;
    }
    const x = own === NONE ? world.targets.x : Position.x[own];
    const y = own === NONE ? world.targets.y : Position.y[own];
    this.dx = shortest(x - Position.x[agent], rules.periodX);
    this.dy = shortest(y - Position.y[agent], rules.periodY);
    this.squared = this.dx * this.dx + this.dy * this.dy;
    return true;
  }

  /** The entity of the target that `find` has just found. */
  entity({ Links, targets }: Targeted, agent: number): number {
    if (Links.target[agent] !== NONE) return Links.target[agent];
    return targets.nodes[(targets.count === 1 ? 0 : this.nearest) * NODE + ENTITY] | 0;
  }

  private search(world: Targeted, agent: number, from: number, to: number): void {
    if (from >= to) return;
    const { nodes } = world.targets;
    const { periodX, periodY } = world.rules;
    const x = world.Position.x[agent];
    const y = world.Position.y[agent];
    const middle = from + ((to - from) >> 1);
    const at = middle * NODE;
    const toCenterX = Math.abs(shortest(nodes[at + CENTER_X] - x, periodX));
    const toCenterY = Math.abs(shortest(nodes[at + CENTER_Y] - y, periodY));
    const outsideX = Math.max(toCenterX - nodes[at + HALF_WIDTH], 0);
    const outsideY = Math.max(toCenterY - nodes[at + HALF_HEIGHT], 0);
    if (outsideX * outsideX + outsideY * outsideY >= this.squared) return;

    const dx = shortest(nodes[at + X] - x, periodX);
    const dy = shortest(nodes[at + Y] - y, periodY);
    if (dx * dx + dy * dy < this.squared) {
      this.dx = dx;
      this.dy = dy;
      this.squared = dx * dx + dy * dy;
      this.nearest = middle;
    }
    const lowSideFirst = (nodes[at + HALF_WIDTH] >= nodes[at + HALF_HEIGHT] ? dx : dy) > 0;
    if (lowSideFirst) this.search(world, agent, from, middle);
    this.search(world, agent, middle + 1, to);
    if (!lowSideFirst) this.search(world, agent, from, middle);
  }
}

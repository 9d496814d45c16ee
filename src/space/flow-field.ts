/** The scene's flow field: the sum of its winds, vortices and eddies. */

import { FLOW_KINDS, type FlowKind } from "../components/flow.ts";
import { entitiesById } from "../ecs/by-id.ts";
import type { Entities } from "../ecs/entities.ts";
import { clamp, type Point, shortest } from "../math/plane.ts";
import { Purpose, RANDOM_RANGE, randomBits } from "../math/random.ts";
import { cosTurns, sinTurns } from "../math/trigonometry.ts";
import { fold } from "./grid/grid-plan.ts";
import type { WorldStores } from "./stores.ts";

type Vortex = Record<"x" | "y" | "radius" | "strength", number>;
/** The noise's lattice repeats with the world, so that a wrapping edge leaves no seam. */
type Eddies = Record<"columns" | "rows" | "strength" | "change", number>;

export interface FlowField {
  /** How many flows it is made of. */
  readonly count: number;
  readonly wind: Point;
  readonly vortices: readonly Vortex[];
  readonly eddies: readonly Eddies[];
}

export const NO_FLOW: FlowField = { count: 0, wind: { x: 0, y: 0 }, vortices: [], eddies: [] };

type Flowing = WorldStores & { flow: FlowField };

const MAX_NODES_ACROSS = 2 ** 14;

export function compileFlows(world: WorldStores & Entities): FlowField {
  const { kind, strength, angle, x, y, radius, scale, change } = world.Flow;
  const { width, height } = world.settings.world;
  const flows = Array.from(entitiesById(world, "flows").entities);
  const all = (wanted: FlowKind): number[] => flows.filter((flow) => FLOW_KINDS[kind[flow]] === wanted);
  const blow = (share: (turns: number) => number): number =>
    all("uniform").reduce((sum, flow) => sum + strength[flow] * share(angle[flow] / 360), 0);
  const nodes = (size: number, flow: number): number =>
    clamp(Math.round(size / scale[flow]), 2, MAX_NODES_ACROSS);
  return {
    count: flows.length,
    wind: { x: blow(cosTurns), y: blow(sinTurns) },
    vortices: all("vortex").map((flow) => ({
      x: x[flow],
      y: y[flow],
      radius: radius[flow],
      strength: strength[flow],
    })),
    eddies: all("noise").map((flow) => ({
      columns: nodes(width, flow),
      rows: nodes(height, flow),
      strength: strength[flow],
      change: change[flow],
    })),
  };
}

/** Sets `sum` to the flow at a place. A length of 1 asks for full speed. */
export function sampleFlow(world: Flowing, place: Point, sum: Point): void {
  const { wind, vortices, eddies } = world.flow;
  sum.x = wind.x;
  sum.y = wind.y;
  for (let index = 0; index < vortices.length; index++) addVortex(world, vortices[index], place, sum);
  for (let index = 0; index < eddies.length; index++) addEddies(world, index, place, sum);
}

/** Turns like a solid disc near its center, and dies away as 1/r far from it. */
function addVortex({ rules }: Flowing, { x, y, radius, strength }: Vortex, place: Point, sum: Point): void {
  const dx = shortest(place.x - x, rules.periodX);
  const dy = shortest(place.y - y, rules.periodY);
  const swirl = (2 * strength * radius) / (radius * radius + dx * dx + dy * dy);
  sum.x -= dy * swirl;
  sum.y += dx * swirl;
}

/** The curl of smooth noise, which has no sinks for agents to pile up in. */
function addEddies(world: Flowing, index: number, place: Point, sum: Point): void {
  const { width, height } = world.settings.world;
  const { columns, rows, strength, change } = world.flow.eddies[index];
  const x = (place.x * columns) / width;
  const y = (place.y * rows) / height;
  const time = world.time * change;
  const acrossX = x - Math.floor(x);
  const acrossY = y - Math.floor(y);
  const through = time - Math.floor(time);
  const blendX = acrossX * acrossX * (3 - 2 * acrossX);
  const blendY = acrossY * acrossY * (3 - 2 * acrossY);
  for (let corner = 0; corner < 8; corner++) {
    const right = corner & 1;
    const below = (corner >> 1) & 1;
    const later = corner >> 2;
    const node =
      fold((Math.floor(y) + below) | 0, rows) * columns + fold((Math.floor(x) + right) | 0, columns);
    const level = randomBits(world.rules.seed ^ index, node, (time + later) | 0, Purpose.flow) / RANDOM_RANGE;
    const amount = 12 * strength * level * (later ? through : 1 - through);
    sum.x += amount * (right ? blendX : 1 - blendX) * (2 * below - 1) * acrossY * (1 - acrossY);
    sum.y -= amount * (below ? blendY : 1 - blendY) * (2 * right - 1) * acrossX * (1 - acrossX);
  }
}

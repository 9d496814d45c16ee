import { entitiesById } from "../ecs/by-id.ts";
import type { Points } from "../ecs/declaration.ts";
import { length, type Point } from "../math/plane.ts";
import type { Varied } from "../settings/experiment.ts";
import { entriesOf } from "../simulation/reports/entries.ts";
import type { MainWorld } from "../world/world.ts";
import { roundStep } from "./chart.ts";
import { withoutNoise } from "./plan.ts";

/** The handles of the scenery that an experiment can vary, each as what a user would mean by it. */

export interface SceneryHandle extends Point {
  /** Its numbers are still to be chosen. `value` is the present one, in the label's terms. */
  varied: Pick<Varied, "path" | "label" | "origin" | "scale">;
  value: number;
  /** For a circle: its path without the key, and that a point inside it counts as on the handle. */
  circle?: { path: string; center: Point; radius: number };
}

interface Vertex extends Point {
  owner: string;
  noun: string;
  paths: Record<Axis, string>;
  /** Of the wall or the edge that it is on. */
  radius: number;
  isSolid: boolean;
  /** The other end of its wall, or the corners beside it. */
  neighbors: Vertex[];
}

type Axis = "x" | "y";
type Shape = Partial<Record<"x" | "y" | "x2" | "y2" | "radius" | "within", number>> & {
  points?: Points;
  open?: boolean;
};

/** Two ends face each other if they are out of line by less than this share of the gap. */
const MAX_SKEW = 0.25;
const NOUNS = {
  obstacles: "obstacle",
  zones: "zone",
  paths: "path",
  targets: "target",
  emitters: "emitter",
  flows: "vortex",
};

function verticesOf(
  owner: string,
  noun: string,
  { x = 0, y = 0, x2, y2, points, radius = 0, open }: Shape,
): Vertex[] {
  const shared = { owner, noun, radius, isSolid: noun === "obstacle" && !open, neighbors: [] };
  const at = (place: Point, xKey: string, yKey: string): Vertex => ({
    ...shared,
    ...place,
    paths: { x: `${owner}.${xKey}`, y: `${owner}.${yKey}` },
  });
  const vertices = points
    ? points.map(([x, y], index) => at({ x, y }, `points.${index}.0`, `points.${index}.1`))
    : x2 === undefined || y2 === undefined
      ? []
      : [at({ x, y }, "x", "y"), at({ x: x2, y: y2 }, "x2", "y2")];
  for (const [index, vertex] of vertices.entries())
    vertex.neighbors = [
      ...new Set([-1, 1].map((step) => vertices.at((index + step) % vertices.length) as Vertex)),
    ];
  return vertices;
}

/** The nearest solid end that a vertex faces, along an edge of its own carried on, with the gap between the two. */
function facing(
  vertex: Vertex,
  all: readonly Vertex[],
): { axis: Axis; sign: number; gap: number } | undefined {
  const gaps = vertex.neighbors.flatMap((neighbor) => {
    const [axis, across] = axesOf(vertex, neighbor);
    const sign = Math.sign(vertex[axis] - neighbor[axis]);
    return all.flatMap((other) => {
      const gap = sign * (other[axis] - vertex[axis]) - vertex.radius - other.radius;
      const isInLine = Math.abs(other[across] - vertex[across]) <= MAX_SKEW * gap;
      return other.isSolid && gap > 0 && isInLine ? { axis, sign, gap } : [];
    });
  });
  return gaps.sort((first, second) => first.gap - second.gap)[0];
}

function axesOf(vertex: Point, neighbor: Point): [along: Axis, across: Axis] {
  return Math.abs(vertex.x - neighbor.x) >= Math.abs(vertex.y - neighbor.y) ? ["x", "y"] : ["y", "x"];
}

function handleAt(vertex: Vertex, all: readonly Vertex[]): SceneryHandle {
  const { x, y, noun, neighbors } = vertex;
  const together = all.filter((other) => other.x === x && other.y === y && other.noun === noun);
  const isFreeEnd = vertex.isSolid && together.filter(({ isSolid }) => isSolid).length === 1;
  const door = isFreeEnd ? facing(vertex, all) : undefined;
  const axis = door?.axis ?? axesOf(vertex, neighbors[0])[0];
  // A polygon's edge stays square, and whatever is joined here comes along.
  const edge =
    neighbors.length > 1 && noun !== "path" ? neighbors.filter((other) => other[axis] === vertex[axis]) : [];
  const path = [...together, ...edge].map(({ paths }) => paths[axis]).join("+");
  if (!door)
    return {
      x,
      y,
      value: vertex[axis],
      varied: { path, label: `${axis} of the ${noun}'s ${neighbors.length > 1 ? "corner" : "end"}` },
    };
  const { sign, gap } = door;
  return {
    x,
    y,
    value: gap,
    varied: { path, label: "door width", origin: vertex[axis] + sign * gap, scale: -sign },
  };
}

export class SceneryHandles {
  /** Every place that can be pointed at. */
  readonly points: Point[];
  private readonly vertices: Vertex[] = [];
  private readonly circles: SceneryHandle[] = [];

  constructor(world: MainWorld) {
    for (const [kind, noun] of Object.entries(NOUNS) as [keyof typeof NOUNS, string][]) {
      const { ids } = entitiesById(world, kind);
      for (const [index, shape] of (entriesOf(world, kind) as Shape[]).entries()) {
        const owner = `${kind}.${ids[index]}`;
        const vertices = verticesOf(owner, noun, shape);
        for (const vertex of vertices) this.vertices.push(vertex);
        const key = kind === "targets" ? "within" : "radius";
        const { x, y, [key]: radius } = shape;
        if (vertices.length > 0 || x === undefined || y === undefined || radius === undefined) continue;
        const varied = { path: `${owner}.${key}`, label: `${kind === "obstacles" ? "pillar" : noun} radius` };
        this.circles.push({
          x: x + radius,
          y,
          value: radius,
          varied,
          circle: { path: owner, center: { x, y }, radius },
        });
      }
    }
    // Of two in one place the solid one is meant, and not the open door or the zone that meets it.
    this.vertices.sort((first, second) => Number(second.isSolid) - Number(first.isSolid));
    this.points = [...this.vertices, ...this.circles];
  }

  /** The nearest within `reach`, or else the smallest circle that the point is in. */
  at(point: Point, reach: number): SceneryHandle | undefined {
    const distanceTo = ({ x, y }: Point): number => length(x - point.x, y - point.y);
    const [nearest] = this.points
      .filter((each) => distanceTo(each) <= reach)
      .sort((first, second) => distanceTo(first) - distanceTo(second));
    if (nearest)
      return "varied" in nearest ? (nearest as SceneryHandle) : handleAt(nearest as Vertex, this.vertices);
    return this.circles
      .filter(({ circle }) => circle && distanceTo(circle.center) <= circle.radius + reach)
      .sort((first, second) => first.value - second.value)[0];
  }
}

/** Four to nine round values between two numbers. */
export function roundRange(low: number, high: number, isWhole = false): Pick<Varied, "from" | "to" | "step"> {
  const step = Math.max(roundStep((high - low || 1) / 8), Number(isWhole));
  const [from, to] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)].map((count) =>
    withoutNoise(count * step, step),
  );
  return { from, to: Math.max(from, to), step: withoutNoise(step, step) };
}

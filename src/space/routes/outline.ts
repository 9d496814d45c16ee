/** The edge of the free space: the circles and sides of the fattened obstacles, and the concave corners where they cross. */

import { length, type Point } from "../../math/plane.ts";
import { CAPSULE } from "../grid/capsule-grid.ts";
import { checkBudget, MAX_PAIRS, PAIRS_FOR_EACH } from "./budget.ts";
import { HOME, IMAGES, type InflatedObstacles, Line } from "./inflated-obstacles.ts";

export interface Circle extends Point {
  radius: number;
  /** The concave corners that lie on it. */
  concaveCorners: Point[];
}

export interface Side extends Point {
  dx: number;
  dy: number;
}

export interface Outline {
  circles: Circle[];
  sides: Side[];
  concaveCorners: Point[];
}

type Parts = Pick<Outline, "circles" | "sides">;

const line = new Line();

export function traceOutline(inflated: InflatedObstacles): Outline {
  const { capsules, cellStart, entries } = inflated.grid;
  const count = capsules.length / CAPSULE;
  // In a wrapping world, the home image's obstacles are all that is needed.
  const first = inflated.edge === "wraps" ? (HOME * count) / IMAGES : 0;
  const end = inflated.edge === "wraps" ? first + count / IMAGES : count;
  const shared = new Map<string, Circle>();
  const parts: Parts[] = [];
  const partsOf = (capsule: number): Parts => {
    parts[capsule] ??= outlineCapsule(inflated, capsule, shared);
    return parts[capsule];
  };
  const own = Array.from({ length: end - first }, (_, index) => partsOf(first + index));
  const circles = [...shared.values()];
  const border: Parts = { circles: [], sides: borderOf(inflated) };
  const concaveCorners: Point[] = [];
  const found = (x: number, y: number, ...on: Circle[]): void => {
    const corner = { x, y };
    if (!line.startAt(corner).startsFree(inflated)) return;
    concaveCorners.push(corner);
    for (const circle of on) circle.concaveCorners.push(corner);
  };

  const pairs = new Set<number>();
  let tried = 0;
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    for (let entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
      const one = entries[entry];
      if (one < first || one >= end) continue;
      for (let second = cellStart[cell]; second < cellStart[cell + 1]; second++) {
        const other = entries[second];
        if ((other >= first && other <= one) || pairs.has(one * count + other)) continue;
        checkBudget(
          ++tried,
          MAX_PAIRS + PAIRS_FOR_EACH * (end - first),
          "too many obstacles lie on top of one another",
        );
        pairs.add(one * count + other);
        cross(partsOf(one), partsOf(other), found);
      }
    }
  }
  if (border.sides.length > 0) for (const each of [...own, border]) cross(each, border, found);
  return { circles, sides: [...own, border].flatMap(({ sides }) => sides), concaveCorners };
}

/** Walls that meet share the circle at their joint. */
function outlineCapsule(inflated: InflatedObstacles, capsule: number, shared: Map<string, Circle>): Parts {
  const { grid, margin } = inflated;
  const [x, y, dx, dy, fattened] = grid.capsules.subarray(capsule * CAPSULE);
  const radius = fattened + margin;
  const extent = length(dx, dy);
  const circles = (extent > 0 ? [0, 1] : [0]).map((end) => {
    const key = `${x + end * dx} ${y + end * dy} ${radius}`;
    const circle = shared.get(key) ?? { x: x + end * dx, y: y + end * dy, radius, concaveCorners: [] };
    shared.set(key, circle);
    return circle;
  });
  const outward = extent > 0 ? [radius / extent, -radius / extent] : [];
  const sides = outward.map((out) => ({ x: x - out * dy, y: y + out * dx, dx, dy }));
  return { circles, sides };
}

function borderOf({ edge, width, height, margin }: InflatedObstacles): Side[] {
  if (edge !== "closed") return [];
  return [
    ...[margin, height - margin].map((y) => ({ x: 0, y, dx: width, dy: 0 })),
    ...[margin, width - margin].map((x) => ({ x, y: 0, dx: 0, dy: height })),
  ];
}

type Found = (x: number, y: number, ...on: Circle[]) => void;

function cross(one: Parts, other: Parts, found: Found): void {
  for (const side of one.sides) {
    for (const second of other.sides) crossSides(side, second, found);
    for (const circle of other.circles) crossSideAndCircle(side, circle, found);
  }
  for (const circle of one.circles) {
    for (const side of other.sides) crossSideAndCircle(side, circle, found);
    for (const second of other.circles) crossCircles(circle, second, found);
  }
}

function crossSides(one: Side, other: Side, found: Found): void {
  const turn = one.dx * other.dy - one.dy * other.dx;
  const along = ((other.x - one.x) * other.dy - (other.y - one.y) * other.dx) / turn;
  const across = ((other.x - one.x) * one.dy - (other.y - one.y) * one.dx) / turn;
  if (along >= 0 && along <= 1 && across >= 0 && across <= 1)
    found(one.x + along * one.dx, one.y + along * one.dy);
}

/** A side that only grazes a circle, as a wall's does at its own end, makes no concave corner. */
const GRAZING = 1e-9;

function crossSideAndCircle({ x, y, dx, dy }: Side, circle: Circle, found: Found): void {
  const squared = dx * dx + dy * dy;
  const projection = ((circle.x - x) * dx + (circle.y - y) * dy) / squared;
  const aside = (circle.y - y) * dx - (circle.x - x) * dy;
  const depth = circle.radius * circle.radius - (aside * aside) / squared;
  if (depth <= GRAZING * circle.radius * circle.radius) return;
  for (const along of [projection - Math.sqrt(depth / squared), projection + Math.sqrt(depth / squared)])
    if (along >= 0 && along <= 1) found(x + along * dx, y + along * dy, circle);
}

function crossCircles(one: Circle, other: Circle, found: Found): void {
  const dx = other.x - one.x;
  const dy = other.y - one.y;
  const squared = dx * dx + dy * dy;
  const along = (squared + one.radius * one.radius - other.radius * other.radius) / (2 * squared);
  const aside = Math.sqrt((one.radius * one.radius) / squared - along * along);
  if (!(aside > 0)) return;
  for (const out of [aside, -aside])
    found(one.x + along * dx - out * dy, one.y + along * dy + out * dx, one, other);
}

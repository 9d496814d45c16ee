import type { Rings } from "../../components/polygon.ts";
import type { Points } from "../../ecs/declaration.ts";
import { length } from "../../math/plane.ts";
import { cosTurns, sinTurns } from "../../math/trigonometry.ts";
import type { SceneObstacle } from "../../scenes/scene.ts";
import { subtract } from "../clipping.ts";
import type { TiledObject } from "./schema.ts";

/** The geometry of Tiled's objects. */

/** An area, a line with no thickness, or a capsule, which is a circle if it has one point. */
export type Shape =
  { kind: "area" | "line"; points: Points } | { kind: "capsule"; points: Points; radius: number };

/** It must take straight lines to straight lines. */
export type Transform = (x: number, y: number) => [number, number];

/** The sides of the polygon that stands for an ellipse. Its area is within 0.3% of the ellipse's. */
const SIDES = 48;

export function rectangle(width: number, height: number): Shape {
  return {
    kind: "area",
    points: [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ],
  };
}

/** From its own x and y, before it is turned. Undefined for a point or a text. */
export function shapeOf({
  width = 0,
  height = 0,
  polygon,
  polyline,
  ellipse,
  capsule,
  point,
  text,
}: TiledObject): Shape | undefined {
  const corners = (polygon ?? polyline)?.map(({ x, y }): [number, number] => [x, y]);
  if (corners) return { kind: polygon && corners.length > 2 ? "area" : "line", points: corners };
  if (point || text || width + height === 0) return undefined;
  if (width * height === 0)
    return {
      kind: "line",
      points: [
        [0, 0],
        [width, height],
      ],
    };
  if (!ellipse && !capsule) return rectangle(width, height);
  const radius = Math.min(width, height) / 2;
  if (width === height) return { kind: "capsule", points: [[radius, radius]], radius };
  if (capsule)
    return {
      kind: "capsule",
      points: [
        [radius, radius],
        [width - radius, height - radius],
      ],
      radius,
    };
  return transformed({ kind: "capsule", points: [[1, 1]], radius: 1 }, (x, y) => [
    (x * width) / 2,
    (y * height) / 2,
  ]);
}

/** An object turns clockwise about its own x and y. */
export function placementOf({ x = 0, y = 0, rotation = 0 }: TiledObject): Transform {
  const exact = (value: number): number => (rotation % 90 === 0 ? Math.round(value) : value);
  const [cos, sin] = [exact(cosTurns(rotation / 360)), exact(sinTurns(rotation / 360))];
  return (across, down) => [x + across * cos - down * sin, y + across * sin + down * cos];
}

/** A capsule that is stretched becomes an area. */
export function transformed(shape: Shape, transform: Transform): Shape {
  const move = (points: Points): Points => points.map(([x, y]) => transform(x, y));
  if (shape.kind !== "capsule") return { kind: shape.kind, points: move(shape.points) };
  const [[x, y], ...axes] = move([
    [0, 0],
    [1, 0],
    [0, 1],
  ]);
  const [across, down] = axes.map(([endX, endY]) => length(endX - x, endY - y));
  if (Math.abs(across - down) > 1e-6 * across) return { kind: "area", points: move(outlineOf(shape)) };
  return {
    kind: "capsule",
    points: move(shape.points),
    radius: shape.radius * Number(across.toPrecision(7)),
  };
}

export function outlineOf(shape: Shape): Points {
  if (shape.kind !== "capsule") return shape.points;
  const [start, end = start] = shape.points;
  return Array.from({ length: SIDES }, (_, side) => {
    const [outX, outY] = [cosTurns((side + 0.5) / SIDES), sinTurns((side + 0.5) / SIDES)];
    const [x, y] = outX * (end[0] - start[0]) + outY * (end[1] - start[1]) > 0 ? end : start;
    return [x + shape.radius * outX, y + shape.radius * outY];
  });
}

/** Merged corners are rounded to 1 / SCALE of a pixel. */
export const SCALE = 10_000;

/** An outline that crosses itself is read as all that it goes round. */
export function polygonsOf(shape: Shape): Rings[] {
  return shape.kind === "line" ? [] : subtract([outlineOf(shape)], [], SCALE);
}

export function obstaclesOf(shape: Shape): SceneObstacle[] {
  if (shape.kind === "area") return polygonsOf(shape);
  const radius = shape.kind === "capsule" ? shape.radius : 0;
  const [[x, y] = [], ...others] = shape.points;
  if (others.length === 0) return x === undefined || y === undefined ? [] : [{ x, y, radius }];
  return others.map(([x2, y2], index) => ({
    x: shape.points[index][0],
    y: shape.points[index][1],
    x2,
    y2,
    radius,
  }));
}

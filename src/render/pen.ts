/** A pen for everything but the agents: smooth shapes for the few, and hairlines for the many. */

import { ShapeUtils, Vector2 } from "three";
import { forEachEdge, type Ring } from "../math/polygon.ts";
import { Batches, type FrameUniforms } from "./batches.ts";
import { mixColors, STAGE } from "./colors.ts";
import { HAIRLINE, MARK, Style, TRIANGLE } from "./pen-shapes.ts";
import { Scheme } from "./scheme.ts";

const ARC_DEGREES_A_LINE = 15;

/** Each triangle is three places in the list of all the corners. */
export function triangulate(rings: readonly Ring[]): number[][] {
  // three.js drops a last corner that repeats the first, which would shift the later ones.
  const toVectors = (ring: Ring): Vector2[] =>
    ring.map(([x, y]) => Object.assign(new Vector2(x, y), { equals: () => false }));
  return ShapeUtils.triangulateShape(toVectors(rings[0]), rings.slice(1).map(toVectors));
}

export class Pen {
  scheme = new Scheme();
  color = 0xffffff;
  opacity = 1;
  /** What is drawn is relative to this point. */
  originX = 0.5;
  originY = 0.5;
  /** How far the origin moved in the last step, so that marks glide along with their agent. */
  driftX = 0.5;
  driftY = 0.5;

  /** In the order that they are drawn. */
  readonly layers: Batches[];
  private readonly fills: Batches;
  private readonly marks: Batches;
  private readonly hairlines: Batches;

  constructor(frame: FrameUniforms) {
    this.fills = new Batches(TRIANGLE, { ...frame });
    this.marks = new Batches(MARK, { ...frame });
    this.hairlines = new Batches(HAIRLINE, { ...frame });
    this.layers = [this.fills, this.marks, this.hairlines];
  }

  /** Replaces all that the pen has drawn. */
  redraw(draw: (pen: Pen) => void): void {
    for (const layer of this.layers) layer.count = 0;
    draw(this.at(0, 0));
    for (const layer of this.layers) layer.commit();
  }

  at(x: number, y: number, driftX = 0, driftY = 0): this {
    this.originX = x;
    this.originY = y;
    this.driftX = driftX;
    this.driftY = driftY;
    return this;
  }

  /** One of `STAGE` or a species' color, which the pen adapts to the theme. */
  ink(color: number, opacity = 1): this {
    return this.exactInk(this.scheme.color(color), opacity);
  }

  /** An opaque ink, `share` of the way from the floor to a color. */
  tint(color: number, share: number): this {
    return this.exactInk(mixColors(this.scheme.color(STAGE.floor), this.scheme.color(color), share));
  }

  exactInk(color: number, opacity = 1): this {
    this.color = color;
    this.opacity = opacity;
    return this;
  }

  /** A line whose width is in pixels. */
  line(x: number, y: number, x2: number, y2: number, width = 1.2): void {
    this.mark(Style.solid, x, y, x2, y2, 0, width / 2, 0);
  }

  /** An outlined capsule, never narrower than `leastRadius` pixels. `fill` is the inside's share of the opacity. */
  capsule(x: number, y: number, x2: number, y2: number, radius: number, fill: number, leastRadius = 1): void {
    this.mark(Style.rimmed, x, y, x2, y2, radius, leastRadius, fill);
  }

  /** Fills a capsule, all but its outline. */
  inside(x: number, y: number, x2: number, y2: number, radius: number): void {
    this.mark(Style.inside, x, y, x2, y2, radius, 0, 0);
  }

  /** A ring whose radius is in pixels. */
  ring(x: number, y: number, radius: number, fill = 0): void {
    this.capsule(x, y, x, y, 0, fill, radius);
  }

  box(left: number, top: number, right: number, bottom: number): void {
    this.mark(Style.box, left, top, right, bottom, 0, 0, 0);
  }

  frame(left: number, top: number, right: number, bottom: number): void {
    for (const y of [top, bottom]) this.line(left, y, right, y);
    for (const x of [left, right]) this.line(x, top, x, bottom);
  }

  /** The inside of an outline with holes, under all else that this pen draws. */
  fill(rings: readonly Ring[], triangles = triangulate(rings)): void {
    const corners = rings.flat();
    for (const triangle of triangles) {
      const at = this.fills.append();
      const places = triangle.flatMap((corner) => [
        this.originX + corners[corner][0],
        this.originY + corners[corner][1],
      ]);
      this.fills.data.set([...places, this.color, this.opacity], at);
    }
  }

  outline(rings: readonly Ring[], width?: number): void {
    forEachEdge(rings, (x, y, dx, dy) => this.line(x, y, x + dx, y + dy, width));
  }

  /** About the origin, centered on a heading. */
  sector(headingX: number, headingY: number, radius: number, degrees: number): void {
    this.mark(Style.sector, 0, 0, headingX * radius, headingY * radius, radius, 0, (degrees * Math.PI) / 360);
  }

  /** From the origin. `head` is the barbs' length in the world's units. */
  arrow(dx: number, dy: number, head: number, width: number): void {
    const scale = Math.min(head / (Math.hypot(dx, dy) || 1), 0.5);
    this.line(0, 0, dx, dy, width);
    for (const side of [-0.5, 0.5])
      this.line(dx, dy, dx - scale * (dx + side * dy), dy - scale * (dy - side * dx), width);
  }

  hairline(x: number, y: number, x2: number, y2: number): void {
    const at = this.hairlines.append();
    const { data } = this.hairlines;
    data[at] = this.originX + x;
    data[at + 1] = this.originY + y;
    data[at + 2] = this.originX + x2;
    data[at + 3] = this.originY + y2;
    data[at + 4] = this.color;
    data[at + 5] = this.opacity;
    data[at + 6] = this.driftX;
    data[at + 7] = this.driftY;
  }

  hairlineSector(headingX: number, headingY: number, radius: number, degrees: number): void {
    const pieces = Math.ceil(degrees / ARC_DEGREES_A_LINE);
    const start = Math.atan2(headingY, headingX) - (degrees * Math.PI) / 360;
    let x = 0;
    let y = 0;
    for (let piece = 0; piece <= pieces; piece++) {
      const angle = start + (piece * degrees * Math.PI) / 180 / (pieces || 1);
      const nextX = radius * Math.cos(angle);
      const nextY = radius * Math.sin(angle);
      if (piece > 0 || degrees < 360) this.hairline(x, y, nextX, nextY);
      x = nextX;
      y = nextY;
    }
    if (degrees < 360) this.hairline(x, y, 0, 0);
  }

  private mark(
    style: number,
    x: number,
    y: number,
    x2: number,
    y2: number,
    radius: number,
    leastRadius: number,
    own: number,
  ): void {
    const at = this.marks.append();
    const { data } = this.marks;
    data[at] = this.originX + x;
    data[at + 1] = this.originY + y;
    data[at + 2] = this.originX + x2;
    data[at + 3] = this.originY + y2;
    data[at + 4] = radius;
    data[at + 5] = this.color;
    data[at + 6] = this.opacity;
    data[at + 7] = style;
    data[at + 8] = this.driftX;
    data[at + 9] = this.driftY;
    data[at + 10] = leastRadius;
    data[at + 11] = own;
  }
}

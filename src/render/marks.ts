/** A pen for everything but the agents: smooth shapes for the few, and hairlines for the many. */
import { Batches, type FrameUniforms, type Shape } from "./batches.ts";

const Style = { solid: 0, rimmed: 1, box: 2, sector: 3, inside: 4 } as const;

/** Texel 0 is the two ends; 1 is radius, color, opacity and style; 2 is drift, least width and a style's own number. */
const MARK: Shape = {
  texels: 3,
  indices: [0, 1, 2, 2, 1, 3],
  vertexShader: `
out vec2 local;
flat out vec4 form;
flat out vec4 tint;

vec2 place(int corner) {
  vec4 ends = texel(0), looks = texel(1), extra = texel(2);
  vec2 side = vec2(corner & 1, corner >> 1);
  tint = vec4(unpackColor(looks.y), looks.z);
  float radius = max(looks.x, extra.z * point) / pixel;
  float span = distance(ends.xy, ends.zw);
  vec2 along = span > 0.0 ? (ends.zw - ends.xy) / span : vec2(1.0, 0.0);
  form = vec4(looks.w == ${Style.sector}.0 ? 0.0 : span / pixel, radius, looks.w, extra.w);
  local = mix(vec2(-radius - 1.0), vec2(form.x + radius + 1.0, radius + 1.0), side);
  if (looks.w == ${Style.box}.0) return mix(ends.xy, ends.zw, side);
  return ends.xy - lag * extra.xy + pixel * (local.x * along + local.y * vec2(-along.y, along.x));
}`,
  fragmentShader: `
in vec2 local;
flat in vec4 form;
flat in vec4 tint;

vec4 shade() {
  if (form.z == ${Style.box}.0) return tint;
  float depth = form.y - length(vec2(local.x - clamp(local.x, 0.0, form.x), local.y));
  float rimWidth = 1.3 * point / pixel;
  if (form.z == ${Style.inside}.0) return vec4(tint.rgb, clamp(depth - rimWidth + 0.5, 0.0, 1.0));
  float fill = form.z == ${Style.solid}.0 ? 1.0 : form.w;
  if (form.z == ${Style.sector}.0) {
    float spare = form.w - atan(abs(local.y), local.x);
    if (form.w < 3.14) depth = min(depth, length(local) * sin(clamp(spare, -1.57, 1.57)));
    fill = 0.16;
  }
  float rim = clamp(rimWidth - depth + 0.5, 0.0, 1.0);
  return vec4(tint.rgb, tint.a * clamp(depth + 0.5, 0.0, 1.0) * mix(fill, 1.0, rim));
}`,
};

/** Texel 0 is the two ends; 1 is color, opacity and drift. */
const HAIRLINE: Shape = {
  texels: 2,
  indices: [0, 1],
  vertexShader: `
flat out vec4 tint;

vec2 place(int corner) {
  vec4 ends = texel(0), looks = texel(1);
  // A line is one device pixel wide, so a dense screen needs it stronger.
  tint = vec4(unpackColor(looks.x), min(looks.y * sqrt(point / pixel), 1.0));
  return (corner == 0 ? ends.xy : ends.zw) - lag * looks.zw;
}`,
  fragmentShader: "flat in vec4 tint;\nvec4 shade() { return tint; }",
};

const ARC_DEGREES_A_LINE = 15;

export class Pen {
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
  private readonly marks: Batches;
  private readonly hairlines: Batches;

  constructor(frame: FrameUniforms) {
    this.marks = new Batches(MARK, { ...frame });
    this.hairlines = new Batches(HAIRLINE, { ...frame });
    this.layers = [this.marks, this.hairlines];
  }

  /** Replaces all that the pen has drawn. */
  redraw(draw: (pen: Pen) => void): void {
    this.marks.count = this.hairlines.count = 0;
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

  ink(color: number, opacity = 1): this {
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

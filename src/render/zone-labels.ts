/** The zones' names. They are drawn in the canvas, so that pictures, videos and other people's pages have them too. */

import { CanvasTexture, type IUniform, LinearFilter } from "three";
import type { Point } from "../math/plane.ts";
import { boundsOf, isInside, type Ring, signedArea } from "../math/polygon.ts";
import { entriesOf } from "../simulation/reports/entries.ts";
import type { MainWorld } from "../world/world.ts";
import { Batches, type FrameUniforms, type Shape } from "./batches.ts";
import { cssColor, STAGE, themedColor } from "./colors.ts";
import { triangulate } from "./pen.ts";
import type { Scheme } from "./scheme.ts";
import { zoneColor } from "./zones.ts";

const FONT = "600 12px system-ui, sans-serif";
/** One name's place in the atlas, in CSS pixels. */
const CELL = { width: 160, height: 20 };
const PADDING = 4;
const COLUMNS = 4;
const MAX_NAMES = 256;

/** Texel 0 is the middle and the zone's longer side; 1 is the name's box in the atlas, in device pixels. */
const LABEL: Shape = {
  texels: 2,
  indices: [0, 1, 2, 2, 1, 3],
  vertexShader: `
out vec2 source;

vec2 place(int corner) {
  vec4 zone = texel(0), box = texel(1);
  // A name would only hide a zone that is much smaller than itself.
  if (zone.z < 0.7 * box.z * pixel) return zone.xy;
  vec2 side = vec2(corner & 1, corner >> 1);
  source = box.xy + side * box.zw;
  // Moved onto whole pixels, which keeps the letters sharp.
  vec2 start = zone.xy / pixel - 0.5 * box.zw;
  vec2 origin = (projectionMatrix[3].xy + 1.0) / (pixel * vec2(projectionMatrix[0].x, projectionMatrix[1].y));
  return pixel * (round(start + origin) - origin + side * box.zw);
}`,
  fragmentShader: `
uniform sampler2D atlas;
in vec2 source;

vec4 shade() { return texelFetch(atlas, ivec2(source), 0); }`,
};

export class ZoneLabels {
  readonly batches: Batches;
  private readonly atlas: IUniform<CanvasTexture | null> = { value: null };
  /** What the atlas holds: each entry's width in CSS pixels, and what they were written from. */
  private widths: number[] = [];
  private writtenFrom = "";
  private syncedFrom: unknown[] = [];

  constructor(frame: FrameUniforms) {
    this.batches = new Batches(LABEL, { ...frame, atlas: this.atlas });
  }

  sync(world: MainWorld, scheme: Scheme): void {
    const from = [world.rules, world.populations.zones.revision, scheme, devicePixelRatio];
    if (from.every((source, index) => source === this.syncedFrom[index])) return;
    this.syncedFrom = from;
    const { batches } = this;
    const names: Name[] = [];
    const labels = entriesOf(world, "zones").flatMap((zone) => {
      const name = {
        text: zone.name ?? "",
        color: cssColor(themedColor(zoneColor(zone), scheme.theme, 4.5)),
      };
      let entry = names.findIndex(({ text, color }) => text === name.text && color === name.color);
      if (entry < 0 && name.text && names.length < MAX_NAMES) entry = names.push(name) - 1;
      return entry < 0 ? [] : [{ entry, rings: [zone.points, ...(zone.holes ?? [])] }];
    });
    if (names.length > 0) this.write(names, cssColor(scheme.color(STAGE.floor)));
    batches.count = 0;
    for (const { entry, rings } of labels) {
      const { x, y } = labelPoint(rings);
      const { width, height } = boundsOf(rings[0]);
      const box = [...cornerOf(entry), this.widths[entry], CELL.height].map((size) =>
        Math.round(size * devicePixelRatio),
      );
      const at = batches.append();
      batches.data.set([x, y, Math.max(width, height), 0, ...box], at);
    }
    batches.commit();
  }

  /** Each name stands on a plate of the floor's color, so that it can be read over a crowd. */
  private write(names: Name[], floor: string): void {
    const from = JSON.stringify([names, floor, devicePixelRatio]);
    if (from === this.writtenFrom) return;
    this.writtenFrom = from;
    const canvas = document.createElement("canvas");
    canvas.width = Math.ceil(COLUMNS * CELL.width * devicePixelRatio);
    canvas.height = Math.ceil(Math.ceil(names.length / COLUMNS) * CELL.height * devicePixelRatio);
    const context = canvas.getContext("2d");
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: FONT, textBaseline: "middle" });
    this.widths = names.map(({ text, color }, entry) => {
      const widthOf = (shown: string): number =>
        Math.ceil(context.measureText(shown).width) + 2 * PADDING + 2;
      const letters = [...text];
      while (widthOf(letters.join("")) > CELL.width) letters.splice(-2, 2, "…");
      const width = widthOf(letters.join(""));
      const [x, y] = cornerOf(entry);
      context.fillStyle = `${floor}cc`;
      context.beginPath();
      context.roundRect(x + 1, y + 1, width - 2, CELL.height - 2, 5);
      context.fill();
      context.fillStyle = color;
      context.fillText(letters.join(""), x + 1 + PADDING, y + CELL.height / 2);
      return width;
    });
    this.atlas.value?.dispose();
    this.atlas.value = Object.assign(new CanvasTexture(canvas), {
      flipY: false,
      generateMipmaps: false,
      minFilter: LinearFilter,
    });
  }

  dispose(): void {
    this.atlas.value?.dispose();
  }
}

interface Name {
  text: string;
  color: string;
}

function cornerOf(entry: number): [number, number] {
  return [(entry % COLUMNS) * CELL.width, Math.floor(entry / COLUMNS) * CELL.height];
}

/** The middle of its bounds, or for a bent or hollow zone that of its largest triangle. */
function labelPoint(rings: readonly Ring[]): Point {
  const { x, y, width, height } = boundsOf(rings[0]);
  const middle = { x: x + width / 2, y: y + height / 2 };
  if (isInside(rings, middle)) return middle;
  const corners = rings.flat();
  const [largest] = triangulate(rings)
    .map((triangle) => triangle.map((corner) => corners[corner]))
    .sort((one, other) => Math.abs(signedArea(other)) - Math.abs(signedArea(one)));
  const mean = (axis: number): number => largest.reduce((sum, corner) => sum + corner[axis], 0) / 3;
  return largest ? { x: mean(0), y: mean(1) } : middle;
}

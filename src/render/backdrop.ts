/** What lies behind a world: its floor, and the distant things that stay put as the camera moves. */

import { Color, LinearSRGBColorSpace, OrthographicCamera, Scene, type WebGLRenderer } from "three";
import type { Ring } from "../math/polygon.ts";
import { createFrameUniforms } from "./batches.ts";
import type { Camera, Insets } from "./camera.ts";
import { alongRamp, STAGE } from "./colors.ts";
import { Pen } from "./pen.ts";
import type { Scheme } from "./scheme.ts";

/** A gradient is this many clears, which cost a software renderer far less than one large rectangle does. */
const BANDS_A_STOP = 24;
/** Distant things are drawn in a box of this shape, which then covers the floor. */
const [WIDTH, HEIGHT] = [1600, 900];

export class Backdrop {
  private readonly pen = new Pen(createFrameUniforms());
  private readonly scene = new Scene().add(...this.pen.layers.map(({ object }) => object));
  private readonly projection = new OrthographicCamera(0, WIDTH, 0, HEIGHT, -1, 1);
  private readonly color = new Color();

  /** Fills the canvas. `floor` is the part of it that a closed world covers. */
  draw(renderer: WebGLRenderer, camera: Camera, scheme: Scheme, floor?: Insets): void {
    const { left, top, right, bottom } = floor ?? {
      left: 0,
      top: 0,
      right: camera.width,
      bottom: camera.height,
    };
    const density = renderer.getPixelRatio();
    // In whole device pixels, so that no line is left between two bands.
    const [first, last] = [top, bottom].map((y) => Math.round((camera.height - y) * density));
    const clipTo = (from: number, to: number): void => {
      const [upper, lower] = [from, to].map((share) => Math.round(first + (last - first) * share));
      renderer.setScissor(left, lower / density, right - left, (upper - lower) / density);
    };
    if (floor) this.clear(renderer, scheme.color(STAGE.outside));
    renderer.setScissorTest(true);
    const stops = scheme.backdrop?.floor ?? [scheme.color(STAGE.floor)];
    const bands = BANDS_A_STOP * (stops.length - 1) + 1;
    for (let band = 0; band < bands; band++) {
      clipTo(band / bands, (band + 1) / bands);
      this.clear(renderer, alongRamp(stops, (band + 0.5) / bands));
    }

    const drawDistance = DISTANCES[scheme.look.backdrop];
    if (drawDistance && scheme.backdrop && right > left && bottom > top) {
      const { detail } = scheme.backdrop;
      if (scheme !== this.pen.scheme) {
        this.pen.scheme = scheme;
        this.pen.redraw((pen) => drawDistance(pen, detail, scheme.theme === "light"));
      }
      const scale = Math.min(WIDTH / (right - left), HEIGHT / (bottom - top));
      const [x, y] = [WIDTH / 2 - (scale * (left + right)) / 2, HEIGHT - scale * bottom];
      const edges = { left: x, top: y, right: x + scale * camera.width, bottom: y + scale * camera.height };
      Object.assign(this.projection, edges).updateProjectionMatrix();
      clipTo(0, 1);
      renderer.render(this.scene, this.projection);
    }
    renderer.setScissorTest(false);
  }

  private clear(renderer: WebGLRenderer, color: number): void {
    renderer.setClearColor(this.color.setHex(color, LinearSRGBColorSpace));
    renderer.clear();
  }

  dispose(): void {
    for (const layer of this.pen.layers) layer.dispose();
  }
}

/** Flat shapes only. They are faint, so their hard edges do not show. */
const DISTANCES: Record<string, (pen: Pen, color: number, isLight: boolean) => void> = {
  water(pen, color, isLight) {
    pen.exactInk(color, isLight ? 0.2 : 0.028);
    for (const [x, width, depth] of [
      [330, 90, 760],
      [500, 45, 560],
      [720, 120, 860],
      [1010, 50, 600],
      [1160, 85, 720],
    ])
      pen.fill([
        [
          [x, 0],
          [x + width, 0],
          [x + width / 2 + (depth * (x - 100)) / 2600, depth],
        ],
      ]);
  },
  sky(pen, color, isLight) {
    pen.exactInk(color, isLight ? 0.55 : 0.055);
    for (const [x, y, size] of [
      [260, 230, 46],
      [880, 140, 30],
      [1330, 340, 52],
      [690, 540, 38],
      [170, 690, 24],
      [1160, 720, 27],
    ])
      pen.fill([
        silhouette(x - 3.1 * size, x + 3.1 * size, y, 64, (at) => size * cloudHeight((at - x) / size)),
      ]);
  },
  dusk(pen, color) {
    const ridge = (x: number): number =>
      62 + 20 * Math.sin(x / 210 + 1) + 9 * Math.sin(x / 83) + 3 * Math.sin(x / 31);
    const woods = (x: number): number =>
      26 +
      9 * Math.sin(x / 260 + 4) +
      Math.max(Math.sin(x / 97) + 0.4, 0) * (5 + 6 * Math.abs(Math.sin(x / 9 + Math.sin(x / 23))));
    pen.exactInk(color, 0.3).fill([silhouette(0, WIDTH, HEIGHT, 100, ridge)]);
    pen.exactInk(color, 0.5).fill([silhouette(0, WIDTH, HEIGHT, 400, woods)]);
  },
};

/** The shape between a level base and a curve above it. */
function silhouette(
  left: number,
  right: number,
  base: number,
  pieces: number,
  heightAt: (x: number) => number,
): Ring {
  const places = Array.from({ length: pieces + 1 }, (_, piece) => left + ((right - left) * piece) / pieces);
  return [[left, base], ...places.map((x) => [x, base - heightAt(x)] as const), [right, base]];
}

/** Each is the middle and the radius of a half disc. */
const PUFFS = [
  [-2.4, 0.7],
  [-1.4, 1.1],
  [-0.1, 1.55],
  [1.4, 1.05],
  [2.5, 0.6],
];

function cloudHeight(x: number): number {
  return Math.sqrt(Math.max(0, ...PUFFS.map(([middle, radius]) => radius ** 2 - (x - middle) ** 2)));
}

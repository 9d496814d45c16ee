import { OrthographicCamera } from "three";
import { clamp, type Point } from "../math/plane.ts";

/** The parts of the window that controls cover, in pixels. */
export interface Insets {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const NO_INSETS: Insets = { left: 0, top: 0, right: 0, bottom: 0 };
const FURTHEST_OUT = 1 / 20;
const FURTHEST_IN = 400;

/** A top-down camera with y pointing down. Screen positions are CSS pixels from the canvas' top left. */
export class Camera {
  /** The world point at the middle of the canvas. */
  x = 0;
  y = 0;
  /** Pixels for one unit of the world. */
  zoom = 1;
  width = 1;
  height = 1;
  /** Whether the user has panned or zoomed since the last `fit`. */
  hasMoved = false;

  private fittedZoom = 1;
  private readonly projection = new OrthographicCamera();

  /** Shows a whole world in the part of the canvas that is free. */
  fit(world: { width: number; height: number }, { left, top, right, bottom } = NO_INSETS): void {
    const freeWidth = Math.max(this.width - left - right, 50);
    const freeHeight = Math.max(this.height - top - bottom, 50);
    this.zoom = this.fittedZoom = Math.min(freeWidth / world.width, freeHeight / world.height);
    this.x = world.width / 2 + (right - left) / 2 / this.zoom;
    this.y = world.height / 2 + (bottom - top) / 2 / this.zoom;
    this.hasMoved = false;
  }

  /** Fills the canvas with the world, at the cost of what does not fit. */
  fill(world: { width: number; height: number }): void {
    this.fit(world);
    this.zoom = Math.max(this.width / world.width, this.height / world.height);
  }

  pan(dx: number, dy: number): void {
    this.x -= dx / this.zoom;
    this.y -= dy / this.zoom;
    this.hasMoved = true;
  }

  /** Keeps the world point under `anchor` where it is. */
  zoomBy(factor: number, anchor: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const fixed = this.toWorld(anchor);
    this.zoom = clamp(this.zoom * factor, this.fittedZoom * FURTHEST_OUT, this.fittedZoom * FURTHEST_IN);
    const moved = this.toScreen(fixed);
    this.pan(anchor.x - moved.x, anchor.y - moved.y);
  }

  toWorld({ x, y }: Point): Point {
    return { x: this.x + (x - this.width / 2) / this.zoom, y: this.y + (y - this.height / 2) / this.zoom };
  }

  toScreen({ x, y }: Point): Point {
    return { x: (x - this.x) * this.zoom + this.width / 2, y: (y - this.y) * this.zoom + this.height / 2 };
  }

  /** The part of the world in view, widened by a margin in pixels. */
  bounds(margin = 0): Insets {
    const across = (this.width / 2 + margin) / this.zoom;
    const down = (this.height / 2 + margin) / this.zoom;
    return { left: this.x - across, right: this.x + across, top: this.y - down, bottom: this.y + down };
  }

  /** The part of the canvas that a world covers. */
  visiblePart({ width, height }: { width: number; height: number }): Insets {
    const corners = [this.toScreen({ x: 0, y: 0 }), this.toScreen({ x: width, y: height })];
    const [left, right] = corners.map(({ x }) => clamp(x, 0, this.width));
    const [top, bottom] = corners.map(({ y }) => clamp(y, 0, this.height));
    return { left, top, right, bottom };
  }

  /** Changes whenever the picture would. */
  get signature(): string {
    return `${this.x} ${this.y} ${this.zoom} ${this.width} ${this.height}`;
  }

  /** Shows the world moved by `dx` and `dy`. */
  forThree(dx = 0, dy = 0): OrthographicCamera {
    const { left, right, top, bottom } = this.bounds();
    const edges = { left: left - dx, right: right - dx, top: top - dy, bottom: bottom - dy };
    Object.assign(this.projection, edges, { near: -1, far: 1 }).updateProjectionMatrix();
    return this.projection;
  }
}

/** The three.js view of a world. It reads the world and never writes it. */

import { LinearSRGBColorSpace, Scene, WebGLRenderer } from "three";
import type { MainWorld } from "../world/world.ts";
import { AgentLayer } from "./agents.ts";
import { Backdrop } from "./backdrop.ts";
import { type Batches, createFrameUniforms } from "./batches.ts";
import { Camera } from "./camera.ts";
import type { Theme } from "./colors.ts";
import { drawEmitters } from "./emitters.ts";
import { drawAgentOverlays, drawCells, NO_OVERLAYS } from "./overlays.ts";
import { Pen } from "./pen.ts";
import { Sample } from "./sample.ts";
import { drawFlow, SceneryLayer } from "./scenery.ts";
import { Scheme } from "./scheme.ts";
import { Trails } from "./trails.ts";
import { ZoneLabels } from "./zone-labels.ts";

/** A software renderer takes about a microsecond for each agent, and the whole browser waits for it. */
const MAX_AGENTS_IN_SOFTWARE = 32_000;

export class NoWebGlError extends Error {
  constructor() {
    super("Parvi draws with WebGL 2, which this browser does not have or has switched off.");
  }
}

export class View {
  readonly canvas = document.createElement("canvas");
  readonly camera = new Camera();
  readonly renderer: WebGLRenderer;
  readonly agents: AgentLayer;
  /** For the page's own marks, over everything else. */
  readonly pen: Pen;

  /** One of `colorings()`. */
  coloring = "species";
  overlays = { ...NO_OVERLAYS };
  /** Whether a wrapping world is repeated beyond its edges. */
  isTiled = false;
  maxAgents: number;
  /** What the last `sync` had to leave out: one agent in `agents` is drawn, and one in `overlays` has overlays. */
  readonly sampling = { agents: 1, overlays: 1, hasAllCells: true };
  /** Called when the canvas must be synced and drawn again: it has a new size or theme, or had lost its context. */
  onBlank: (() => void) | undefined;

  private readonly scene = new Scene();
  private readonly frame = createFrameUniforms();
  private readonly backdrop = new Backdrop();
  private readonly labels = new ZoneLabels(this.frame);
  private readonly scenery = new SceneryLayer(this.frame);
  private readonly underlay = new Pen(this.frame);
  private readonly sample = new Sample();
  private readonly trails = new Trails();
  private readonly layers: Batches[];
  private readonly observer = new ResizeObserver(() => this.resize());
  private scheme = new Scheme();
  private world: MainWorld | undefined;

  constructor(private readonly container: HTMLElement) {
    // The shaders smooth their own edges, which costs a software renderer far less than multisampling.
    // The picture is opaque, but without an alpha channel clearing a part of it takes ten times as long there.
    const plain = { antialias: false, alpha: true, depth: false };
    const context = this.canvas.getContext("webgl2", { ...plain, powerPreference: "high-performance" });
    if (!context) throw new NoWebGlError();
    this.renderer = new WebGLRenderer({ canvas: this.canvas, context });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.sortObjects = false;
    this.renderer.autoClear = false;
    this.maxAgents = isSoftware(context) ? MAX_AGENTS_IN_SOFTWARE : Infinity;
    this.agents = new AgentLayer(this.frame);
    this.pen = new Pen(this.frame);
    this.layers = [
      ...this.scenery.layers,
      ...this.underlay.layers,
      this.agents.batches,
      this.labels.batches,
      ...this.pen.layers,
    ];
    this.scene.add(...this.layers.map(({ object }) => object));

    this.canvas.style.cssText = "display: block; width: 100%; height: 100%";
    this.canvas.addEventListener("webglcontextrestored", () => this.onBlank?.());
    container.append(this.canvas);
    this.observer.observe(container);
    this.resize();
  }

  get theme(): Theme {
    return this.scheme.theme;
  }

  set theme(theme: Theme) {
    if (theme === this.theme) return;
    this.scheme = this.scheme.with(theme, this.scheme.look);
    this.onBlank?.();
  }

  private resize(): void {
    const { camera, container } = this;
    camera.width = Math.max(container.clientWidth, 1);
    camera.height = Math.max(container.clientHeight, 1);
    this.renderer.setDrawingBufferSize(camera.width, camera.height, devicePixelRatio);
    this.onBlank?.();
  }

  /** Copies what is to be drawn. The world must be between steps, or between systems. */
  sync(world: MainWorld): void {
    const { overlays, camera, sampling } = this;
    if (world !== this.world || !overlays.trails) this.trails.clear();
    this.world = world;
    this.scheme = this.scheme.with(this.theme, world.settings.page.look);
    for (const part of [this.agents, this.underlay, this.pen]) part.scheme = this.scheme;
    const revision = `${world.populations.agents.revision} ${world.sortCount}`;
    this.agents.sync(world, this.sample.of(world, this.maxAgents, revision), this.coloring, revision);
    sampling.agents = this.sample.stride;

    this.scenery.sync(world, this.scheme);
    this.labels.sync(world, this.scheme);
    this.underlay.redraw((pen) => {
      sampling.hasAllCells = !overlays.cells || drawCells(pen, world, camera);
      if (overlays.trails) this.trails.draw(pen, world);
      drawEmitters(pen, world, camera.zoom);
      drawFlow(pen, world);
      sampling.overlays = drawAgentOverlays(pen, world, camera, overlays);
    });
  }

  /** Draws the last `sync`, `progress` of the way from the step before it. */
  draw(progress = 1): void {
    const { camera, frame, renderer } = this;
    // Moving a window to another screen changes its density and not its size.
    if (renderer.getPixelRatio() !== devicePixelRatio) this.resize();
    frame.point.value = 1 / camera.zoom;
    frame.pixel.value = 1 / (camera.zoom * devicePixelRatio);
    frame.lag.value = 1 - progress;
    const size = this.world?.settings.world;
    const isClosed = size && size.border !== "open" && !this.isTiled;
    this.backdrop.draw(renderer, camera, this.scheme, isClosed ? camera.visiblePart(size) : undefined);
    if (!this.isTiled || !size) {
      renderer.render(this.scene, camera.forThree());
      return;
    }
    // Only the eight copies around the world, however far out the camera is.
    const { left, right, top, bottom } = camera.bounds();
    for (const x of [-size.width, size.width, 0]) {
      for (const y of [-size.height, size.height, 0]) {
        if (x < right && x + size.width > left && y < bottom && y + size.height > top)
          renderer.render(this.scene, camera.forThree(x, y));
      }
    }
  }

  /** Waits until the last frame has really been drawn, for timing it. */
  finish(): void {
    const context = this.renderer.getContext();
    context.readPixels(0, 0, 1, 1, context.RGBA, context.UNSIGNED_BYTE, new Uint8Array(4));
  }

  dispose(): void {
    this.observer.disconnect();
    for (const layer of [...this.layers, this.backdrop, this.labels]) layer.dispose();
    this.renderer.dispose();
    // A browser allows about 16 contexts, and takes the oldest, live or not, to make another.
    this.renderer.forceContextLoss();
    this.canvas.remove();
  }
}

function isSoftware(context: WebGL2RenderingContext): boolean {
  const info = context.getExtension("WEBGL_debug_renderer_info");
  return /swiftshader|llvmpipe|software|basic render/i.test(
    context.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER),
  );
}

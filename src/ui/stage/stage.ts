/** Keeps the view in step with the world, and draws the selection and the inspected agent over it. */

import { countOf } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { type Point, shortest } from "../../math/plane.ts";
import { STAGE } from "../../render/colors.ts";
import { type ArrowLabel, drawInspection, type Inspection, inspect } from "../../render/inspection.ts";
import type { Pen } from "../../render/pen.ts";
import { refreshScenery } from "../../simulation/derived/refresh.ts";
import type { Work } from "../../simulation/stepping/work.ts";
import { element } from "../dom.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { firstOf } from "../state/selection.ts";
import { currentTheme, onTheme } from "../state/theme.ts";
import { showArrowLabels } from "./arrow-labels.ts";
import { watchCatches } from "./catches.ts";
import {
  type Edges,
  fittedWidth,
  freeArea,
  isInLesson,
  isSmallWindow,
  keepInView,
  keepPanelOutOfTheWay,
  layoutSignature,
  openCard,
  uncoveredStage,
} from "./layout.ts";
import { markSelection } from "./selection-marks.ts";

const PREVIEW_SLICE_MS = 8;
/** Showing every batch of a large spawn would take several times as long as making it. */
const SYNC_WHILE_HELD_MS = 400;
/** A wrapping world with at least this many agents fills the window at first. */
const FILLS_WINDOW_FROM = 1000;
/** On a phone, a world that would get less of the window than this when shown whole fills it instead. */
const MIN_WINDOW_SHARE = 0.5;

export class Stage {
  readonly labels = element("div", { className: "arrow-labels", ariaHidden: "true" });
  /** The inspected agent's forces, as the last step or preview worked them out. */
  inspection: Inspection | undefined;
  /** What the active tool is drawing. */
  drawTool: ((pen: Pen) => void) | undefined;
  drawTracks: ((pen: Pen) => void) | undefined;
  /** The benchmark then has the view. */
  isBenchmarking = false;

  private syncedFrom = "";
  private syncedAt = 0;
  private drawnFrom = "";
  private isSyncOverdue = false;
  private preview: { from: string; work?: Work } = { from: "" };
  private previews = 0;
  private arrows: ArrowLabel[] = [];
  private anchor: (Point & { dx: number; dy: number }) | undefined;
  private fills: "always" | "ifSmall" | "never" = "never";
  private framedFor = "";
  private uncovered: { sizes: string; edges: Edges } = { sizes: "", edges: uncoveredStage() };
  private invalidations = 0;
  private readonly drawCatches: (pen: Pen) => void;

  constructor(private readonly sandbox: Sandbox) {
    const { view, engine } = sandbox;
    this.drawCatches = watchCatches(sandbox);
    keepPanelOutOfTheWay();
    view.onBlank = () => this.invalidate();
    view.theme = currentTheme();
    onTheme.add((theme) => {
      view.theme = theme;
      // At once, since no frame comes between the start of printing and the print.
      this.frame();
    });
    const watch = (): void => {
      this.inspection = undefined;
      engine.stepper.onDecided = () => {
        const id = sandbox.selection.inspected;
        this.inspection = id === undefined ? undefined : inspect(engine.world, id);
      };
    };
    watch();
    sandbox.onLoad.add(watch);
    sandbox.onStep.add(() => {
      if (this.isSyncOverdue && !sandbox.isSeeking && !this.isBenchmarking) this.sync();
    });
  }

  /** Asks for a redraw. */
  invalidate(): void {
    this.invalidations++;
  }

  /** Shows the whole world, or with `mayFill` as much of it as fills the window. */
  fit(mayFill = false): void {
    const { world, view, selection } = this.sandbox;
    const { settings } = world;
    const isCrowded = countOf(world, "agents") >= FILLS_WINDOW_FROM;
    const { width, height, border } = settings.world;
    // In a tall window that hides most of the world, which would lose the few predators among the many.
    const showsEnough =
      settings.species.length === 1 || view.camera.width / view.camera.height > (0.7 * width) / height;
    // A maze or a pen makes no sense in part.
    const isCourse = border !== "wrap" && countOf(world, "obstacles") + countOf(world, "paths") > 0;
    const isEndless = border === "wrap" && isCrowded && showsEnough && countOf(world, "flows") === 0;
    // An open world is mostly empty, and its agents may be anywhere in it.
    if (!mayFill || isCourse || border === "open") this.fills = "never";
    else this.fills = isEndless ? "always" : "ifSmall";
    selection.isFollowed = view.camera.hasMoved = false;
    this.framedFor = "";
  }

  frame(): void {
    const { view, engine, player, world, selection } = this.sandbox;
    if (this.isBenchmarking) return;
    this.keepFramed();
    world.countsFlockmates = view.coloring === "crowding";
    this.lookAhead();
    const isResting = player.isHeld && performance.now() - this.syncedAt < SYNC_WHILE_HELD_MS;
    if (!isResting && this.syncSources() !== this.syncedFrom) {
      const isWhole = !engine.isMidStep || engine.pausedAfter !== undefined;
      if (isWhole && !this.sandbox.isSeeking) this.sync();
      else this.isSyncOverdue = true;
    }

    const { progress } = player;
    const place = this.anchor && {
      x: this.anchor.x - (1 - progress) * this.anchor.dx,
      y: this.anchor.y - (1 - progress) * this.anchor.dy,
    };
    const { isFollowed } = selection;
    if (place && isFollowed) Object.assign(view.camera, place, { hasMoved: true });
    if (place && isSmallWindow()) keepInView(view.camera, place, isFollowed);
    view.isTiled = isFollowed && world.settings.world.border === "wrap";
    const from = `${view.isTiled} ${this.syncedFrom} ${view.camera.signature} ${progress} ${this.invalidations} ${devicePixelRatio}`;
    if (from === this.drawnFrom) return;
    this.drawnFrom = from;
    view.draw(progress);
    player.drew();
    const agent = view.camera.toScreen(place ?? { x: 0, y: 0 });
    showArrowLabels(this.labels, place ? this.arrows : [], agent, this.uncovered.edges);
  }

  /** Until the user moves the camera, it keeps up with the window's size, the world's, and the room that is free. */
  private keepFramed(): void {
    const { camera } = this.sandbox.view;
    const { world } = this.sandbox.settings;
    const sizes = `${camera.width} ${camera.height} ${world.width} ${world.height} ${layoutSignature()}`;
    if (sizes !== this.uncovered.sizes) {
      this.uncovered = { sizes, edges: uncoveredStage() };
      this.invalidate();
    }
    if (camera.hasMoved || sizes === this.framedFor) return;
    this.framedFor = sizes;
    const aspect = world.width / world.height;
    const area = freeArea(aspect);
    const share = fittedWidth(area, aspect) ** 2 / aspect / (camera.width * camera.height);
    const isSmall = isSmallWindow() && !isInLesson() && share < MIN_WINDOW_SHARE;
    const isFilled = this.fills === "always" || (this.fills === "ifSmall" && isSmall);
    if (isFilled && !openCard()) camera.fill(world);
    else camera.fit(world, area);
  }

  private get needsForces(): boolean {
    const { view, selection } = this.sandbox;
    const { forces, cells } = view.overlays;
    return selection.inspected !== undefined || forces || cells || view.coloring === "crowding";
  }

  /** While paused, works out the coming step's forces, so that what is drawn answers to edits and rewinds. */
  private lookAhead(): void {
    const { engine, player, selection, view, isSeeking } = this.sandbox;
    if (!player.isPaused || engine.isMidStep || engine.calls.pending > 0 || isSeeking || !this.needsForces) {
      this.preview = { from: "" };
      return;
    }
    const from = `${engine.version} ${selection.version} ${view.coloring}`;
    if (from !== this.preview.from) this.preview = { from, work: engine.stepper.preview() };
    const { preview } = this;
    const deadline = performance.now() + PREVIEW_SLICE_MS;
    try {
      while (preview.work && performance.now() < deadline) {
        if (!preview.work.next().done) continue;
        preview.work = undefined;
        this.previews++;
      }
    } catch (error) {
      this.sandbox.toasts.fail(error);
    }
  }

  private syncSources(): string {
    const { engine, selection, view } = this.sandbox;
    const { trails, ...others } = view.overlays;
    const dependsOnCamera = Object.values(others).includes(true);
    const camera = dependsOnCamera ? view.camera.signature : view.camera.zoom;
    return `${engine.version} ${selection.version} ${this.previews} ${this.invalidations} ${view.coloring} ${Object.values(view.overlays)} ${camera}`;
  }

  private sync(): void {
    const { view, world, selection, engine } = this.sandbox;
    if (!engine.isMidStep) refreshScenery(world);
    selection.prune(world);
    view.sync(world);
    view.pen.redraw((pen) => {
      this.drawTracks?.(pen);
      this.drawSelection(pen.at(0, 0));
      this.drawCatches(pen);
      this.drawLure(pen);
      this.drawTool?.(pen.at(0, 0));
    });
    this.syncedFrom = this.syncSources();
    this.syncedAt = performance.now();
    this.isSyncOverdue = false;
  }

  private drawSelection(pen: Pen): void {
    const { world, selection, view, engine } = this.sandbox;
    const { Position, Previous, rules } = world;
    const order = engine.pausedAfter ? namesOf(world.registry.schedule) : [];
    const hasRun = (system: string): boolean =>
      order.indexOf(system) <= order.indexOf(engine.pausedAfter ?? "");
    const inspection = this.inspection?.id === selection.inspected ? this.inspection : undefined;
    this.arrows = inspection ? drawInspection(pen, world, view.camera, inspection, hasRun) : [];

    const first = firstOf(this.sandbox, "agents");
    const [x, y] = [Position.x[first], Position.y[first]];
    const dx = shortest(x - Previous.x[first], rules.periodX);
    const dy = shortest(y - Previous.y[first], rules.periodY);
    this.anchor = first === NONE ? undefined : { x, y, dx, dy };

    view.agents.focusOn(inspection && this.anchor);

    markSelection(pen, this.sandbox);
  }

  private drawLure(pen: Pen): void {
    const { lure } = this.sandbox.world;
    if (!lure) return;
    pen.at(lure.x, lure.y).ink(lure.scares ? STAGE.alarm : STAGE.target, 0.6);
    pen.capsule(0, 0, 0, 0, lure.radius, 0.1);
  }
}

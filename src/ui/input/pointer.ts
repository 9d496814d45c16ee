/** Turns mouse, trackpad, touch and keyboard input on the canvas into tool strokes and camera moves. */

import { length, type Point } from "../../math/plane.ts";
import type { Camera } from "../../render/camera.ts";
import { STAGE } from "../../render/colors.ts";
import type { Pen } from "../../render/pen.ts";
import type { Settings } from "../../settings/settings.ts";
import { isEmbedded } from "../stage/layout.ts";
import type { Stage } from "../stage/stage.ts";
import { chosenPoint, selectedShape } from "../state/points.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { drawDoorSwitches, pressDoorSwitch } from "../tools/door-switches.ts";
import { drawHandles, grabHandle } from "../tools/handles.ts";
import { TOOLS, TOOLS_BY_NAME } from "../tools/index.ts";
import { panTool } from "../tools/pan.ts";
import { obstacleTool } from "../tools/scenery.ts";
import type { Draft, Press, Stroke, Tool } from "../tools/tool.ts";
import { commitTyping, isTabbing } from "./focus.ts";

/** A press that moves less than this is a click. */
const DRAG_PIXELS = { mouse: 4, touch: 10 };
/** Wheel events closer together than this come from the same device. */
const WHEEL_GESTURE_MS = 250;

/** In hand while no tool is offered. */
const NO_TOOL: Tool = { ...panTool, name: "", key: "", hint: "", begin: () => ({}) };

export class Pointer {
  private chosen = TOOLS[0];
  /** The only tools that can be taken, and the one that was in hand before. */
  private limit: { tools: readonly Tool[]; previous: Tool } | undefined;
  /** A tool that stands in for the chosen one for one click, and where the focus was before. */
  private oneShot: { tool: Tool; focused: Element | null } | undefined;
  /** While the keyboard does the pointing: the view that its cross was drawn for. */
  private aimedAt: string | undefined;
  /** The tool that the scene opened with, and the one that was in hand before. */
  private sceneTool: { given: Tool; previous: Tool } | undefined;
  /** The pointers that are down, and where on the canvas. */
  private readonly down = new Map<number, Point>();
  private active:
    | { stroke: Stroke; start: Point; threshold: number; isDragging: boolean; isKeyboard?: boolean }
    | undefined;
  /** Where the pointer last was, in the world. */
  private tip: Point | undefined;
  private wheel = { at: -Infinity, pans: false };

  constructor(
    private readonly sandbox: Sandbox,
    private readonly stage: Stage,
  ) {
    const { canvas } = sandbox.view;
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.move(event));
    canvas.addEventListener("pointerup", (event) => this.lift(event));
    canvas.addEventListener("pointercancel", (event) => this.lift(event));
    canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.tabIndex = 0;
    canvas.addEventListener("keyup", ({ key }) => key === "Tab" && this.aim());
    sandbox.onLoad.add(() => this.escape());
    stage.drawTool = (pen) => {
      if (this.active?.isDragging) this.active.stroke.draw?.(pen);
      this.draft?.draw(pen.at(0, 0), sandbox, this.aimedAt === undefined ? this.tip : sandbox.view.camera);
      if (this.tool.hasHandles) {
        drawDoorSwitches(pen, sandbox);
        drawHandles(pen, sandbox);
      }
      if (this.aimedAt !== undefined) drawCross(pen, sandbox.view.camera);
    };
  }

  get tool(): Tool {
    return this.oneShot?.tool ?? this.chosen;
  }

  set tool(tool: Tool) {
    if (!this.offers(tool)) return;
    if (tool !== this.tool) this.draft?.drop(this.sandbox);
    this.chosen = tool;
    this.oneShot = undefined;
    if (this.active?.isKeyboard) this.cancel();
    this.stage.invalidate();
  }

  private offers(tool: Tool): boolean {
    return tool === NO_TOOL || (this.limit?.tools.includes(tool) ?? true);
  }

  /** Offers only these tools, or with undefined all of them again. */
  limitTo(tools: readonly Tool[] | undefined): void {
    const previous = this.limit?.previous ?? this.chosen;
    this.limit = tools && { tools, previous };
    if (!tools) this.tool = previous;
    else if (!tools.includes(this.tool)) this.tool = tools[0] ?? NO_TOOL;
  }

  /** The shape that the tool is part of the way through. */
  private get draft(): Draft | undefined {
    return this.tool.draft?.isBegun(this.sandbox) ? this.tool.draft : undefined;
  }

  /** A scene opens with its own tool, or the lure if it has a player. The next one gives the old tool back. */
  takeSceneTool({ page }: Settings): void {
    if (this.limit) this.limitTo(undefined);
    if (this.sceneTool?.given === this.tool) this.tool = this.sceneTool.previous;
    const name = page.tool ?? (page.player ? "lure" : undefined);
    this.sceneTool = name && { given: TOOLS_BY_NAME[name], previous: this.tool };
    if (this.sceneTool) this.tool = this.sceneTool.given;
  }

  /** What to do next, in one line. */
  get hint(): string {
    const size = this.active?.isDragging && this.active.stroke.hint?.();
    if (size) return this.active?.isKeyboard ? `${size}. ${this.tool.keyboardHint}` : size;
    if (this.tool.hasHandles && !this.active?.isKeyboard && selectedShape(this.sandbox))
      return chosenPoint(this.sandbox) === undefined
        ? "Drag a point to move it, or a hollow one to add one. Click the point that you want removed."
        : "One point is chosen.";
    if (!this.active?.isKeyboard) return this.tool.hintIn?.(this.sandbox.settings) ?? this.tool.hint;
    return this.tool.keyboardHint ?? "Drag with the arrow keys. Enter lets go.";
  }

  /** The next click goes to `tool`. */
  useOnce(tool: Tool): void {
    this.cancel();
    this.oneShot = { tool, focused: document.activeElement };
    if (isTabbing()) this.aim();
    this.sandbox.view.canvas.focus();
  }

  frame(): void {
    const { active, aimedAt } = this;
    if (aimedAt !== undefined && aimedAt !== this.sandbox.view.camera.signature) this.aim();
    if (active?.isDragging) active.stroke.hold?.();
  }

  /** Shows the cross in the middle of the view, which is the keyboard's pointer. */
  aim(): Point {
    const { x, y, signature } = this.sandbox.view.camera;
    this.aimedAt = signature;
    if (this.active?.isKeyboard) this.active.stroke.drag?.({ x, y });
    this.stage.invalidate();
    return { x, y };
  }

  /** Clicks at the cross, or begins a drag there, or ends the one that is under way. */
  pressCenter(drags: boolean): void {
    // After corners that the mouse has put, Enter means that it is done.
    if (this.draft && this.aimedAt === undefined) {
      this.draft.finish(this.sandbox);
      this.stage.invalidate();
      return;
    }
    const point = this.aim();
    if (this.active) {
      if (this.active.isKeyboard && !this.active.stroke.corner?.(point)) this.complete();
      return;
    }
    const isDragging = drags || this.tool.keyboardHint !== undefined;
    const stroke = this.begin(this.tool, { point, shiftKey: false, device: "touch", isKeyboard: true });
    this.active = { stroke, start: point, threshold: 0, isDragging, isKeyboard: true };
    if (!isDragging) this.complete();
  }

  /** Drops what is under way. False if nothing was. */
  escape(): boolean {
    const wasBusy = Boolean(this.active ?? this.oneShot ?? this.draft);
    this.draft?.drop(this.sandbox);
    this.aimedAt = undefined;
    this.cancel();
    this.endOneShot();
    return wasBusy;
  }

  private begin(tool: Tool, press: Press): Stroke {
    const { sandbox } = this;
    if (!tool.hasHandles) return tool.begin(sandbox, press);
    const doorSwitch = pressDoorSwitch(sandbox, press);
    return { ...(grabHandle(sandbox, press) ?? tool.begin(sandbox, press)), ...doorSwitch };
  }

  private complete(): void {
    const { active } = this;
    active?.stroke[active.isDragging ? "drop" : "click"]?.();
    this.cancel();
    if (active && !active.isDragging) this.endOneShot();
  }

  private endOneShot(): void {
    const focused = this.oneShot?.focused;
    this.oneShot = undefined;
    if (isTabbing() && focused instanceof HTMLElement) focused.focus();
  }

  private cancel(): void {
    const { active } = this;
    this.active = undefined;
    active?.stroke.release?.();
    this.stage.invalidate();
  }

  private press(event: PointerEvent): void {
    const { sandbox } = this;
    const start = { x: event.offsetX, y: event.offsetY };
    // The browser moves the focus only after this, when another thing may be selected and would get the value.
    commitTyping();
    sandbox.view.canvas.setPointerCapture(event.pointerId);
    this.down.set(event.pointerId, start);
    this.aimedAt = undefined;
    // A second finger makes it a pinch.
    this.cancel();
    if (this.down.size > 1 || this.stage.isBenchmarking) return;
    const device = event.pointerType === "touch" ? "touch" : "mouse";
    const isRight = event.button === 2 || (event.button === 0 && event.ctrlKey);
    const tool = isRight ? obstacleTool : event.button === 1 ? panTool : this.tool;
    if (!this.offers(tool)) return;
    const point = sandbox.view.camera.toWorld(start);
    const stroke = this.begin(tool, { point, shiftKey: event.shiftKey, device });
    this.active = { stroke, start, threshold: DRAG_PIXELS[device], isDragging: false };
  }

  private move(event: PointerEvent): void {
    const { active, down } = this;
    const last = down.get(event.pointerId);
    const now = { x: event.offsetX, y: event.offsetY };
    this.tip = this.sandbox.view.camera.toWorld(now);
    if (this.draft) this.stage.invalidate();
    if (!last) return;
    down.set(event.pointerId, now);
    const other = [...down.values()].find((point) => point !== now);
    if (other) this.pinch(other, last, now);
    if (!active) return;
    active.isDragging ||= length(now.x - active.start.x, now.y - active.start.y) > active.threshold;
    if (!active.isDragging) return;
    active.stroke.drag?.(this.sandbox.view.camera.toWorld(now));
    if (active.stroke.draw) this.stage.invalidate();
  }

  private pinch(fixed: Point, from: Point, to: Point): void {
    const { camera } = this.sandbox.view;
    const spread = ({ x, y }: Point): number => Math.max(length(x - fixed.x, y - fixed.y), 1);
    camera.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
    camera.zoomBy(spread(to) / spread(from), { x: (fixed.x + to.x) / 2, y: (fixed.y + to.y) / 2 });
  }

  private lift(event: PointerEvent): void {
    this.down.delete(event.pointerId);
    if (event.type === "pointerup") this.complete();
    else this.cancel();
  }

  /** A wheel zooms. A trackpad pans, and its pinch, which arrives as a scroll with Ctrl, zooms. */
  private scroll(event: WheelEvent): void {
    // In a frame, plain scrolling belongs to the page around it.
    if (isEmbedded() && !event.ctrlKey) return;
    event.preventDefault();
    const { view, selection } = this.sandbox;
    const { deltaX, deltaY, deltaMode, ctrlKey, timeStamp } = event;
    // A wheel moves in large or fractional notches straight up and down; fingers start gently, in whole pixels.
    const looksLikeFingers =
      deltaMode === 0 && (deltaX !== 0 || (Math.abs(deltaY) < 20 && Number.isInteger(deltaY)));
    const pans = timeStamp - this.wheel.at < WHEEL_GESTURE_MS ? this.wheel.pans : looksLikeFingers;
    this.wheel = { at: timeStamp, pans };
    if (pans && !ctrlKey) {
      selection.isFollowed = false;
      view.camera.pan(-deltaX, -deltaY);
      return;
    }
    const pixels = deltaMode === 0 ? deltaY : deltaY * 33;
    const rate = ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.0018;
    view.camera.zoomBy(Math.exp(-pixels * rate), { x: event.offsetX, y: event.offsetY });
  }
}

function drawCross(pen: Pen, { x, y, zoom }: Camera): void {
  const [near, far] = [4 / zoom, 14 / zoom];
  pen.at(x, y).ink(STAGE.ink, 0.9);
  for (const side of [-1, 1]) {
    pen.line(side * near, 0, side * far, 0, 2);
    pen.line(0, side * near, 0, side * far, 2);
  }
}

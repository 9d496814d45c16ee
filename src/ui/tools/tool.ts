/** What a pointer tool is. */
import type { IconNode } from "lucide";
import { length, type Point } from "../../math/plane.ts";
import type { Pen } from "../../render/pen.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Sandbox } from "../state/sandbox.ts";

/** One press of the pointer, from down to up. Points are in the world. It is also the undo gesture. */
export interface Stroke {
  /** The pointer went up without having moved. */
  click?(): void;
  /** The pointer has moved, far enough that this is no click. */
  drag?(point: Point): void;
  /** Called on every frame of a drag. */
  hold?(): void;
  /** The drag is complete. */
  drop?(): void;
  /** For a drag by keyboard: Enter was pressed here. True if the drag goes on. */
  corner?(point: Point): boolean;
  /** The press is over, one way or another. */
  release?(): void;
  draw?(pen: Pen): void;
  /** Shown during a drag, such as how large the shape is so far. */
  hint?(): string;
}

export interface Press {
  point: Point;
  shiftKey: boolean;
  device: "mouse" | "touch";
  /** The point is then the middle of the view, which the arrow keys move. */
  isKeyboard?: boolean;
}

/** A shape that takes several presses, such as a polygon. */
export interface Draft {
  isBegun(sandbox: Sandbox): boolean;
  finish(sandbox: Sandbox): void;
  drop(sandbox: Sandbox): void;
  /** `tip` is where the pointer is. */
  draw(pen: Pen, sandbox: Sandbox, tip: Point | undefined): void;
}

export interface Tool {
  name: string;
  key: string;
  icon: IconNode;
  /** What a click or a drag does, in one line. */
  hint: string;
  /** For a tool that only drags: what to do next, once Enter has begun the drag. */
  keyboardHint?: string;
  /** Whether the selection's handles and the doors' switches are shown, which then come before the tool. */
  hasHandles?: boolean;
  /** In its place, in a scene where the tool does something else. */
  hintIn?(settings: Settings): string | undefined;
  begin(sandbox: Sandbox, press: Press): Stroke;
  draft?: Draft;
}

/** Calls `stamp` at even steps along a drag, however fast the pointer moves. */
export function evenly(start: Point, spacing: number, stamp: (points: Point[]) => void): (to: Point) => void {
  let last: Point | undefined;
  return (point) => {
    const from = last ?? start;
    const distance = length(point.x - from.x, point.y - from.y);
    const points = Array.from({ length: Math.min(Math.floor(distance / spacing), 500) }, (_, index) => {
      const share = ((index + 1) * spacing) / distance;
      return { x: from.x + (point.x - from.x) * share, y: from.y + (point.y - from.y) * share };
    });
    if (!last) points.unshift(start);
    last = points.at(-1) ?? last;
    if (points.length > 0) stamp(points);
  };
}

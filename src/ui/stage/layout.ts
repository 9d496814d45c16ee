/** Where the world goes among the controls. */
import type { Point } from "../../math/plane.ts";
import type { Camera, Insets } from "../../render/camera.ts";

/** The same width as in styles/narrow.css. */
const NARROW = "(max-width: 760px)";
/** The world keeps clear of the caption if that leaves it this share of its width. */
const MIN_SHARE = 0.75;

/** Upright or on its side. */
export function isPhone(): boolean {
  return matchMedia(`${NARROW}, (max-height: 480px)`).matches;
}

function box(selector: string): DOMRect {
  return document.querySelector(selector)?.getBoundingClientRect() ?? new DOMRect();
}

/** The part of the window that the controls leave for a world of this width over height. */
export function freeArea(aspect: number): Insets {
  const gap = 12;
  const bottom = innerHeight - box(".tool-status").top + gap;
  if (matchMedia(NARROW).matches) return { left: 4, right: 4, top: box(".caption").bottom + gap, bottom };
  const isPanelOpen = box(".panel").height > 60;
  // In a short window the tools lie in a row, and the caption is what is in the way.
  const isShort = box(".toolbar").width > box(".toolbar").height;
  const left = box(isShort ? ".caption" : ".toolbar").right + gap;
  const right = isPanelOpen ? innerWidth - box(".panel").left + gap : gap;
  const over = { left, right, bottom, top: gap };
  const below = { ...over, top: box(".caption").bottom + gap };
  const beside = { ...over, left: Math.max(left, box(".caption").right + gap) };
  const widthIn = (area: Insets): number =>
    Math.min(innerWidth - area.left - area.right, (innerHeight - area.top - area.bottom) * aspect);
  const clear = widthIn(beside) > widthIn(below) ? beside : below;
  return widthIn(clear) >= MIN_SHARE * widthIn(over) ? clear : over;
}

/** Pans an agent out from under the open panel, or holds a followed one in the middle of what is left. */
export function keepInView(camera: Camera, agent: Point, isFollowed: boolean): void {
  const panel = box(".panel");
  // The world must not slide from under a drag.
  if (panel.height <= 60 || document.querySelector("#stage canvas:active")) return;
  const { x, y } = camera.toScreen(agent);
  const isCovered = matchMedia(NARROW).matches ? y <= panel.bottom : x >= panel.left;
  if (!isFollowed && !isCovered) return;
  if (matchMedia(NARROW).matches) camera.pan(0, (panel.bottom + box("footer").top) / 2 - y);
  else camera.pan(panel.left / 2 - x, 0);
}

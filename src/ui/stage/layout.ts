/** Where the world goes among the controls. The sizes are those of styles/narrow.css. */
import type { Point } from "../../math/plane.ts";
import type { Camera, Insets } from "../../render/camera.ts";

// Paper is narrow too, and printing must not fold the panel.
export const shortWindow = matchMedia("screen and (max-height: 560px)");
const smallWindow = matchMedia("screen and (max-width: 999px), screen and (max-height: 560px)");
const uprightPhone = matchMedia("(max-width: 760px) and (orientation: portrait)");
const sidewaysPhone = matchMedia("(max-height: 440px) and (orientation: landscape)");
/** Between the world and the controls, in pixels. */
const GAP = 6;
const FOLDED_PANEL_WIDTH = 102;
/** The world keeps clear of the caption if that leaves it this share of its width. */
const MIN_SHARE = 0.75;

/** Upright or on its side, or any window that is too small to have the panel beside the world. */
export function isSmallWindow(): boolean {
  return smallWindow.matches;
}

/** On the root element while the lesson view shows. */
export const LESSON_CLASS = "in-lesson";

export function isInLesson(): boolean {
  return document.documentElement.classList.contains(LESSON_CLASS);
}

export function isEmbedded(): boolean {
  return window.parent !== window;
}

function box(selector: string): DOMRect {
  return document.querySelector(selector)?.getBoundingClientRect() ?? new DOMRect();
}

/** The title that folds the panel, if the panel is open. */
function openPanelTitle(): HTMLElement | null {
  return document.querySelector(".panel > .lil-root:not(.lil-closed) > .lil-title");
}

/** A phone's panel lies over the world, so that folding it moves nothing under a finger. */
function isPanelBeside(): boolean {
  return !isSmallWindow() && openPanelTitle() !== null;
}

/** The editor or an experiment's results, which the world makes room for. */
export function openCard(): Element | null {
  return document.querySelector(".editor") ?? document.querySelector(".experiment:not([hidden])");
}

/**
 * Changes when the world should be fitted anew, and forces no layout. It leaves out what changes in the course of
 * work, such as the legend and the bars, since the world must not move from under the pointer.
 */
export function layoutSignature(): string {
  const words = document.querySelector<HTMLDetailsElement>(".caption details");
  return `${isInLesson()} ${isPanelBeside()} ${openCard()?.className} ${words?.open} ${words?.dataset.scene}`;
}

/** How wide a world of this width over height is, when it is shown whole in an area. */
export function fittedWidth({ left, right, top, bottom }: Insets, aspect: number): number {
  return Math.min(innerWidth - left - right, (innerHeight - top - bottom) * aspect);
}

/** The part of the window that the controls leave for a world of this width over height. */
export function freeArea(aspect: number): Insets {
  const caption = box(".caption");
  const card = openCard()?.getBoundingClientRect().right ?? 0;
  // One that takes most of the width is not beside the world, but over it or under it.
  const cardEdge = card < 0.75 * box("#stage").width ? card : 0;
  // The stage then ends where the lesson begins, and only the legend lies on it.
  if (isInLesson()) return { left: cardEdge + GAP, right: GAP, top: caption.bottom + GAP, bottom: GAP };
  const right = GAP + (isPanelBeside() ? innerWidth - box(".panel").left : 0);
  // On a phone on its side, the tool's hint and the timeline stand beside the world.
  const left = GAP + Math.max(cardEdge, sidewaysPhone.matches ? box(".tool-status").right : 0);
  const bottom = GAP + innerHeight - box(sidewaysPhone.matches ? ".toolbar" : "footer").top;
  const over = { left, right, top: GAP, bottom };
  // A panel that is not beside the world still has its button in the corner, which a phone on its side cannot spare.
  const corner = isPanelBeside() || sidewaysPhone.matches ? 0 : box(".panel .lil-title").bottom;
  const below = { ...over, top: Math.max(caption.bottom, corner) + GAP };
  const beside = { ...over, left: Math.max(left, caption.right + GAP) };
  if (corner > 0) beside.right += GAP + (isSmallWindow() ? FOLDED_PANEL_WIDTH : box(".panel").width);
  const clear = fittedWidth(beside, aspect) > fittedWidth(below, aspect) ? beside : below;
  return fittedWidth(clear, aspect) >= MIN_SHARE * fittedWidth(over, aspect) ? clear : over;
}

/** In the window's pixels. */
export type Edges = Pick<DOMRect, "left" | "right" | "bottom">;

/** The part of the stage that the editor leaves in sight. */
export function uncoveredStage(): Edges {
  const [{ right, bottom }, editor] = [box("#stage"), box(".editor")];
  if (isInLesson() || editor.width === 0) return { left: 0, right, bottom };
  return uprightPhone.matches
    ? { left: 0, right, bottom: editor.top }
    : { left: editor.right, right, bottom };
}

export function foldPanelIfInTheWay(): void {
  if (isSmallWindow()) openPanelTitle()?.click();
}

/**
 * A panel that lies over the world folds when it comes to do so, and when a tool is chosen or used. Selecting leaves
 * it open, since it shows the selection.
 */
export function keepPanelOutOfTheWay(): void {
  const foldOn = (type: string, selector: string): void =>
    addEventListener(
      type,
      ({ target }) => target instanceof Element && target.closest(selector) && foldPanelIfInTheWay(),
    );
  // A list of its own, since reading one in every frame can swallow its change event.
  matchMedia(smallWindow.media).addEventListener("change", foldPanelIfInTheWay);
  foldOn("click", ".toolbar [aria-pressed]");
  foldOn("pointerdown", '#stage canvas:not([data-tool="V"])');
}

/** Pans an agent out from under the open panel, or holds a followed one in the middle of what is left. */
export function keepInView(camera: Camera, agent: Point, isFollowed: boolean): void {
  // The world must not slide from under a drag.
  if (isInLesson() || !openPanelTitle() || document.querySelector("#stage canvas:active")) return;
  const panel = box(".panel");
  const { x, y } = camera.toScreen(agent);
  const isCovered = x >= panel.left && y <= panel.bottom;
  if (!isFollowed && !isCovered) return;
  if (uprightPhone.matches) camera.pan(0, (panel.bottom + box("footer").top) / 2 - y);
  else camera.pan(panel.left / 2 - x, 0);
}

import type { Controller, GUI } from "lil-gui";
import "../styles/picking.css";

const MARK_EVERY_MS = 200;
/** Only one question is open at a time, or a click would answer a forgotten one. */
let endLatest: (() => void) | undefined;

/**
 * Has the user point at a control of the panel, or press Enter in one, in place of using it. Folders, buttons and the
 * search go on working. Escape calls `onEnd` with nothing. Returns a function that does the same.
 */
export function pickControl(
  panel: GUI,
  accepts: (controller: Controller) => boolean,
  onEnd: (controller?: Controller) => void,
): () => void {
  endLatest?.();
  const listening = new AbortController();
  const mark = (): void => {
    for (const controller of panel.controllersRecursive())
      controller.domElement.classList.toggle("pickable", !listening.signal.aborted && accepts(controller));
  };
  const timer = setInterval(mark, MARK_EVERY_MS);
  const end = (controller?: Controller): void => {
    if (listening.signal.aborted) return;
    listening.abort();
    clearInterval(timer);
    mark();
    onEnd(controller);
  };
  const intercept = (event: Event): void => {
    const key = event instanceof KeyboardEvent ? event.key : undefined;
    if (document.querySelector("dialog[open]")) return;
    if (key === "Escape") end();
    if (key !== undefined && key !== "Enter" && key !== " ") return;
    const controller = panel
      .controllersRecursive()
      .find((each) => each.domElement.contains(event.target as Node) && accepts(each));
    if (!controller) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.type !== "mousedown") end(controller);
  };
  for (const type of ["mousedown", "click", "keydown"])
    addEventListener(type, intercept, { capture: true, signal: listening.signal });
  mark();
  endLatest = () => end();
  return endLatest;
}

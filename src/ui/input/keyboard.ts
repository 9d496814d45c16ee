import { onCapture } from "../dom.ts";
import { commitTyping, isField, watchTabbing } from "./focus.ts";

/**
 * `keys` are as `KeyboardEvent.key` names them, with Ctrl+ and Shift+ before and spaces between. The help card shows
 * the first.
 */
export type Command = [keys: string, does: string, run: () => unknown];

export function actionOf(commands: readonly Command[], key: string): (() => unknown) | undefined {
  return commands.find(([keys]) => keys.split(" ").includes(key))?.[2];
}

/** Keys that a focused button, slider or list needs for itself. */
const CONTROL_KEYS = /^(Shift\+)?(Space|Enter|Arrow.*)$/;

export function listenToKeys(commands: readonly Command[], areOff: () => boolean): void {
  watchTabbing();
  // In the capture phase, because lil-gui keeps keys from bubbling out of its controls.
  onCapture(["keydown"], (event) => {
    const name = nameOf(event);
    const run = actionOf(commands, name);
    const isFree = !isTaken(event.target, name) && !document.querySelector("dialog[open]");
    if (
      !run ||
      areOff() ||
      !(isFree || name === "Ctrl+S" || (name === "Ctrl+K" && isForTyping(event.target)))
    )
      return;
    event.preventDefault();
    commitTyping()?.focus();
    if (!event.repeat || !/^(Space|R|F|C|Ctrl\+[SC]|.*Enter)$/.test(name)) run();
  });

  // A control that was used with a pointer gives the keys back, so that Space pauses and does not press it again.
  let isPointing = false;
  onCapture(["pointerdown", "keydown"], ({ type }) => {
    isPointing = type === "pointerdown";
  });
  const giveKeysBack = ({ type }: Event): void => {
    const focused = document.activeElement;
    const isDone = type === "change" ? "select, input[type=range], input[type=checkbox]" : "button";
    if (isPointing && focused instanceof HTMLElement && focused.matches(isDone) && !focused.closest("dialog"))
      focused.blur();
  };
  addEventListener("click", giveKeysBack);
  addEventListener("change", giveKeysBack);
  // A list that is dismissed sends no change.
  onCapture(["keyup"], ({ key, target }) => {
    if (key === "Escape" && target instanceof HTMLSelectElement) target.blur();
  });
}

function nameOf(event: KeyboardEvent): string {
  const key = event.key === " " ? "Space" : event.key?.length === 1 ? event.key.toUpperCase() : event.key;
  // Many keyboards type [ and ] with AltGr, which Windows reports as Ctrl and Alt together.
  if (event.altKey) return /^[[\]]$/.test(key) ? key : "";
  const shift = event.shiftKey ? "Shift+" : "";
  if (event.ctrlKey || event.metaKey) return `Ctrl+${shift}${key}`;
  return /^(Enter|Arrow)/.test(key) ? shift + key : key;
}

function isForTyping(target: EventTarget | null): boolean {
  return isField(target) || (target instanceof Element && target.closest(".cm-editor") !== null);
}

function isTaken(target: EventTarget | null, key: string): boolean {
  if (key === "Ctrl+C" && String(getSelection()) !== "") return true;
  if (target instanceof SVGElement) return CONTROL_KEYS.test(key);
  // Focus lingers for a moment in a dialog that has closed.
  if (!(target instanceof HTMLElement) || target.closest("dialog")) return false;
  if (isForTyping(target)) return true;
  if (target.matches("select")) return !key.startsWith("Ctrl+");
  if (target.matches("input[type=range]")) return key.includes("Arrow");
  return target.matches("input, button, summary") && CONTROL_KEYS.test(key);
}

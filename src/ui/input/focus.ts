/** Keeping the keyboard's place among the controls. */

import { onCapture } from "../dom.ts";

let hasTabbed = false;

export function watchTabbing(): void {
  onCapture(["keydown", "pointerdown"], (event) => {
    if (!(event instanceof KeyboardEvent)) hasTabbed = false;
    else if (event.key === "Tab") hasTabbed = true;
  });
}

/** Whether the user goes from control to control by Tab, and so needs the focus to stay where it is. */
export function isTabbing(): boolean {
  return hasTabbed;
}

export function isField(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLElement && target.matches("input[type=text], textarea");
}

/** Takes the focus from the field that has it, which then hands its text over, and returns that field. */
export function commitTyping(): HTMLElement | undefined {
  const field = document.activeElement;
  if (!isField(field)) return undefined;
  field.blur();
  return field;
}

function controlsIn(scope: Element): HTMLElement[] {
  return [...scope.querySelectorAll<HTMLElement>("input, select, textarea, button")];
}

function nameOf(control: HTMLElement): string {
  // Up to the first comma, since what follows is the folder's subject, which may just have been renamed.
  const [label] = (control.ariaLabel ?? control.textContent ?? "").split(",");
  return `${control.getAttribute("type")} ${label}`;
}

/** The titles of the folders that hold it, from the innermost up to `scope`. */
function foldersOf(control: HTMLElement, scope: Element): string[] {
  const folder = control.parentElement?.closest<HTMLElement>(".lil-gui");
  return !folder || folder === scope
    ? []
    : [folder.firstElementChild?.textContent ?? "", ...foldersOf(folder, scope)];
}

/**
 * Call it before a folder is rebuilt, and what it returns afterwards. The focus goes to the control that is most like
 * the one that had it, or else to the nearest that can take it.
 */
export function rememberFocus(scope: HTMLElement): () => void {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLElement) || !scope.contains(focused)) return () => {};
  const root = scope.closest(".lil-root") ?? scope;
  const name = nameOf(focused);
  const folders = foldersOf(focused, scope);
  const place = controlsIn(root).indexOf(focused);
  const likeness = (control: HTMLElement): number =>
    scope.contains(control) && nameOf(control) === name
      ? 1 + foldersOf(control, scope).filter((title) => folders.includes(title)).length
      : 0;
  return () => {
    const ranked = controlsIn(root)
      .map((control, index) => ({ control, likeness: likeness(control), distance: Math.abs(index - place) }))
      .sort((one, other) => other.likeness - one.likeness || one.distance - other.distance);
    for (const { control } of ranked) {
      // One that is hidden does not take it.
      control.focus({ preventScroll: true });
      if (document.activeElement === control) return;
    }
  };
}

/** Small helpers for making elements. Text always goes in as text, never as markup. */
import { createElement, type IconNode, X } from "lucide";

type Child = Node | string | false | undefined;

/** A piece of the page, and what brings it up to date. */
export interface Part {
  element: HTMLElement;
  refresh(): void;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(label: string, onclick: () => void, more?: Partial<HTMLElement>): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...more }, label);
}

export function section(heading: string, content: HTMLElement): HTMLElement {
  return element("section", {}, element("h3", {}, heading), content);
}

export function drawIcon(icon: IconNode): SVGElement {
  return createElement(icon, { "aria-hidden": "true" });
}

export function iconButton(icon: IconNode, label: string, run: () => void, key?: string): HTMLButtonElement {
  const made = button("", run, { className: "icon" });
  setIcon(made, icon, label, key);
  return made;
}

/** Gives a button its icon, its name for screen readers, and its tooltip. */
export function setIcon(target: HTMLElement, icon: IconNode, label: string, shortcut?: string): void {
  if (target.ariaLabel === label) return;
  target.ariaLabel = label;
  target.dataset.tip = shortcut ? `${label} (${shortcut})` : label;
  target.replaceChildren(drawIcon(icon));
}

export function isTouchScreen(): boolean {
  return matchMedia("(pointer: coarse)").matches;
}

/** Listens on the window, ahead of any element that would stop the event. */
export function onCapture<Type extends keyof WindowEventMap>(
  types: Type[],
  listener: (event: WindowEventMap[Type]) => void,
): void {
  for (const type of types) addEventListener(type, listener, true);
}

/** Touches the page only if the text differs, since this is called many times a second. */
export function setText(target: Node, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Makes a test of whether a value differs, as JSON, from the one that it was last given. The first always does. */
export function changeDetector(): (value: unknown) => boolean {
  let last: string | undefined;
  return (value) => {
    const before = last;
    last = JSON.stringify(value);
    return last !== before;
  };
}

/** A number with about as many digits as a person wants to read. */
export function readable(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined) return "–";
  const isLarge = Math.abs(value) >= 10 ** digits;
  return value.toLocaleString(
    "en-US",
    isLarge ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

/** Opens a dialog with a heading. Its button and its backdrop close it, and it is then thrown away. */
export function showDialog(
  { className, label, heading = label }: { className?: string; label: string; heading?: string },
  ...content: HTMLElement[]
): HTMLDialogElement {
  const dialog = element("dialog", { className: `modal card ${className ?? ""}`, ariaLabel: label });
  const close = iconButton(X, "Close", () => dialog.close(), "Escape");
  dialog.append(element("div", {}, element("header", {}, element("h2", {}, heading), close), ...content));
  // Only the backdrop is the dialog itself.
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

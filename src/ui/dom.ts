/** Small helpers for making elements. Text always goes in as text, never as markup. */
import { createElement, type IconNode } from "lucide";

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

export function iconButton(
  icon: IconNode,
  label: string,
  shortcut: string | undefined,
  onclick: () => void,
): HTMLButtonElement {
  const made = element("button", { type: "button", className: "icon", onclick });
  dress(made, icon, label, shortcut);
  return made;
}

/** Gives a button its icon, its name for screen readers, and its tooltip. */
export function dress(target: HTMLElement, icon: IconNode, label: string, shortcut?: string): void {
  if (target.ariaLabel === label) return;
  target.ariaLabel = label;
  target.dataset.tip = shortcut ? `${label} (${shortcut})` : label;
  target.replaceChildren(createElement(icon, { "aria-hidden": "true" }));
}

/** Touches the page only if the text differs, since this is called many times a second. */
export function setText(target: Node, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** A number with about as many digits as a person wants to read. */
export function readable(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined) return "–";
  return value.toLocaleString(
    "en-US",
    Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

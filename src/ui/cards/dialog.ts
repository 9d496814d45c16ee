/** The frame that every dialog has: a heading, a button that closes it, and a backdrop that does too. */
import { X } from "lucide";
import { element, iconButton } from "../dom.ts";

export function fillDialog(dialog: HTMLDialogElement, heading: string, ...content: HTMLElement[]): void {
  const close = iconButton(X, "Close", "Escape", () => dialog.close());
  dialog.append(element("div", {}, element("header", {}, element("h2", {}, heading), close), ...content));
  // Only the backdrop is the dialog itself.
  dialog.onclick = ({ target }) => {
    if (target === dialog) dialog.close();
  };
}

/** Fills and opens a dialog that is thrown away when it closes. */
export function showDialog(dialog: HTMLDialogElement, heading: string, ...content: HTMLElement[]): void {
  fillDialog(dialog, heading, ...content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

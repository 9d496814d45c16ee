import { X } from "lucide";
import { element, iconButton } from "../dom.ts";

/** Opens a dialog with a heading. Its button and its backdrop close it, and it is then thrown away. */
export function showDialog(
  { className, label, heading = label }: { className?: string; label: string; heading?: string },
  ...content: HTMLElement[]
): HTMLDialogElement {
  const dialog = element("dialog", { className: `help card ${className ?? ""}`, ariaLabel: label });
  const close = iconButton(X, "Close", () => dialog.close(), "Escape");
  dialog.append(element("div", {}, element("header", {}, element("h2", {}, heading), close), ...content));
  // Only the backdrop is the dialog itself.
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

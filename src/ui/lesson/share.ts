/** The ways to hand a lesson out: a link, one file, and the code that puts either on another page. */

import { writeLink } from "../../scenes/share-link.ts";
import { button, element, section, showDialog } from "../dom.ts";
import { fileName } from "../files/download.ts";
import { exportPage } from "../files/export.ts";
import { linkTo } from "../files/transfer.ts";
import type { Page } from "../page.ts";

function embedCode(address: string, title: string): string {
  const escaped = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const style = "width: 100%; height: 760px; max-height: 95vh; border: 0";
  return `<iframe src="${escaped(address)}" title="${escaped(title)}" style="${style}" loading="lazy"></iframe>`;
}

function isLocal({ protocol, hostname }: Location): boolean {
  return protocol === "file:" || /^(.*\.)?localhost$|^127\.|^\[::1\]$/.test(hostname);
}

function copyable(label: string, value: string): HTMLElement {
  const field = element("textarea", { readOnly: true, rows: 2, ariaLabel: label, value });
  field.onfocus = () => field.select();
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(value);
      copy.textContent = "Copied";
    } catch {
      field.focus();
    }
  });
  return element("div", { className: "copyable", role: "group", ariaLabel: label }, field, copy);
}

export async function showHandOut(page: Page): Promise<void> {
  const { sandbox, scenes, rules } = page;
  const fragment = await writeLink(await sandbox.asBuilt(() => scenes.startScene().scene));
  const link = fragment && linkTo(fragment);
  const [title, file] = [sandbox.settings.name || "Lesson", fileName(sandbox, ".html")];
  const part = (heading: string, ...content: (HTMLElement | string)[]): HTMLElement =>
    section(
      heading,
      element(
        "div",
        {},
        ...content.map((each) => (typeof each === "string" ? element("p", {}, each) : each)),
      ),
    );
  const warning =
    "This link works only on this computer, where the page comes from. For a class, use the file.";
  const noCode = `A link holds no code, and this scene needs ${rules.needed?.name}. Use the file.`;
  const asFile = part(
    "One file",
    "It plays on any laptop, with no network.",
    button(`Download ${file}`, () => {
      void exportPage(page);
    }),
    "To put it on a page of your own, upload it beside that page and paste this. Phones can then open it too.",
    copyable("Embed code for the file", embedCode(encodeURIComponent(file), title)),
  );
  const asLink = link
    ? part(
        "A link",
        ...(isLocal(location) ? [element("p", { className: "warning" }, warning)] : []),
        ...(rules.needed ? [element("p", { className: "warning" }, noCode)] : []),
        copyable("Link to the lesson", link),
        "To put that on a page of your own, paste this.",
        copyable("Embed code for the link", embedCode(link, title)),
      )
    : part("A link", "This scene is too large for a link.");
  const parts = isLocal(location) ? [asFile, asLink] : [asLink, asFile];
  showDialog({ className: "hand-out", label: "Hand out the lesson" }, ...parts);
}

/** The search over commands and settings: a combobox with a list of hits. */

import "../styles/search.css";
import { element, showDialog } from "../dom.ts";
import type { Page } from "../page.ts";
import { type Entry, listEntries, type Sources } from "./entries.ts";
import { rank } from "./rank.ts";

const MAX_HITS = 50;
const LABEL = "Search commands and settings";

export function showSearch(page: Page, sources: Sources): void {
  const entries = listEntries(page, sources);
  const list = element("ul", { id: "search-hits", role: "listbox", ariaLabel: "Results" });
  const status = element("p", { role: "status" });
  const field = element("input", {
    type: "text",
    role: "combobox",
    ariaLabel: LABEL,
    ariaAutoComplete: "list",
    placeholder: "Try speed, trails, save or maze",
    autocomplete: "off",
    spellcheck: false,
    autofocus: true,
  });
  field.setAttribute("aria-controls", list.id);
  let hits: Entry[] = [];
  let active = 0;

  const choose = async (hit: Entry): Promise<void> => {
    // First, since closing hands the focus back to where it was.
    dialog.close();
    try {
      await hit.run();
    } catch (error) {
      page.sandbox.toasts.fail(error);
    }
  };
  const highlight = (index: number): void => {
    active = index;
    for (const [at, item] of [...list.children].entries()) item.ariaSelected = String(at === index);
    field.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
    list.children[index]?.scrollIntoView({ block: "nearest" });
  };
  const drawHit = (hit: Entry, index: number): HTMLElement =>
    element(
      "li",
      { id: `search-hit-${index}`, role: "option", onclick: () => choose(hit) },
      element("span", {}, hit.title),
      element("small", {}, hit.context),
      hit.shortcut ? element("kbd", {}, hit.shortcut) : undefined,
    );
  const search = (): void => {
    const found = rank(entries, field.value);
    hits = found.slice(0, MAX_HITS);
    list.replaceChildren(...hits.map(drawHit));
    list.hidden = hits.length === 0;
    field.ariaExpanded = String(!list.hidden);
    const more = found.length > hits.length ? ". Type more to narrow them" : "";
    status.textContent = list.hidden ? "Nothing is called that." : `${found.length} found${more}.`;
    highlight(0);
  };
  field.oninput = search;
  field.onkeydown = (event) => {
    if (hits.length === 0 || event.isComposing) return;
    if (event.key === "Enter") void choose(hits[active]);
    else if (event.key === "ArrowDown") highlight((active + 1) % hits.length);
    else if (event.key === "ArrowUp") highlight((active + hits.length - 1) % hits.length);
    else return;
    event.preventDefault();
  };
  const dialog = showDialog({ className: "search", label: "Search" }, field, list, status);
  search();
}

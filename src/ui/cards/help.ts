import { createElement } from "lucide";
import { element } from "../dom.ts";
import type { Command } from "../input/commands.ts";
import { TOOLS } from "../tools/index.ts";
import { fillDialog } from "./dialog.ts";

const BASICS = [
  "Each agent sees only its neighbors and follows a few rules. The panel changes the rules while they fly.",
  "Pick Select and move, then click an agent, to see what it sees and the force of each rule.",
  "Scroll or pinch to zoom. Pan with two fingers or the middle button. Drag the timeline to go back in time.",
];

/** A touch screen has no tooltips, so this is where its user learns the tools' icons. */
function iconsFor(key: string): SVGElement[] {
  return TOOLS.filter((tool) => tool.key === key).map(({ icon }) =>
    createElement(icon, { "aria-hidden": "true" }),
  );
}

export function fillHelp(dialog: HTMLDialogElement, groups: Record<string, Command[]>): void {
  const entry = ({ keys: [key], does }: Command): HTMLElement =>
    element("li", {}, ...iconsFor(key), does, element("kbd", {}, key.startsWith("Arrow") ? "Arrows" : key));
  const lists = Object.entries(groups).map(([title, commands]) =>
    element(
      "section",
      {},
      element("h3", {}, title),
      element("ul", {}, ...commands.filter(({ does }) => does !== "").map(entry)),
    ),
  );
  fillDialog(
    dialog,
    "How to use Parvi",
    ...BASICS.map((text) => element("p", {}, text)),
    element("div", { className: "keys" }, ...lists),
  );
  dialog.onkeydown = ({ key }) => {
    if (key === "?") dialog.close();
  };
}

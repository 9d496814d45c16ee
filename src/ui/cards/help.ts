import { drawIcon, element, section, showDialog } from "../dom.ts";
import type { Command } from "../input/keyboard.ts";
import { TOOLS } from "../tools/index.ts";

const BASICS = [
  "Each agent sees only its neighbors and follows a few rules. The panel changes the rules while they fly.",
  "Pick Select and move, then click an agent, to see what it sees and the force of each rule.",
  "Search (Ctrl+K) finds any tool, preset, command or setting. All settings, in the panel, lists them.",
  "Scroll or pinch to zoom. Pan with two fingers or the middle button. Drag the timeline to go back in time.",
];

function entry([keys, does]: Command): HTMLElement {
  const [key] = keys.split(" ");
  // A touch screen has no tooltips, so this is where its user learns the tools' icons.
  const icons = TOOLS.filter((tool) => tool.key === key).map(({ icon }) => drawIcon(icon));
  return element("li", {}, ...icons, does, element("kbd", {}, key.startsWith("Arrow") ? "Arrows" : key));
}

export function showHelp(groups: Record<string, Command[]>): void {
  const lists = Object.entries(groups).map(([title, commands]) =>
    section(title, element("ul", {}, ...commands.filter(([, does]) => does !== "").map(entry))),
  );
  const basics = BASICS.map((text) => element("p", {}, text));
  const keys = element("div", { className: "keys" }, ...lists);
  const dialog = showDialog({ label: "Help", heading: "How to use Parvi" }, ...basics, keys);
  dialog.addEventListener("keydown", ({ key }) => key === "?" && dialog.close());
}

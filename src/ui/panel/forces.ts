import type { GUI } from "lil-gui";
import { inWords } from "../../ecs/parameters.ts";
import { length } from "../../math/plane.ts";
import { changeDetector, element, readable, setText } from "../dom.ts";
import type { Stage } from "../stage/stage.ts";
import { Row } from "./controls.ts";

const COLUMNS = ["size", "x", "y"];

/** The inspected agent's arrows as numbers. */
export function addForceTable(folder: GUI, stage: Stage): void {
  const heads = ["force", ...COLUMNS].map((column) => element("th", { scope: "col" }, column));
  const body = element("tbody");
  const head = element("thead", {}, element("tr", {}, ...heads));
  const table = element("table", { className: "forces", ariaLabel: "Forces" }, head, body);
  const haveRowsChanged = changeDetector();
  // A behavior keeps its row while it has nothing to react to, or the controls below would jump about.
  const names = new Set<string>();
  new Row(folder, "table", [table], () => {
    const { forces = [], total } = stage.inspection ?? {};
    for (const { name } of forces) names.add(name);
    if (haveRowsChanged([...names])) {
      const row = (label: string): HTMLElement =>
        element("tr", {}, element("th", { scope: "row" }, label), ...COLUMNS.map(() => element("td")));
      body.replaceChildren(...[...[...names].map(inWords), "final force"].map(row));
    }
    const shown = [...[...names].map((name) => forces.find((force) => force.name === name)), total];
    for (const [index, force] of shown.entries()) {
      const values = force ? [length(force.x, force.y), force.x, force.y] : COLUMNS.map(() => undefined);
      for (const [column, value] of values.entries())
        setText(body.rows[index].cells[column + 1], readable(value && Math.abs(value) < 0.005 ? 0 : value));
    }
  }).updateDisplay();
}

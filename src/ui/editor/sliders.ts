import { GUI } from "lil-gui";
import { inWords } from "../../ecs/parameters.ts";
import { isEditable } from "../../simulation/plugin-origins.ts";
import { isBehavior, isSystem } from "../../systems/schedule.ts";
import { changeDetector, element, type Part } from "../dom.ts";
import { addSetting, Row, refreshPanel, styleAs } from "../panel/controls.ts";
import type { Sandbox } from "../state/sandbox.ts";

/** The controls for what the editor's code defines. Those of behaviors are for one species. */
export function createSliders(sandbox: Sandbox, species: () => string): Part {
  const container = element("div", { className: "sliders" });
  const gui = new GUI({ container, title: "Its controls" });
  const hasChanged = changeDetector();
  const fill = (): void => {
    for (const child of [...gui.children]) child.destroy();
    for (const definition of sandbox.world.registry.definitions.filter(isEditable)) {
      const { name } = definition;
      if (!isBehavior(definition) && !isSystem(definition)) continue;
      const keys = Object.keys(definition.parameters ?? {});
      const place = isBehavior(definition) ? ["species", species(), "behaviors", name] : ["systems", name];
      if (isBehavior(definition)) {
        styleAs("behavior", addSetting(gui, sandbox, [...place, "enabled"]));
        keys.unshift("weight");
      } else if (keys.length > 0) new Row(gui, "heading", [element("strong", {}, inWords(name))]);
      styleAs("detail", ...keys.map((key) => addSetting(gui, sandbox, [...place, key])));
    }
    container.hidden = gui.children.length === 0;
  };
  const refresh = (): void => {
    const systems = Object.keys(sandbox.settings.systems ?? {});
    if (hasChanged([sandbox.definitions, sandbox.loads, species(), systems])) fill();
    refreshPanel(gui);
  };
  return { element: container, refresh };
}

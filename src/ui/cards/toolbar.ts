/** The tool buttons, and the line under the stage that says what a click does and holds the tool's one option. */

import { GUI } from "lil-gui";
import { Search, Shapes } from "lucide";
import { countParameter, lengthParameter, positive } from "../../ecs/parameters.ts";
import { changeDetector, element, iconButton, isTouchScreen, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import { addSpeciesChoice, isEmpty } from "../panel/brush.ts";
import { addButtons, addControl, addProperty, addUpdater, refreshPanel } from "../panel/controls.ts";
import { speciesSignature } from "../panel/scene.ts";
import { addClipboardButtons } from "../panel/selection-buttons.ts";
import { AREA_KINDS, RECTANGLE_KINDS } from "../state/brush.ts";
import { chosenPoint, removePoint } from "../state/points.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { inUnits } from "../state/units.ts";
import { agentTool } from "../tools/agents.ts";
import { polygonTool, rectangleTool } from "../tools/areas.ts";
import { COMMON_TOOLS, TOOLS } from "../tools/index.ts";
import { lureTool } from "../tools/lure.ts";
import { emitterTool, obstacleTool, wallTool } from "../tools/scenery.ts";
import { selectTool } from "../tools/select.ts";
import type { Tool } from "../tools/tool.ts";

interface Toolbar {
  buttons: HTMLElement;
  status: HTMLElement;
  options: GUI;
  refresh(): void;
}

export function touchHint(hint: string): string {
  return hint.replace(/ (Right-click|Shift).*/, "").replaceAll("Click", "Tap");
}

export function createToolbar(page: Page, search: () => void): Toolbar {
  const { sandbox, pointer, scenes } = page;
  const toolButtons = TOOLS.map((tool) =>
    iconButton(tool.icon, tool.name, () => Object.assign(pointer, { tool }), tool.key),
  );
  /** Once the user has said, a new scene no longer decides. */
  let wantsAll: boolean | undefined;
  let isBuilding = false;
  scenes.onOpen.add(() => {
    isBuilding = isEmpty(sandbox);
  });
  const showsAll = (): boolean => wantsAll ?? isBuilding;
  const more = iconButton(Shapes, "More tools", () => {
    wantsAll = !showsAll();
  });
  const buttons = element("div", { className: "toolbar card", role: "toolbar", ariaLabel: "Tools" });
  buttons.append(...toolButtons, more, iconButton(Search, "Search", search, "Ctrl+K"));
  const words = element("span");
  const status = element("div", { className: "tool-status card" }, words);
  const options = new GUI({ container: status, title: "Tool options" });
  const hasChanged = changeDetector();

  const refresh = (): void => {
    const { tool, hint } = pointer;
    if (hasChanged([tool.key, hint, showsAll(), speciesSignature(page)])) {
      for (const [index, each] of TOOLS.entries()) {
        toolButtons[index].ariaPressed = String(each === tool);
        toolButtons[index].hidden = !showsAll() && each !== tool && !COMMON_TOOLS.includes(each);
      }
      more.ariaExpanded = String(showsAll());
      setText(words, isTouchScreen() ? touchHint(hint) : hint);
      sandbox.view.canvas.dataset.tool = tool.key;
      for (const child of [...options.children]) child.destroy();
      if (tool.hasHandles && chosenPoint(sandbox) !== undefined)
        addButtons(options, ["Remove point", () => removePoint(sandbox), "Delete"]);
      else addToolOptions(options, sandbox, tool);
      options.show(options.children.length > 0);
    }
    refreshPanel(options);
  };
  return { buttons, status, options, refresh };
}

export function addToolOptions(options: GUI, sandbox: Sandbox, tool: Tool): void {
  const { brush } = sandbox;
  if (tool === agentTool || tool === emitterTool) addSpeciesChoice(options, sandbox);
  else if (tool === selectTool) addClipboardButtons(options, sandbox);
  else if (tool === lureTool && !sandbox.settings.page.player)
    addProperty(options, brush, "lureScares", "lure", "What holding does.", { attract: false, scare: true });
  else if (tool === rectangleTool) {
    addProperty(
      options,
      brush,
      "areaKind",
      "makes",
      "What the shape becomes. A room has a door.",
      RECTANGLE_KINDS,
    );
    const count = addControl(options, {
      label: "how many",
      parameter: countParameter(100, 1000, "How many agents fill the rectangle."),
      get: () => brush.fillCount,
      set: async (fillCount) => Object.assign(brush, { fillCount }),
    });
    addUpdater(options, () => count.show(brush.areaKind === "agents"));
  } else if (tool === polygonTool) {
    if (!AREA_KINDS.some((kind) => kind === brush.areaKind)) brush.areaKind = "obstacle";
    addProperty(options, brush, "areaKind", "makes", "What the shape becomes.", AREA_KINDS);
  } else if (tool === obstacleTool || tool === wallTool) {
    if (tool === wallTool)
      addProperty(options, brush, "drawsDoors", "door", "Draw a door, which has a switch.");
    const help = "The radius of new obstacles. A wall's is a fifth of it.";
    addControl(options, {
      label: tool === wallTool ? "size" : "radius",
      parameter: inUnits(sandbox.settings, positive(lengthParameter(24, [1, 150], help))),
      get: () => brush.obstacleRadius,
      set: async (radius) => Object.assign(brush, { obstacleRadius: radius }),
    });
  }
}

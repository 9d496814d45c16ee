/** The tool buttons, and the line under the stage that says what a click does and holds the tool's one option. */

import { GUI } from "lil-gui";
import { lengthParameter, positive } from "../../ecs/parameters.ts";
import { changeDetector, element, iconButton, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import { addSpeciesChoice } from "../panel/brush.ts";
import { addControl, addProperty, refreshPanel } from "../panel/controls.ts";
import { addClipboardButtons } from "../panel/orders.ts";
import { speciesSignature } from "../panel/scene.ts";
import { AREA_KINDS } from "../state/brush.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { inUnits } from "../state/units.ts";
import { agentTool } from "../tools/agents.ts";
import { polygonTool, rectangleTool } from "../tools/areas.ts";
import { lureTool, selectTool } from "../tools/hands.ts";
import { TOOLS } from "../tools/index.ts";
import { emitterTool, obstacleTool, wallTool } from "../tools/scenery.ts";
import type { Tool } from "../tools/tool.ts";

export function createToolbar(page: Page): { buttons: HTMLElement; status: HTMLElement; refresh(): void } {
  const { sandbox, pointer } = page;
  const buttons = element("div", { className: "toolbar card", role: "toolbar", ariaLabel: "Tools" });
  for (const tool of TOOLS)
    buttons.append(iconButton(tool.icon, tool.name, () => Object.assign(pointer, { tool }), tool.key));
  const words = element("span");
  const status = element("div", { className: "tool-status card" }, words);
  const options = new GUI({ container: status, title: "Tool options" });
  const hasChanged = changeDetector();

  const refresh = (): void => {
    const { tool, hint } = pointer;
    if (hasChanged([hint, speciesSignature(page)])) {
      for (const [index, each] of [...buttons.children].entries())
        each.ariaPressed = String(TOOLS[index] === tool);
      const isTouch = matchMedia("(pointer: coarse)").matches;
      setText(words, isTouch ? hint.replace(/ (Right-click|Shift).*/, "").replaceAll("Click", "Tap") : hint);
      sandbox.view.canvas.dataset.tool = tool.key;
      for (const child of [...options.children]) child.destroy();
      addToolOption(options, sandbox, tool);
      options.show(options.children.length > 0);
    }
    refreshPanel(options);
  };
  return { buttons, status, refresh };
}

function addToolOption(options: GUI, sandbox: Sandbox, tool: Tool): void {
  const { brush } = sandbox;
  if (tool === agentTool || tool === emitterTool) addSpeciesChoice(options, sandbox);
  else if (tool === selectTool) addClipboardButtons(options, sandbox);
  else if (tool === lureTool && !sandbox.settings.page.player)
    addProperty(options, brush, "lureScares", "lure", "What holding does.", { attract: false, scare: true });
  else if (tool === rectangleTool || tool === polygonTool)
    addProperty(options, brush, "areaKind", "makes", "What the shape becomes.", AREA_KINDS);
  else if (tool === obstacleTool || tool === wallTool) {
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

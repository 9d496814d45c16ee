/** The tool buttons, and the line under the stage that says what a click does and holds the tool's one option. */

import { GUI } from "lil-gui";
import { element, iconButton, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import { addSpeciesChoice } from "../panel/brush.ts";
import { addControl, addProperty, refreshPanel } from "../panel/controls.ts";
import { addClipboardButtons } from "../panel/orders.ts";
import { speciesSignature } from "../panel/scene.ts";
import { agentTool } from "../tools/agents.ts";
import { emitterTool } from "../tools/emitters.ts";
import { lureTool, selectTool } from "../tools/hands.ts";
import { TOOLS } from "../tools/index.ts";
import { obstacleTool, wallTool } from "../tools/scenery.ts";

export class Toolbar {
  readonly buttons = element("div", { className: "toolbar card", role: "toolbar", ariaLabel: "Tools" });
  readonly status = element("div", { className: "tool-status card" });

  private readonly hint = element("span");
  private readonly options: GUI;
  private builtFor = "";

  constructor(private readonly page: Page) {
    this.buttons.append(
      ...TOOLS.map((tool) =>
        iconButton(tool.icon, tool.name, () => Object.assign(page.pointer, { tool }), tool.key),
      ),
    );
    this.status.append(this.hint);
    this.options = new GUI({ container: this.status, title: "Tool options" });
  }

  refresh(): void {
    const { tool, hint } = this.page.pointer;
    const signature = `${hint} ${speciesSignature(this.page)}`;
    if (signature !== this.builtFor) {
      this.builtFor = signature;
      for (const [index, each] of [...this.buttons.children].entries())
        each.ariaPressed = String(TOOLS[index] === tool);
      const isTouch = matchMedia("(pointer: coarse)").matches;
      setText(
        this.hint,
        isTouch ? hint.replace(/ (Right-click|Shift).*/, "").replaceAll("Click", "Tap") : hint,
      );
      this.page.sandbox.view.canvas.dataset.tool = tool.key;
      this.buildOptions();
    }
    refreshPanel(this.options);
  }

  private buildOptions(): void {
    const { options } = this;
    const { sandbox, pointer } = this.page;
    const { brush } = sandbox;
    for (const child of [...options.children]) child.destroy();
    if (pointer.tool === agentTool || pointer.tool === emitterTool) {
      addSpeciesChoice(options, sandbox);
    } else if (pointer.tool === obstacleTool || pointer.tool === wallTool) {
      addControl(options, {
        label: pointer.tool === wallTool ? "size" : "radius",
        parameter: {
          default: 24,
          positive: true,
          slider: [1, 150],
          help: "The radius of new obstacles. A wall's is a fifth of it.",
        },
        get: () => brush.obstacleRadius,
        set: async (radius) => Object.assign(brush, { obstacleRadius: radius }),
      });
    } else if (pointer.tool === selectTool) {
      addClipboardButtons(options, sandbox);
    } else if (pointer.tool === lureTool && !sandbox.settings.page.player) {
      addProperty(options, brush, "lureScares", "lure", "What holding does.", {
        attract: false,
        scare: true,
      });
    }
    options.show(options.children.length > 0);
  }
}

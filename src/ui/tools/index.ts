import type { TOOL_NAMES } from "../../settings/lesson.ts";
import { agentTool } from "./agents.ts";
import { polygonTool, rectangleTool } from "./areas.ts";
import { eraseTool } from "./erase.ts";
import { lureTool } from "./lure.ts";
import { panTool } from "./pan.ts";
import { emitterTool, obstacleTool, pathTool, targetTool, wallTool } from "./scenery.ts";
import { selectTool } from "./select.ts";
import type { Tool } from "./tool.ts";

/** By the names that a scene's `page.tool` gives them, in the toolbar's order. */
export const TOOLS_BY_NAME: Record<(typeof TOOL_NAMES)[number], Tool> = {
  agent: agentTool,
  select: selectTool,
  lure: lureTool,
  obstacle: obstacleTool,
  wall: wallTool,
  rectangle: rectangleTool,
  polygon: polygonTool,
  target: targetTool,
  path: pathTool,
  emitter: emitterTool,
  erase: eraseTool,
  pan: panTool,
};

/** The first is active at the start. */
export const TOOLS: readonly Tool[] = Object.values(TOOLS_BY_NAME);

/** The toolbar shows the others on request, or while one is in hand. */
export const COMMON_TOOLS: readonly Tool[] = [agentTool, selectTool, lureTool, obstacleTool, eraseTool];

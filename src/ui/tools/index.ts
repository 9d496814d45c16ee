import { agentTool } from "./agents.ts";
import { eraseTool, lureTool, panTool, selectTool } from "./hands.ts";
import { emitterTool, obstacleTool, pathTool, targetTool, wallTool } from "./scenery.ts";
import type { Tool } from "./tool.ts";

/** In the toolbar's order. The first is active at the start. */
export const TOOLS: readonly Tool[] = [
  agentTool,
  selectTool,
  obstacleTool,
  wallTool,
  targetTool,
  pathTool,
  emitterTool,
  eraseTool,
  lureTool,
  panTool,
];

import { agentTool } from "./agents.ts";
import { polygonTool, rectangleTool } from "./areas.ts";
import { eraseTool, lureTool, panTool, selectTool } from "./hands.ts";
import { emitterTool, obstacleTool, pathTool, targetTool, wallTool } from "./scenery.ts";
import type { Tool } from "./tool.ts";

const SCENERY_TOOLS = [obstacleTool, wallTool, rectangleTool, polygonTool, targetTool, pathTool, emitterTool];

/** In the toolbar's order. The first is active at the start. */
export const TOOLS: readonly Tool[] = [agentTool, selectTool, ...SCENERY_TOOLS, eraseTool, lureTool, panTool];

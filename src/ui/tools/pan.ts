import { Hand } from "lucide";
import type { Tool } from "./tool.ts";

export const panTool: Tool = {
  name: "Pan",
  key: "H",
  icon: Hand,
  hint: "Drag to pan. With any tool, scroll or pinch to zoom, and pan with two fingers or the middle button.",
  begin({ view: { camera }, selection }, { point }) {
    return {
      drag({ x, y }) {
        selection.isFollowed = false;
        camera.pan((x - point.x) * camera.zoom, (y - point.y) * camera.zoom);
      },
    };
  },
};

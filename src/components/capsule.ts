import { component } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { lengthParameter } from "../ecs/parameters.ts";
import { Position, type Positioned } from "./motion.ts";

const RADIUS_HELP = "A circle's radius, or half a wall's thickness, which is 4 by default.";
const end = { default: 0, slider: [0, 1], unit: "px", help: "A wall's far end." } as const;

export const Capsule = component({
  name: "Capsule",
  summary: "An obstacle's shape: a wall with round ends, or a circle if both ends are at its Position.",
  scenery: true,
  fields: {
    x: { ...end, key: "x2", spans: "width", label: "far end x" },
    y: { ...end, key: "y2", spans: "height", label: "far end y" },
    radius: lengthParameter(20, 200, RADIUS_HELP, "obstacle radius"),
  },
  complete: ({ x, y, x2, y2 = y, radius = x2 === undefined ? 20 : 4 }) => ({ x, y, x2: x2 ?? x, y2, radius }),
  check({ x2, y2 }) {
    if ((x2 === undefined) === (y2 === undefined)) return undefined;
    return { key: x2 === undefined ? "x2" : "y2", reason: "is missing: a wall needs both x2 and y2" };
  },
  abridge: ({ x, y, x2, y2, radius }) => (x2 === x && y2 === y ? { x, y, radius } : { x, y, x2, y2, radius }),
});

export const obstacles = {
  name: "obstacles",
  components: [Position, Capsule],
  limit: LIMITS.obstacles,
} as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    obstacles: Positioned & Serialized<typeof Capsule.declaration>;
  }
}

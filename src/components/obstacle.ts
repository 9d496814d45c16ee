import { component } from "../ecs/component.ts";
import type { Entry, Points, Serialized, Together } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { lengthParameter } from "../ecs/parameters.ts";
import { shortDecimal } from "../math/plane.ts";
import { Position, type Positioned } from "./motion.ts";
import { mapPoints, movedTo, Name, Polygon, type Rings } from "./polygon.ts";

const RADIUS_HELP =
  "A circle's radius, or half a wall's thickness, which is 4 by default. A polygon's rim, 0 by default.";
const end = { default: 0, slider: [0, 1], unit: "px", help: "A wall's far end." } as const;

export const Capsule = component({
  name: "Capsule",
  summary:
    "An obstacle's shape: a wall with round ends, or a circle if both ends are at its Position. A Polygon's first corner is there.",
  scenery: true,
  fields: {
    x: { ...end, key: "x2", spans: "width", label: "far end x" },
    y: { ...end, key: "y2", spans: "height", label: "far end y" },
    radius: lengthParameter(20, 200, RADIUS_HELP, "obstacle radius"),
  },

  complete(entry) {
    const [x, y] = (entry.points as Points | undefined)?.[0] ?? [entry.x, entry.y];
    const { x2 = x, y2 = y, radius = entry.points ? 0 : entry.x2 === undefined ? 20 : 4 } = entry;
    return { ...entry, x, y, x2, y2, radius };
  },
  check({ x, y, x2, y2, points }) {
    if (points)
      return (x2 ?? y2) === undefined
        ? undefined
        : { key: "points", reason: "is for a polygon, which has no x2 or y2" };
    if (x === undefined || y === undefined) return { key: x === undefined ? "x" : "y", reason: "is missing" };
    if ((x2 === undefined) === (y2 === undefined)) return undefined;
    return { key: x2 === undefined ? "x2" : "y2", reason: "is missing: a wall needs both x2 and y2" };
  },
  extend(changes, entry) {
    const isMoved = entry.points && !("points" in changes) && ("x" in changes || "y" in changes);
    return isMoved ? { ...atPosition({ ...entry, ...changes }), ...changes } : changes;
  },
  abridge(entry) {
    const { x2, y2, ...round } = entry;
    if (entry.points) return { ...round, ...atPosition(entry) };
    return x2 === entry.x && y2 === entry.y ? round : entry;
  },
});

function atPosition(entry: Entry): Rings {
  const moved = movedTo(entry as unknown as Rings, Number(entry.x), Number(entry.y));
  return mapPoints(moved, (x, y) => [shortDecimal(x), shortDecimal(y)]);
}

export const Door = component({
  name: "Door",
  summary: "An obstacle that opens and shuts. Routes are prepared for both.",
  scenery: true,
  optional: true,
  fields: {
    open: {
      default: false,
      help: "While it is open it stops nothing. Any obstacle that has this key is a door.",
    },
  },
});

export const obstacles = {
  name: "obstacles",
  components: [Position, Capsule, Polygon, Door, Name],
  optionalKeys: ["x", "y"],
  limit: LIMITS.obstacles,
} as const;

type Shaped = Together<
  Serialized<(typeof Capsule | typeof Polygon | typeof Door | typeof Name)["declaration"]>
>;

/** A save gives a polygon the `x` and `y` of its first corner. */
export type SavedObstacle = Positioned & Shaped;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    obstacles: SavedObstacle | (Partial<Positioned> & Shaped & Rings);
  }
}

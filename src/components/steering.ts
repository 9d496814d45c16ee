import { derived } from "../ecs/component.ts";

// 64 bits, because an unlimited force can be huge.

export const Steering = derived({
  name: "Steering",
  summary: "The sums of its weighted forces, with priority and without.",
  columns: ({ doubles }) => ({
    urgent: { x: doubles(), y: doubles() },
    ordinary: { x: doubles(), y: doubles() },
  }),
});

export const FinalForce = derived({
  name: "Force",
  summary: "What the limiter leaves of those.",
  columns: ({ doubles }) => ({ x: doubles(), y: doubles() }),
});

export const Intent = derived({
  name: "Intent",
  summary: "What it would do if nobody were in its way.",
  optional: true,
  columns: ({ doubles, floats, integers }) => ({
    /** The limited force of all its other behaviors. */
    forceX: doubles(),
    forceY: doubles(),
    /** The offset to its target, or Infinity if it follows none. */
    goalX: floats(),
    goalY: floats(),
    /** 1 if it can be counted on to do its half of the avoiding. */
    avoids: integers(),
  }),
});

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

export const UncorrectedForce = derived({
  name: "UncorrectedForce",
  summary: "Its Force before `headway` changes it.",
  optional: true,
  columns: ({ doubles }) => ({ x: doubles(), y: doubles() }),
});

/** An agent's part in settling who has right of way. */
export const Role = { none: 0, leads: 1, pushes: 2, yields: 3 } as const;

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
    /** How far it has to go: by its route if it navigates, and else straight. */
    wayLeft: floats(),
    /** The velocity that its route asks for, or 0 if it does not navigate or has arrived. */
    routeX: floats(),
    routeY: floats(),
    /** One of `Role`, and the velocity that is planned for one that has a role. */
    role: integers(),
    plannedX: floats(),
    plannedY: floats(),
    /** 1 if others keep it from getting on, and not merely in a queue. */
    isStalled: integers(),
    /** Its next heading if it goes past its target to let another by, and else 0. */
    overshootX: floats(),
    overshootY: floats(),
  }),
});

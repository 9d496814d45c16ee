import { component } from "../ecs/component.ts";
import type { Serialized, Together } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import { lengthParameter } from "../ecs/parameters.ts";
import { Position, type Positioned } from "./motion.ts";
import { Name } from "./polygon.ts";

export const Target = component({
  name: "Target",
  summary: "A place to go to.",
  scenery: true,
  fields: {},
});

export const ArrivalRadius = component({
  name: "ArrivalRadius",
  summary: "How near counts as there.",
  scenery: true,
  optional: true,
  fields: { within: lengthParameter(20, 200, "An agent this near, with nothing between, has arrived.") },
});

export const NextTarget = component({
  name: "NextTarget",
  summary: "Makes it a waypoint.",
  scenery: true,
  optional: true,
  fields: {
    id: { key: "next", refersTo: "targets", help: "An agent that arrives takes this target as its own." },
  },
});

export const FollowedAgent = component({
  name: "FollowedAgent",
  summary: "Makes it move.",
  scenery: true,
  optional: true,
  fields: {
    id: {
      key: "agent",
      refersTo: "agents",
      help: "It goes where this agent goes, and stays where that one ends.",
    },
  },
  complete: (entry) => ({ ...entry, x: entry.x ?? 0, y: entry.y ?? 0 }),
  check({ x, y, agent }) {
    if (agent !== undefined || (x !== undefined && y !== undefined)) return undefined;
    return { key: x === undefined ? "x" : "y", reason: "is missing" };
  },
});

export const targets = {
  name: "targets",
  components: [Position, Target, ArrivalRadius, NextTarget, FollowedAgent, Name],
  optionalKeys: ["x", "y"],
  limit: LIMITS.targets,
} as const;

type Options = Together<
  Serialized<(typeof ArrivalRadius | typeof NextTarget | typeof FollowedAgent | typeof Name)["declaration"]>
>;

export type SavedTarget = Positioned & Options;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    targets: SavedTarget | (Partial<Positioned> & Options & { agent: number });
  }
}

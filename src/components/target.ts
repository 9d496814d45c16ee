import { component } from "../ecs/component.ts";
import { LIMITS } from "../ecs/limits.ts";
import { Position, type Positioned } from "./motion.ts";

export const Target = component({
  name: "Target",
  summary: "A place to go to.",
  scenery: true,
  fields: {},
});

export const targets = { name: "targets", components: [Position, Target], limit: LIMITS.targets } as const;

declare module "../ecs/kinds.ts" {
  interface Kinds {
    targets: Positioned;
  }
}

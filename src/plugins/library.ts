/** The part of the public API that definitions are written with. */

import { COMPONENTS, type Stores } from "../components/index.ts";
import type { ComponentHandle } from "../ecs/component.ts";

export { defineBehavior } from "./behavior.ts";
export { defineComponent } from "./component.ts";
export { defineSystem } from "./system.ts";

type Floats<Names extends string> = Readonly<Record<Names, Float32Array>>;
/** Numbers that stand for names: `names[number]`. */
type Named<Columns> = Columns & { readonly names: readonly string[] };

function handle<Columns>(name: keyof Stores): ComponentHandle<Columns> {
  return COMPONENTS.find((each) => each.name === name)?.handle as ComponentHandle<Columns>;
}

export const Position = handle<Floats<"x" | "y">>("Position");
export const Velocity = handle<Floats<"x" | "y">>("Velocity");
/** In degrees: 0 is right and 90 is down. */
export const Heading = handle<Floats<"angle">>("Heading");
/** Where the last step began. */
export const Previous = handle<Readonly<Record<"x" | "y", ArrayLike<number>>>>("Previous");
export const Body = handle<Floats<"radius">>("Body");
export const Mass = handle<Floats<"value">>("Mass");
export const Limits = handle<Floats<"minSpeed" | "maxSpeed" | "maxForce">>("Limits");
export const TurnLimit = handle<Floats<"rate">>("TurnLimit");
export const Perception = handle<Floats<"radius" | "fov" | "nearest"> & { readonly occlusion: Int32Array }>(
  "Perception",
);
export const Solid = handle<Record<never, never>>("Solid");
/** Bit i of the three words, from the lowest of `low`, is the behavior `names[i]`. */
export const BehaviorMask =
  handle<Named<Readonly<Record<"low" | "middle" | "high", Int32Array>>>>("BehaviorMask");
export const Species = handle<Named<{ readonly index: ArrayLike<number> }>>("Species");
export const State = handle<Named<{ readonly name: ArrayLike<number> }>>("State");
/** On an agent for which `navigate` has no route. */
export const Unreachable = handle<Record<never, never>>("Unreachable");
/** An obstacle's far end and radius. */
export const Capsule = handle<Floats<"x" | "y" | "radius">>("Capsule");
/** On an obstacle that has `open`, which is 0 or 1. */
export const Door = handle<{ readonly open: Int32Array }>("Door");
export const Target = handle<Record<never, never>>("Target");
export const Emitter = handle<Readonly<Record<"radius" | "rate" | "limit", Float64Array>>>("Emitter");

/** `defineComponent`: users' own components, made as the built-in ones are. */

import { CUSTOM, components } from "../../components/index.ts";
import { Mass as MassComponent } from "../../components/mass.ts";
import { Perception as PerceptionComponent } from "../../components/perception.ts";
import { Position as PositionComponent } from "../../components/position.ts";
import { Velocity as VelocityComponent } from "../../components/velocity.ts";
import { type Component, component } from "../../ecs/component.ts";
import { inWords, type ParameterSet } from "../../ecs/parameters.ts";
import { fromSource, SceneError, show } from "../../scenes/error.ts";
import { checkName, checkParameters, enlist, takenNames } from "./names.ts";

declare const columns: unique symbol;

/** Stands for a component in a query, and in `world.store`. */
export interface ComponentHandle<Columns = unknown> {
  readonly name: string;
  readonly [columns]?: Columns;
}

/** A switch is 0 or 1, and a choice is its place among the options. */
export type ColumnsFor<Fields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends { slider: unknown } ? Float64Array : Int32Array;
};

export interface ComponentDefinition<Fields extends ParameterSet> {
  /** Letters and digits, as scene files will spell it. */
  name: string;
  /** What it stands for, in one line. */
  summary?: string;
  /** With none, it is a tag. */
  fields?: Fields;
}

const handled = new WeakMap<ComponentHandle, Component>();

function handleOf<Columns>(subject: Component, name = subject.name): ComponentHandle<Columns> {
  const handle = Object.freeze({ name });
  handled.set(handle, subject);
  return handle;
}

export function componentOf(handle: ComponentHandle): Component {
  const found = handled.get(handle);
  if (!found)
    throw new SceneError(
      `expected a component, such as Position or what defineComponent returns, not ${show(handle)}`,
    );
  return found;
}

type Floats<Names extends string> = Readonly<Record<Names, Float32Array>>;

export const PositionHandle = handleOf<Floats<"x" | "y">>(PositionComponent);
export const VelocityHandle = handleOf<Floats<"x" | "y">>(VelocityComponent);
export const MassHandle = handleOf<Floats<"value">>(MassComponent);
export const PerceptionHandle = handleOf<
  Floats<"radius" | "fov" | "nearest"> & { readonly occlusion: Int32Array }
>(PerceptionComponent);

/** Adds a component for every simulation in this program. Define it before loading a scene that names it. */
export function defineComponent<const Fields extends ParameterSet = Record<never, never>>(
  definition: ComponentDefinition<Fields>,
): ComponentHandle<ColumnsFor<Fields>> {
  const { name, summary = "", fields = {} as Fields } = definition;
  fromSource(`component ${show(name)}`, () => {
    checkName(name, takenNames.has(CUSTOM + name));
    checkParameters(fields, "fields", ["has"]);
  });
  // Only what a parameter can say, so that a stray key is not taken for an option of the built-in components.
  const specs = Object.entries(fields).map(([key, parameter]) => {
    const known = Object.entries(parameter).filter(([option]) => PARAMETER_KEYS.includes(option));
    return [key, { label: `${inWords(name)} ${inWords(key)}`, ...Object.fromEntries(known) }];
  });
  const made = component({
    name: CUSTOM + name,
    key: CUSTOM + name,
    summary,
    optional: true,
    trait: true,
    changing: true,
    precise: true,
    fields: Object.fromEntries(specs),
  });
  enlist(components, made);
  return handleOf(made, name);
}

const PARAMETER_KEYS = "default help label slider min max positive integer unit options".split(" ");

import { asStored, component, type Field } from "../ecs/component.ts";

const help = "By a trait's dotted key.";

export const OwnValues = component({
  name: "OwnValues",
  summary:
    "Values of its own that its traits do not show: those that equal its species', and limits that its state has replaced.",
  optional: true,
  fields: { values: { key: "own", holds: "values", help } },
});

export type Marks = Record<string, number | null>;

/** Whether this is one of the values that a species gives and an agent may have of its own. */
export function isTraitValue({ component, spec, name }: Field): boolean {
  return Boolean(component.declaration?.trait) && name !== "has" && "default" in spec;
}

/** A mark counts only while the agent has that very value. */
export function isMarked(marks: Marks | undefined, field: Field, value: number): boolean {
  const key = field.place.join(".");
  return marks?.[key] !== undefined && asStored(field, marks[key] ?? Infinity) === value;
}

/** The marks with one set, or with `undefined` cleared. Undefined if none is left. */
export function withMark(marks: Marks | undefined, { place }: Field, value?: number): Marks | undefined {
  const { [place.join(".")]: _, ...others } = marks ?? {};
  if (value !== undefined) others[place.join(".")] = value === Infinity ? null : value;
  return Object.keys(others).length > 0 ? others : undefined;
}

/** Turns a declaration into the component that storage, files, edits and the inspector all work from. */

import type { Arena, Column, ColumnType } from "./arena.ts";
import type { ColumnsOf, Declaration, FieldSpec } from "./declaration.ts";
import { SceneError, show } from "./errors.ts";
import type { Parameter } from "./parameters.ts";

/** One saved column. */
export interface Field {
  readonly component: Component;
  readonly name: string;
  readonly spec: FieldSpec;
  /** The keys that lead to it in an entity's entry in a file. */
  readonly place: readonly string[];
  /** Undefined for lists, which are kept in a plain array. */
  readonly Type: ColumnType<Column> | undefined;
}

declare const columns: unique symbol;

/** What a program knows a component by: in a system's query, in `store`, and in bitECS's own functions. */
export interface ComponentHandle<Columns = unknown> {
  readonly name: string;
  readonly [columns]?: Columns;
}

const byHandle = new WeakMap<ComponentHandle, Component>();

function withHandle<Made extends Component>(made: Omit<Made, "handle">): Made {
  const handle = Object.freeze({ name: made.name.slice(made.name.indexOf(".") + 1) });
  const whole = Object.assign(made, { handle }) as Made;
  byHandle.set(handle, whole);
  return whole;
}

export function componentOf(handle: ComponentHandle): Component {
  const found = byHandle.get(handle);
  if (found) return found;
  throw new SceneError(
    `expected a component, such as Position or what defineComponent returns, not ${show(handle)}`,
  );
}

export interface Component<Columns = object, Name extends string = string> {
  readonly name: Name;
  readonly summary: string;
  readonly handle: ComponentHandle<Columns>;
  readonly isScenery?: boolean;
  readonly isOptional: boolean;
  readonly isScratch?: boolean;
  /** Undefined for a component that each step works out afresh. */
  readonly declaration?: Declaration;
  readonly fields: readonly Field[];
  /** For an optional one, the column that is 1 where an entity has it. Unlike bitECS, any thread can read that. */
  readonly presence?: Field;
  /** All that is saved: `presence` and `fields`. */
  readonly columns: readonly Field[];
  layOut(arena: Arena, capacity: number): Columns;
}

type Saved<Declared extends Declaration> = Omit<
  Component<ColumnsOf<Declared>, Declared["name"]>,
  "declaration"
> & { readonly declaration: Declared; readonly field: Record<keyof Declared["fields"], Field> };

/** A component that is part of the state. */
export function component<const Declared extends Declaration>(declaration: Declared): Saved<Declared> {
  const { name, summary, scenery: isScenery, optional = false, precise, key } = declaration;
  const under = key?.split(".") ?? [];
  const made = { name, summary, isScenery, isOptional: optional, declaration } as Saved<Declared>;
  const fields = Object.entries(declaration.fields).map(([fieldName, spec]): Field => {
    const isFraction = "slider" in spec || "from" in spec;
    return {
      component: made,
      name: fieldName,
      spec,
      place: [...under, ...("from" in spec ? spec.from : (spec.key ?? fieldName)).split(".")],
      Type: "holds" in spec ? undefined : !isFraction ? Int32Array : precise ? Float64Array : Float32Array,
    };
  });
  const presence: Field | undefined = optional
    ? {
        component: made,
        name: "has",
        spec: { default: false, help: summary },
        place: key ? under : fields[0].place,
        Type: Int32Array,
      }
    : undefined;
  const columns = presence ? [presence, ...fields] : fields;
  return Object.assign(withHandle<Saved<Declared>>(made), {
    fields,
    presence,
    columns,
    field: Object.fromEntries(fields.map((field) => [field.name, field])),
    layOut: (arena: Arena, capacity: number) =>
      Object.fromEntries(
        columns.map((field) => [field.name, field.Type ? arena.take(field.Type, capacity) : []]),
      ),
  });
}

/** Each of these takes one column from the arena. */
interface Makers {
  floats(length?: number): Float32Array;
  doubles(length?: number): Float64Array;
  integers(length?: number): Int32Array;
  capacity: number;
}

/** A component of agents that a step works out afresh, so that it is never saved. */
export function derived<const Name extends string, Columns extends object>(declaration: {
  name: Name;
  summary: string;
  /** It has memory only while a system in the step writes it. */
  optional?: boolean;
  /** Each step fills it anew, so it is not copied when the world moves to other memory. */
  scratch?: boolean;
  columns(makers: Makers): Columns;
}): Component<Columns, Name> {
  const { name, summary, optional = false } = declaration;
  return withHandle<Component<Columns, Name>>({
    name,
    summary,
    isOptional: optional,
    isScratch: declaration.scratch,
    fields: [],
    columns: [],
    layOut: (arena, capacity) =>
      declaration.columns({
        floats: (length = capacity) => arena.take(Float32Array, length),
        doubles: (length = capacity) => arena.take(Float64Array, length),
        integers: (length = capacity) => arena.take(Int32Array, length),
        capacity,
      }),
  });
}

/** Whether an entity has an optional component, on any thread. */
export function has(store: { has: Int32Array }, entity: number): boolean {
  return entity < store.has.length && store.has[entity] !== 0;
}

/** Whether a field is a number, a choice or a switch, and so has a default and a control. */
export function isParameter(field: Field): field is Field & { spec: Parameter } {
  return "default" in field.spec;
}

/** What a column holds where nothing else is said. */
export function defaultOf({ spec, component: owner }: Field): number {
  if ("from" in spec)
    return spec.derive(defaultOf(owner.fields.find(({ name }) => name === spec.from) as Field));
  if ("implied" in spec) return NaN;
  if ("options" in spec) return spec.options.indexOf(spec.default);
  return "default" in spec ? Number(spec.default) : 0;
}

/** A value as the field's column rounds it. */
export function asStored({ Type }: Field, value: number): number {
  return Type === Float32Array ? Math.fround(value) : value;
}

/** What a component's declaration can say, and the types that follow from it. */

import type { ChoiceParameter, FlagParameter, NumberParameter, ValueOf } from "./parameters.ts";

interface NumberField extends NumberParameter {
  /** It may be Infinity, which a file spells as null. */
  readonly unlimited?: boolean;
  /** Its slider spans this. Moving an entity shifts the fields that span the width or the height. */
  readonly spans?: "width" | "height" | "speed";
  /** Until it is given a value its column holds NaN, and it reads as this, which follows from other columns. */
  implied?(stores: object, entity: number): number;
}

export type FieldSpec = {
  /** Its key in a file. Default: its name. */
  readonly key?: string;
  /** The inspector has no control for it. */
  readonly hidden?: boolean;
  /** A file must give it. */
  readonly required?: boolean;
  /** It counts only where the component's `kind` field has this value. */
  readonly onlyFor?: string;
} & (
  | NumberField
  | ChoiceParameter
  | FlagParameter
  /** The id of another entity. */
  | { readonly refersTo: "agents" | "targets" | "paths"; readonly help: string }
  /** The number of a species or a state, which a file spells as the name. */
  | { readonly nameOf: "species" | "states"; readonly help: string }
  /** 32 bits of a set of behaviors, which a file spells as one list of names. */
  | { readonly maskWord: number; readonly help: string }
  /** Text, or a list of any length, treated as immutable. */
  | { readonly holds: keyof Lists; readonly help: string }
  /** Worked out from another field whenever that is set, and never saved. */
  | { readonly from: string; derive(value: number): number }
);

/** An entity as a file spells it. */
export type Entry = Record<string, unknown>;

export interface Declaration {
  readonly name: string;
  readonly summary: string;
  /** Agents never have it. */
  readonly scenery?: boolean;
  /** Only some of them have it: those whose entry has its `key`, or else its first field. */
  readonly optional?: boolean;
  /** A species gives it to its agents, and a file lists only what an agent has of its own. */
  readonly trait?: boolean;
  /** Steps change it, and not only edits. */
  readonly changing?: boolean;
  /** Its numbers have 64 bits, not 32. */
  readonly precise?: boolean;
  /** A file has its fields in an object with this key. With no fields, it has true or false there. */
  readonly key?: string;
  readonly fields: Readonly<Record<string, FieldSpec>>;
  /** Fills in the defaults that depend on an entry's other values. */
  complete?(entry: Entry): Entry;
  /** Leaves out of a saved entry what `complete` would fill in. */
  abridge?(entry: Entry): Entry;
  /** Fills in the changes that follow from those that `update` is given for an entry. */
  extend?(changes: Entry, entry: Entry): Entry;
  /** What is wrong with an entry whose values are each right by themselves, if anything is. */
  check?(entry: Entry): { key: string; reason: string } | undefined;
}

export type Points = [x: number, y: number][];

interface Lists {
  text: string;
  points: Points;
  /** The corners of a closed outline. */
  ring: Points;
  rings: Points[];
  species: string[];
  names: string[];
  values: Record<string, number | null>;
}

type ListOf<Spec> = Spec extends { holds: keyof Lists } ? Lists[Spec["holds"]] : string[];

type ColumnOf<Spec, Declared> = Spec extends { holds: string }
  ? (ListOf<Spec> | undefined)[]
  : Spec extends { slider: unknown } | { from: string }
    ? Declared extends { precise: true }
      ? Float64Array
      : Float32Array
    : Int32Array;

/** A component's columns, indexed by entity. */
export type ColumnsOf<Declared extends Declaration> = {
  [Name in keyof Declared["fields"]]: ColumnOf<Declared["fields"][Name], Declared>;
} & (Declared extends { optional: true } ? { has: Int32Array } : unknown);

type FileValue<Spec> = Spec extends { holds: string } | { maskWord: number }
  ? ListOf<Spec>
  : Spec extends { nameOf: string }
    ? string
    : Spec extends { unlimited: true }
      ? number | null
      : ValueOf<Spec>;

/** The fields whose declarations match `Only`, under their keys in a file. */
export type Keyed<Fields, Only = unknown> = {
  -readonly [Name in keyof Fields as Fields[Name] extends { from: string }
    ? never
    : Fields[Name] extends Only
      ? Fields[Name] extends { key: infer Key extends string }
        ? Key
        : Name
      : never]: FileValue<Fields[Name]>;
};

type Given<Fields> = keyof Fields extends never
  ? boolean
  : Partial<Keyed<Fields>> & Keyed<Fields, { required: true }>;

type Placed<Declared, Value> = Declared extends { key: infer Key extends string }
  ? { [_ in Key]: Value }
  : Value;

type Nullable<Values> = { [Key in keyof Values]: Values[Key] | null };

/** What a component adds to an entity in a file. */
export type Serialized<Declared extends Declaration> = Declared extends { optional: true; trait: true }
  ? Partial<Nullable<Placed<Declared, Given<Declared["fields"]>>>>
  : Declared extends { optional: true } | { key: string }
    ? Partial<Placed<Declared, Given<Declared["fields"]>>>
    : Given<Declared["fields"]>;

/** The same with its defaults filled in. */
export type Filled<Declared extends Declaration> = Declared extends { optional: true }
  ? Serialized<Declared>
  : Placed<Declared, Keyed<Declared["fields"]>>;

/** One type with the members of every type in a union. */
export type Together<Union> = (Union extends unknown ? (part: Union) => void : never) extends (
  whole: infer Whole,
) => void
  ? Whole
  : never;

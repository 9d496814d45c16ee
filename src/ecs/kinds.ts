/** Kinds of entity. Each is named as a scene file names its list, and counts its own ids. */
import type { Component } from "./component.ts";

/** By name: one entity as a file has it. The file that declares a kind adds its line here. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Kinds {}
export type Kind = keyof Kinds;

/** Its lists in scenes and saves, its checks, ids, edits, undo and rewind all follow from this. */
export interface KindDeclaration {
  readonly name: Kind;
  /** What each of them has. Agents also have whatever is not marked as `scenery`. */
  readonly components: readonly Component[];
  /** Required keys that a component's `check` asks for instead, since only some need them. */
  readonly optionalKeys?: readonly string[];
  /** The most that a world may hold. */
  readonly limit: number;
  /** `set` reaches them by their place in the list, and checking a scene fills in their defaults. */
  readonly isSetting?: boolean;
}

/** In a column of ids or entities: there is none. */
export const NONE = -1;

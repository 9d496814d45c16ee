/** Edits that change many entities, each from its own present value. */

import { BehaviorMask, flagOf } from "../../components/behavior-mask.ts";
import { KINDS } from "../../components/index.ts";
import { OwnValues } from "../../components/own-values.ts";
import type { Column } from "../../ecs/arena.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Field } from "../../ecs/component.ts";
import { fieldsInUse } from "../../ecs/entities.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { findLiving, type Rows, readRows } from "../../ecs/rows.ts";
import { traits } from "../../scenes/schema.ts";
import { bitOf } from "../../world/behavior.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Transaction } from "./edits.ts";
import type { IdList } from "./entity-edits.ts";
import { agentsOfSpecies, set } from "./settings-edits.ts";
import { usualValues } from "./to-rows.ts";
import { byState, setValues } from "./traits.ts";

/** Where some entities are now, as the starting point for `place`. */
export function readPlaces(world: MainWorld, kind: Kind, entities: Int32Array): Rows {
  const isPlace = ({ spec }: Field): boolean =>
    ("spans" in spec && spec.spans !== "speed") ||
    ("holds" in spec && ["points", "ring", "rings"].includes(spec.holds));
  return readRows(world, kind, entities, fieldsInUse(world, kind).filter(isPlace));
}

/** Puts entities at their starting places, scaled about the origin and then shifted. */
export function place(transaction: Transaction, start: Rows, dx: number, dy: number, scale = 1): void {
  /** A point, or lists of them to any depth. */
  const shift = (list?: unknown[]): unknown =>
    typeof list?.[0] === "number"
      ? [list[0] * scale + dx, Number(list[1]) * scale + dy]
      : list?.map((each) => shift(each as unknown[]));
  const moved = ({ spec }: Field, column: Column): Column =>
    "spans" in spec
      ? column.map((value) => value * scale + (spec.spans === "width" ? dx : dy))
      : (shift(column as never) as Column);
  const columns = new Map([...start.columns].map(([field, column]) => [field, moved(field, column)]));
  transaction.apply({ type: "write", rows: { ...start, columns } });
}

/** Resizes the world and spreads its entities over it as they were. */
export function scaleWorld(transaction: Transaction, factor: number): void {
  const { world } = transaction;
  const starts = KINDS.map((kind) => readPlaces(world, kind, entitiesById(world, kind).entities));
  for (const side of ["width", "height"] as const)
    set(transaction, ["world", side], Math.round(world.settings.world[side] * factor));
  for (const start of starts) place(transaction, start, 0, 0, factor);
}

/** Switches one behavior for some agents, and leaves the rest of their masks alone. */
export function switchBehavior(transaction: Transaction, ids: IdList, name: string, isOn: boolean): void {
  const bit = bitOf(transaction.world.registry, name);
  const agents = findLiving(transaction.world, "agents", ids);
  transaction.rewrite("agents", agents, BehaviorMask.fields[bit >> 5], (word) =>
    isOn ? word | flagOf(bit) : word & ~flagOf(bit),
  );
}

/** Takes away the traits, masks and weights that a species' agents have of their own. */
export function resetToSpecies(transaction: Transaction, species: number): void {
  const { world } = transaction;
  const weights = world.registry.behaviors.map((behavior) => behavior.weights);
  const optionals = [OwnValues, ...traits(world.registry), ...weights];
  const absent = optionals.flatMap(({ presence }) => (presence ? [[presence, 0] as const] : []));
  for (const [state, group] of byState(world, agentsOfSpecies(world, species)))
    setValues(transaction, group, new Map([...absent, ...usualValues(world)(species, state)]));
}

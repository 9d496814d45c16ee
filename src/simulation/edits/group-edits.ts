/** Edits that change many entities, each from its own present value. */

import { BehaviorMask, flagOf } from "../../components/behavior-mask.ts";
import { KINDS } from "../../components/index.ts";
import { OwnValues } from "../../components/own-values.ts";
import { stateOf } from "../../components/state.ts";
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
import { agentsOfSpecies, set } from "./settings-edits.ts";
import { speciesValues } from "./to-rows.ts";
import { setValues } from "./update.ts";

/** Where some entities are now, as the starting point for `place`. */
export function readPlaces(world: MainWorld, kind: Kind, entities: Int32Array): Rows {
  const isPlace = ({ spec }: Field): boolean =>
    ("spans" in spec && spec.spans !== "speed") || ("holds" in spec && spec.holds === "points");
  return readRows(world, kind, entities, fieldsInUse(world, kind).filter(isPlace));
}

/** Puts entities at their starting places, scaled about the origin and then shifted. */
export function place(transaction: Transaction, start: Rows, dx: number, dy: number, scale = 1): void {
  const moved = ({ spec }: Field, column: Column): Column =>
    "spans" in spec
      ? column.map((value) => value * scale + (spec.spans === "width" ? dx : dy))
      : ((column as unknown as number[][][]).map((points) =>
          points.map(([x, y]) => [x * scale + dx, y * scale + dy]),
        ) as never);
  const columns = new Map([...start.columns].map(([field, column]) => [field, moved(field, column)]));
  transaction.apply({ type: "write", rows: { ...start, columns } });
}

/** Resizes the world and spreads its entities over it as they were. */
export function scaleWorld(transaction: Transaction, factor: number): void {
  const { world } = transaction;
  const starts = KINDS.map((kind) => readPlaces(world, kind, entitiesById(world, kind).entities));
  const { width, height } = world.settings.world;
  set(transaction, "world", {
    ...world.settings.world,
    width: Math.round(width * factor),
    height: Math.round(height * factor),
  });
  for (const start of starts) place(transaction, start, 0, 0, factor);
}

/** Switches one behavior for some agents, and leaves the rest of their masks alone. */
export function switchBehavior(
  transaction: Transaction,
  ids: ArrayLike<number>,
  name: string,
  isOn: boolean,
): void {
  const bit = bitOf(transaction.world.registry, name);
  const agents = findLiving(transaction.world, "agents", ids);
  transaction.rewrite("agents", agents, BehaviorMask.fields[bit >> 5], (word) =>
    isOn ? word | flagOf(bit) : word & ~flagOf(bit),
  );
}

/** Takes away the traits, masks and weights that a species' agents have of their own. */
export function resetToSpecies(transaction: Transaction, species: number): void {
  const { settings, registry } = transaction.world;
  const absent = [
    OwnValues,
    ...traits(registry),
    ...registry.behaviors.map(({ weights }) => weights),
  ].flatMap(({ presence }) => (presence ? [[presence, 0] as const] : []));
  const members = agentsOfSpecies(transaction.world, species);
  for (const state of new Set(Array.from(members, (agent) => stateOf(transaction.world, agent)))) {
    const group = members.filter((agent) => stateOf(transaction.world, agent) === state);
    setValues(
      transaction,
      group,
      new Map([...absent, ...speciesValues(transaction.world, settings.species[species], state)]),
    );
  }
}

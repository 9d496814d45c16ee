/** Moves a running world to other definitions. Its agents keep, by name, whatever both registries have. */

import { BehaviorMask, flagOf, hasBit, wordOf } from "../../components/behavior-mask.ts";
import { CUSTOM } from "../../components/index.ts";
import { agentsOf } from "../../ecs/by-id.ts";
import { type Component, defaultOf, type Field } from "../../ecs/component.ts";
import { isHeld, markEdited, setPresence } from "../../ecs/entities.ts";
import { columnIn, createRows, type Rows, readRows, writeRows } from "../../ecs/rows.ts";
import { keepStore, storeOf } from "../../ecs/storage.ts";
import { clamp } from "../../math/plane.ts";
import { shipped, withDefinitions } from "../../plugins/definitions.ts";
import { bitOf } from "../../world/behavior.ts";
import type { Definition, MainWorld, Registry } from "../../world/world.ts";
import { isEditable } from "../plugin-origins.ts";

/** `target`, with whatever else the program has defined since that was made. */
export function withLaterDefinitions(target: Registry, present: Registry): Registry {
  const isLater = (each: Definition): boolean =>
    !isEditable(each) && !shipped.has(each) && !target.definitions.includes(each);
  const later = present.definitions.filter(isLater);
  return later.length > 0 ? withDefinitions(target, later) : target;
}

export function haveSameEditables(first: Registry, second: Registry): boolean {
  const [one, other] = [first, second].map(({ definitions }) => definitions.filter(isEditable));
  return one.length === other.length && one.every((each, index) => each === other[index]);
}

/** Returns what the agents had that has no place any more. The rules must be refreshed afterward. */
export function switchRegistry(world: MainWorld, target: Registry): Rows | undefined {
  const before = world.registry;
  if (before === target || haveSameEditables(before, target)) return undefined;
  const after = withLaterDefinitions(target, before);
  const agents = agentsOf(world);
  const successorOf = ({ name }: Component): Component | undefined =>
    after.components.find((each) => each.name === name);
  // A behavior's weights are laid out alike whatever its code.
  const replaced = before.components.filter(
    (old) => !after.components.includes(old) && (old.name.startsWith(CUSTOM) || !successorOf(old)),
  );
  const held = replaced.filter((old) => isHeld(world, old)).flatMap(({ columns }) => columns);
  const had = readRows(world, "agents", agents, held);
  const lostFields = held.filter((old) => {
    const field = successorOf(old.component)?.columns.find((each) => isSameKind(old, each));
    const isHad = columnIn(had, old.component.presence as Field);
    return (
      !field ||
      columnIn(had, old).some(
        (value, row) => isHad[row] && convert(convert(value, old, field), field, old) !== value,
      )
    );
  });
  const bits = before.behaviors.map(({ name }) => bitOf(after, name));
  const losesBits = bits.some(
    (bit, old) => bit < 0 && agents.some((agent) => hasBit(world.BehaviorMask, agent, old)),
  );
  const lost = readRows(world, "agents", agents, [...lostFields, ...(losesBits ? BehaviorMask.fields : [])]);

  for (const { presence } of replaced)
    for (const agent of agents) setPresence(world, presence as Field, agent, false);
  markEdited(world, "agents");
  moveBits(world, agents, bits);
  world.registry = after;
  world.components = after.components;
  for (const { name } of replaced) world.stores.delete(name);
  world.open = new Set([...world.open].filter((name) => !replaced.some((old) => old.name === name)));
  for (const component of after.components) {
    storeOf(world, component);
    if (!before.components.includes(component) && world.pinned.has(component.name))
      keepStore(world, component, true);
  }
  const successors = replaced.flatMap(
    (old) => (held.includes(old.presence as Field) && successorOf(old)) || [],
  );
  writeRows(world, carryOver(had, successors), agents);
  return lost.columns.size > 0 ? lost : undefined;
}

/** `bits` has the new bit for each old one, or -1. */
function moveBits({ BehaviorMask: mask }: MainWorld, agents: Int32Array, bits: number[]): void {
  const moved = [...bits.keys()].filter((old) => bits[old] !== old);
  if (moved.length === 0) return;
  for (const agent of agents) {
    const set = moved.filter((old) => hasBit(mask, agent, old));
    for (const old of set) wordOf(mask, old)[agent] &= ~flagOf(old);
    for (const old of set) if (bits[old] >= 0) wordOf(mask, bits[old])[agent] |= flagOf(bits[old]);
  }
}

function optionsOf({ spec }: Field): readonly string[] | undefined {
  return "options" in spec ? spec.options : undefined;
}

function isSameKind(old: Field, field: Field): boolean {
  return (
    old.component.name === field.component.name &&
    old.name === field.name &&
    old.Type === field.Type &&
    !optionsOf(old) === !optionsOf(field)
  );
}

function carryOver(had: Rows, components: Component[]): Rows {
  const rows = createRows("agents", had.ids);
  for (const field of components.flatMap(({ columns }) => columns)) {
    const column = columnIn(rows, field);
    const old = [...had.columns.keys()].find((each) => isSameKind(each, field));
    if (old) column.set(columnIn(had, old).map((value) => convert(value, old, field)));
  }
  return rows;
}

function convert(value: number, old: Field, field: Field): number {
  const place = optionsOf(field)?.indexOf(optionsOf(old)?.[value] ?? "");
  if (place !== undefined) return place < 0 ? defaultOf(field) : place;
  if (!("slider" in field.spec)) return value;
  const { min = -Infinity, max = Infinity, integer, positive } = field.spec;
  const fitted = clamp(integer ? Math.round(value) : value, min, max);
  return positive && fitted <= 0 ? defaultOf(field) : fitted;
}

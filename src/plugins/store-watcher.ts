/** Lends a program the components' own arrays, and finds out afterwards what it has written to them. */

import { BehaviorMask } from "../components/behavior-mask.ts";
import { ALONG_VELOCITY, Heading } from "../components/heading.ts";
import { KINDS } from "../components/index.ts";
import { Limits } from "../components/limits.ts";
import { Velocity } from "../components/motion.ts";
import { SpeciesIndex } from "../components/species.ts";
import { State, stateNames } from "../components/state.ts";
import type { Column, ColumnType } from "../ecs/arena.ts";
import { agentsOf, entitiesById } from "../ecs/by-id.ts";
import { type Component, type ComponentHandle, componentOf, type Field } from "../ecs/component.ts";
import { savedOf } from "../ecs/entities.ts";
import { SceneError } from "../ecs/errors.ts";
import type { Kind } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import { matching } from "../ecs/query.ts";
import { columnIn, createRows, findLiving, idsOf, type Rows } from "../ecs/rows.ts";
import { bitsOf, columnOf, keepStore, storeFor } from "../ecs/storage.ts";
import { clamp } from "../math/plane.ts";
import { degreesOf } from "../math/trigonometry.ts";
import type { MainWorld, World } from "../world/world.ts";

/** The entities of one kind whose value for one field has changed. */
export interface Change {
  readonly field: Field;
  readonly kind: Kind;
  readonly entities: Int32Array;
  /** The array that the program wrote to. It is the field's own column, unless the field has implied values. */
  readonly lent: Column;
}

/** A value that no scene could hold. The message goes on from "gave". */
export class BadWrite extends Error {}

/** What `Heading.angle` must hold once this velocity is gone, since a heading that follows it would be lost with it. */
export function headingAtRest(angle: number, vx: number, vy: number): number {
  return Number.isNaN(angle) ? degreesOf(vx, vy) || ALONG_VELOCITY : angle;
}

/** A component's columns, with the names that its numbers stand for. */
export function namedStore<Columns>(world: World, handle: ComponentHandle<Columns>): Columns {
  const store = storeFor(world, handle);
  const component: Component = componentOf(handle);
  if (component === SpeciesIndex) return { ...store, names: namesOf(world.settings.species) };
  if (component === BehaviorMask) return { ...store, names: namesOf(world.registry.behaviors) };
  return component === State ? { ...store, names: world.stateNames } : store;
}

export class StoreWatcher {
  private readonly watched = new Map<Field, { lent: Column; seen: Column }>();

  lend<Columns>(world: MainWorld<never>, handle: ComponentHandle<Columns>): Columns {
    const { name } = componentOf(handle);
    const component = world.components.find((each) => each.name === name) ?? componentOf(handle);
    world.pinned.add(name);
    keepStore(world, component, true);
    world.stateNames = stateNames();
    let store = namedStore(world, handle);
    for (const field of component.fields) {
      if (!this.watched.has(field)) this.remember(world, [field]);
      if ("implied" in field.spec) store = { ...store, [field.name]: this.watched.get(field)?.lent };
    }
    return store;
  }

  /** Takes what the columns now hold as unchanged. */
  remember(world: MainWorld<never>, fields: Iterable<Field> = this.watched.keys()): void {
    for (const field of fields) {
      const { spec } = field;
      const live = columnOf(world, field);
      const old = this.watched.get(field);
      const isSized = old?.seen.length === live.length;
      const lent = "implied" in spec ? (isSized ? old.lent : live.slice()) : live;
      if ("implied" in spec)
        for (const agent of agentsOf(world))
          lent[agent] = Number.isNaN(live[agent]) ? (spec.implied?.(world, agent) as number) : live[agent];
      const seen = isSized ? old.seen : new (field.Type as ColumnType<Column>)(live.length);
      seen.set(lent.subarray(0, world.highestEntity + 1));
      this.watched.set(field, { lent, seen });
    }
  }

  /** The same for just some rows. False if that will not do, since a column has been replaced. */
  rememberRows(world: MainWorld<never>, { kind, ids }: Rows): boolean {
    const entities = findLiving(world, kind, ids);
    for (const [field, { lent, seen }] of this.watched) {
      const { spec } = field;
      const live = columnOf(world, field);
      if ("implied" in spec ? lent.length !== live.length : lent !== live) return false;
      for (const entity of entities) {
        if ("implied" in spec)
          lent[entity] = Number.isNaN(live[entity])
            ? (spec.implied?.(world, entity) as number)
            : live[entity];
        seen[entity] = lent[entity];
      }
    }
    return true;
  }

  /** For a value that Parvi has written for the program. */
  accept(field: Field, entity: number): void {
    const watch = this.watched.get(field);
    if (watch) watch.seen[entity] = watch.lent[entity];
  }

  /** Puts the columns back as they were, and returns what had been written. A bad value is refused with a `SceneError`. */
  takeBack(world: MainWorld<never>): Rows[] {
    let written: Rows[] | undefined;
    try {
      written = this.changes(world).map((change) => rowsOfChange(world, change));
      return written;
    } catch (error) {
      throw error instanceof BadWrite ? new SceneError(`a write to a store gave ${error.message}`) : error;
    } finally {
      if (written?.length !== 0)
        for (const { lent, seen } of this.watched.values())
          lent.set(seen.subarray(0, world.highestEntity + 1));
    }
  }

  /** Throws a `BadWrite` for a value that could not be loaded again. An optional component's are held within bounds. */
  changes(world: MainWorld<never>): Change[] {
    const changes: Change[] = [];
    for (const [field, { lent, seen }] of this.watched) {
      const words = ((world.highestEntity + 1) * lent.BYTES_PER_ELEMENT) / 4;
      if ("from" in field.spec || areEqual(bitsOf(lent), bitsOf(seen), words)) continue;
      for (const kind of KINDS.filter((each) => savedOf(world, each).includes(field.component))) {
        const holders = matching(world, [field.component], entitiesById(world, kind).entities);
        const entities = holders.filter((entity) => lent[entity] !== seen[entity]);
        if (entities.length > 0) changes.push({ field, kind, entities, lent });
      }
    }
    for (const change of changes) check(world, change);
    // First, so that a heading that the program has written prevails.
    return [...this.headingsAtRest(world, changes), ...changes];
  }

  private headingsAtRest(world: MainWorld<never>, changes: Change[]): Change[] {
    const [x, y] = Velocity.fields.map((field) => this.watched.get(field)?.seen as Column);
    const { Velocity: now, Heading: headings } = world;
    const stopped = changes.flatMap(({ field, entities }) =>
      field.component === Velocity
        ? [...entities.filter((agent) => now.x[agent] === 0 && now.y[agent] === 0)]
        : [],
    );
    if (stopped.length === 0) return [];
    const entities = Int32Array.from(new Set(stopped));
    const lent = headings.angle.slice();
    for (const agent of entities) lent[agent] = headingAtRest(lent[agent], x[agent], y[agent]);
    return [{ field: Heading.field.angle, kind: "agents", entities, lent }];
  }
}

function areEqual(first: Int32Array, second: Int32Array, count: number): boolean {
  for (let index = 0; index < count; index++) if (first[index] !== second[index]) return false;
  return true;
}

/** The least and the greatest value that a program may write. */
function boundsOf({ registry }: World, { spec }: Field): [least: number, most: number] | undefined {
  if ("maskWord" in spec) {
    const bits = registry.behaviors.length - 32 * spec.maskWord;
    return bits >= 32 ? [-Infinity, Infinity] : [0, 2 ** Math.max(bits, 0) - 1];
  }
  if (!("default" in spec)) return undefined;
  if (!("slider" in spec)) return [0, "options" in spec ? spec.options.length - 1 : 1];
  const { min = -LIMITS.magnitude, max = LIMITS.magnitude } = spec;
  return [spec.positive ? 1 / LIMITS.magnitude : min, max];
}

function check(world: MainWorld<never>, { field, kind, entities, lent }: Change): void {
  const { spec, component } = field;
  const bounds = boundsOf(world, field);
  const [least, most] = bounds ?? [NaN, NaN];
  const isWhole = "integer" in spec && spec.integer;
  const refuse = (entity: number, fault: string): never => {
    const what = `${component.handle.name}.${field.name} ${lent[entity]}`;
    throw new BadWrite(`${kind.slice(0, -1)} ${world.Id.value[entity]} the ${what}, which ${fault}.`);
  };
  for (let index = 0; index < entities.length; index++) {
    const entity = entities[index];
    const value = lent[entity];
    const isInRange = (value >= least && value <= most) || (value === Infinity && "unlimited" in spec);
    if (!bounds) refuse(entity, "cannot be set through a store");
    if (!isInRange && !Number.isFinite(value)) refuse(entity, "is not finite");
    if (!isInRange && !component.presence) refuse(entity, "is out of range");
    if (!isInRange || isWhole) lent[entity] = clamp(isWhole ? Math.round(value) : value, least, most);
    if (component === Limits && world.Limits.minSpeed[entity] > world.Limits.maxSpeed[entity])
      refuse(entity, "leaves its minSpeed above its maxSpeed");
  }
}

/** A change as rows to write, with whatever is worked out from that field. */
export function rowsOfChange(world: MainWorld<never>, { field, kind, entities, lent }: Change): Rows {
  const rows = createRows(kind, idsOf(world, entities));
  const values = columnIn(rows, field);
  const { spec } = field;
  // A file cannot tell an implied value from the marker for it.
  entities.forEach((entity, row) => {
    values[row] = "implied" in spec && lent[entity] === spec.implied?.(world, entity) ? NaN : lent[entity];
  });
  for (const other of field.component.fields)
    if ("from" in other.spec && other.spec.from === field.name)
      columnIn(rows, other).set(values.map(other.spec.derive));
  return rows;
}

/** A world's whole state at one step, and how to put it back. */

import { KINDS } from "../../components/index.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { addEntities, countOf, fieldsInUse, removeEntities } from "../../ecs/entities.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { bytesOfColumn, columnIn, findEntities, type Rows, readColumn } from "../../ecs/rows.ts";
import type { MainWorld, Registry } from "../../world/world.ts";
import { refreshRules } from "../derived/rules.ts";
import { putRows } from "../edits/edits.ts";
import { switchRegistry } from "../edits/switch-registry.ts";
import { finish, type Work } from "../stepping/work.ts";

type Scalars = Pick<MainWorld, "step" | "time" | "settings" | "lure" | "totals" | "emitterProgress">;

export interface Keyframe {
  readonly scalars: Scalars;
  readonly registry: Registry;
  readonly kinds: Record<Kind, { rows: Rows; nextId: number; revision: number }>;
}

/** What the first keyframe of this world takes up. Later ones share what has not changed. */
export function fullKeyframeBytes(world: MainWorld): number {
  const words = KINDS.map((kind) => (fieldsInUse(world, kind).length + 1) * countOf(world, kind));
  return 4 * words.reduce((total, count) => total + count);
}

export function takeKeyframe(world: MainWorld): Keyframe {
  return finish(copyKeyframe(world));
}

/** A column at a time. It shares with the previous keyframe whatever cannot have changed since. */
export function* copyKeyframe(world: MainWorld, previous?: Keyframe): Work<Keyframe> {
  const { step, time, settings, lure, totals, emitterProgress } = world;
  const kinds = {} as Keyframe["kinds"];
  for (const kind of KINDS) {
    const { nextId, revision } = world.populations[kind];
    const { entities, ids } = entitiesById(world, kind);
    const old = previous?.kinds[kind].revision === revision ? previous.kinds[kind].rows : undefined;
    const rows = { kind, ids: old?.ids ?? ids.slice(), columns: new Map(old?.columns) };
    for (const field of fieldsInUse(world, kind)) {
      if (old && !(kind === "agents" && field.component.declaration?.changing)) continue;
      rows.columns.set(field, readColumn(world, field, entities));
      yield;
    }
    kinds[kind] = { rows, nextId, revision };
  }
  return {
    scalars: { step, time, settings, lure, totals, emitterProgress },
    registry: world.registry,
    kinds,
  };
}

export function restoreKeyframe(world: MainWorld, { scalars, registry, kinds }: Keyframe): void {
  switchRegistry(world, registry);
  refreshRules(Object.assign(world, scalars));
  for (const kind of KINDS) {
    // Entities that exist both then and now are kept, since making one is the slow part.
    const { rows, nextId } = kinds[kind];
    const then = { count: rows.ids.length, ids: rows.ids, entities: rows.ids };
    const later = entitiesById(world, kind).entities.filter(
      (entity) => findEntity(then, world.Id.value[entity]) === NONE,
    );
    removeEntities(world, kind, later);
    const found = findEntities(world, kind, rows.ids);
    const gone = rows.ids.filter((_, row) => found[row] === NONE);
    if (gone.length > 0) addEntities(world, kind, gone);
    // A component that nobody had then is not in the rows, and has to be taken away.
    const whole = { ...rows, columns: new Map(rows.columns) };
    for (const { component } of fieldsInUse(world, kind))
      if (component.presence) columnIn(whole, component.presence);
    putRows(world, whole, entitiesById(world, kind).entities);
    world.populations[kind].nextId = nextId;
  }
}

/** The memory that some keyframes take up together. */
export function bytesOfKeyframes(keyframes: readonly Keyframe[]): number {
  const all = keyframes.flatMap(({ kinds }) => Object.values(kinds));
  const arrays = new Set(all.flatMap(({ rows }) => [rows.ids, ...rows.columns.values()]));
  return [...arrays].reduce((total, column) => total + bytesOfColumn(column), 0);
}

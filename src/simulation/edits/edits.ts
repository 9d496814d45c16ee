/** Every change that is not a step is made of these few edits. They are immutable values, so they can be replayed. */

import { Heading } from "../../components/heading.ts";
import { KINDS } from "../../components/index.ts";
import { Position, Velocity } from "../../components/motion.ts";
import { FollowedAgent } from "../../components/target.ts";
import { agentsOf } from "../../ecs/by-id.ts";
import type { Field } from "../../ecs/component.ts";
import { addEntities, isHeld, removeEntities } from "../../ecs/entities.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import {
  bytesOfColumn,
  columnIn,
  findEntities,
  findLiving,
  type Rows,
  readRows,
  writeRows,
} from "../../ecs/rows.ts";
import { wrapped } from "../../math/plane.ts";
import type { Settings } from "../../settings/settings.ts";
import { findStrayTargets } from "../../systems/moving-targets.ts";
import type { Lure, MainWorld, Registry } from "../../world/world.ts";
import { refreshRules } from "../derived/rules.ts";
import type { Rename } from "./rename-in-page.ts";

export type Edit =
  | { readonly type: "insert"; readonly rows: Rows }
  | { readonly type: "remove"; readonly kind: Kind; readonly ids: Int32Array }
  | { readonly type: "write"; readonly rows: Rows }
  | {
      readonly type: "settings";
      readonly settings: Settings;
      /** What the start, and for a species its totals, must follow. */
      readonly renamed?: Rename;
      readonly redefinition?: Redefinition;
    }
  | { readonly type: "lure"; readonly lure: Lure | null };

/** For settings whose definitions change too. */
interface Redefinition {
  readonly registry: Registry;
  /** What the agents had under that registry. */
  readonly restored?: Rows;
  /** Carried by the edit, so that a program that never redefines anything does not load it. */
  readonly switchRegistry: (world: MainWorld, registry: Registry) => Rows | undefined;
}

/** The entities that an edit is about, if it is about any. */
export function subjectOf(edit: Edit): Pick<Rows, "kind" | "ids"> | undefined {
  return "rows" in edit ? edit.rows : "ids" in edit ? edit : undefined;
}

/** Applies an edit, passing over entities that are gone, and returns the edit that undoes it. */
export function applyEdit(world: MainWorld, edit: Edit): Edit {
  const { settings, lure, registry } = world;
  switch (edit.type) {
    case "insert": {
      const { kind, ids } = edit.rows;
      putRows(world, edit.rows, addEntities(world, kind, ids));
      return { type: "remove", kind, ids };
    }
    case "remove": {
      const entities = findLiving(world, edit.kind, edit.ids);
      const rows = readRows(world, edit.kind, entities);
      removeEntities(world, edit.kind, entities);
      return { type: "insert", rows };
    }
    case "write": {
      const { kind, ids, columns } = edit.rows;
      const living = findLiving(world, kind, ids);
      const rows = readRows(world, kind, living, [...columns.keys()]);
      putRows(world, edit.rows, living.length === ids.length ? living : findEntities(world, kind, ids));
      return { type: "write", rows };
    }
    case "settings": {
      const { redefinition } = edit;
      const lost = redefinition?.switchRegistry(world, redefinition.registry);
      refreshRules(Object.assign(world, { settings: edit.settings }));
      if (redefinition) {
        const { restored } = redefinition;
        if (restored) writeRows(world, restored, findEntities(world, "agents", restored.ids));
        return { type: "settings", settings, redefinition: { ...redefinition, registry, restored: lost } };
      }
      if (!edit.renamed) return { type: "settings", settings };
      const { kind, from, to } = edit.renamed;
      if (kind === "species") {
        const others = [...world.totals].filter(([name]) => name !== to);
        world.totals = new Map(others.map(([name, count]) => [name === from ? to : name, count]));
      }
      return { type: "settings", settings, renamed: { ...edit.renamed, from: to, to: from } };
    }
    case "lure":
      world.lure = edit.lure;
      return { type: "lure", lure };
  }
}

const MOTION = [...Position.fields, ...Velocity.fields, Heading.field.angle];

export function putRows(world: MainWorld, rows: Rows, entities: Int32Array): void {
  writeRows(world, rows, entities);
  // An entity that was put somewhere did not travel there, nor turn.
  const { x, y, vx, vy, heading } = world.Previous;
  const columns = [x, y, vx, vy, heading];
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index];
    const values = rows.columns.get(MOTION[index]);
    if (values)
      for (let row = 0; row < entities.length; row++)
        if (entities[row] !== NONE) column[entities[row]] = values[row];
  }
}

/** About how much memory a list of edits holds on to. */
export function bytesOfEdits(edits: readonly Edit[]): number {
  const bytes = (edit: Edit): number => {
    const rows = "rows" in edit ? edit.rows : "settings" in edit ? edit.redefinition?.restored : undefined;
    const subject = rows ?? subjectOf(edit);
    const columns = [...(rows?.columns.values() ?? [])];
    if (subject)
      return columns.reduce((total, column) => total + 200 + bytesOfColumn(column), subject.ids.byteLength);
    return "settings" in edit ? 2000 * edit.settings.species.length : 0;
  };
  return edits.reduce((total, edit) => total + 200 + bytes(edit), 0);
}

function mayMove(edit: Edit): boolean {
  if (edit.type !== "write") return edit.type !== "lure" && edit.type !== "remove";
  return edit.rows.columns.has(Position.field.x) || edit.rows.columns.has(Position.field.y);
}

/** Edits made one after another, which stand or fall together. */
export class Transaction {
  readonly edits: Edit[] = [];
  /** In the order in which to apply them. */
  readonly inverses: Edit[] = [];

  constructor(readonly world: MainWorld) {}

  apply(edit: Edit): void {
    if (subjectOf(edit)?.ids.length === 0) return;
    this.inverses.unshift(applyEdit(this.world, edit));
    this.edits.push(edit);
  }

  /** Gives some entities new values for one field, each from its present one. */
  rewrite(kind: Kind, entities: Int32Array, field: Field, change: (value: number) => number): void {
    const rows = readRows(this.world, kind, entities, [field]);
    const values = columnIn(rows, field);
    values.set(values.map(change));
    this.apply({ type: "write", rows });
  }

  /** The last thing to do. */
  settle(): void {
    if (!this.edits.some(mayMove)) return;
    this.bringInside();
    if (isHeld(this.world, FollowedAgent)) this.apply({ type: "write", rows: findStrayTargets(this.world) });
  }

  /** The neighbor query counts on every agent in a wrapping world being inside it. */
  private bringInside(): void {
    const { world } = this;
    if (world.rules.periodX === Infinity) return;
    const agents = agentsOf(world);
    for (const axis of ["x", "y"] as const) {
      const period = axis === "x" ? world.rules.periodX : world.rules.periodY;
      const places = world.Position[axis];
      const strays: number[] = [];
      for (let index = 0; index < agents.length; index++) {
        if (places[agents[index]] < 0 || places[agents[index]] >= period) strays.push(agents[index]);
      }
      this.rewrite("agents", Int32Array.from(strays), Position.field[axis], (value) =>
        wrapped(value, period),
      );
    }
  }
}

/** Some edits, yet to be made. */
export type Editor<Result = unknown> = (transaction: Transaction) => Result;

/** Runs `change`. If it throws, the world is left as it was. */
export function transact<Result>(world: MainWorld, change: Editor<Result>): [Transaction, Result] {
  const transaction = new Transaction(world);
  const nextIds = KINDS.map((kind) => world.populations[kind].nextId);
  try {
    const result = change(transaction);
    transaction.settle();
    return [transaction, result];
  } catch (error) {
    for (const inverse of transaction.inverses) applyEdit(world, inverse);
    for (const [index, kind] of KINDS.entries()) world.populations[kind].nextId = nextIds[index];
    throw error;
  }
}

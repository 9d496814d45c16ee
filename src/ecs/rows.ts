/**
 * Entities' state copied out of a world, column by column. Loading, saving, undo and rewinding
 * are all made of these.
 */
import type { Column } from "./arena.ts";
import { entitiesById, findEntity } from "./by-id.ts";
import { type Component, defaultOf, type Field } from "./component.ts";
import { type Entities, fieldsInUse, markEdited, setPresence } from "./entities.ts";
import { type Kind, NONE } from "./kinds.ts";
import { bitsOf, columnOf, isOpen } from "./storage.ts";

export interface Rows {
  readonly kind: Kind;
  readonly ids: Int32Array;
  /** An optional component's presence comes before its fields. */
  readonly columns: Map<Field, Column>;
}

/** For so few, making views of the bits takes longer than copying. */
const FEW_ROWS = 16;

export function createRows(kind: Kind, ids: Int32Array): Rows {
  return { kind, ids, columns: new Map() };
}

/** The rows' column for a field. One that they lack is added, holding the default. */
export function columnIn({ ids, columns }: Rows, field: Field): Column {
  const column = columns.get(field) ?? blankColumn(field, ids.length);
  columns.set(field, column);
  return column;
}

function blankColumn(field: Field, length: number): Column {
  return field.Type ? new field.Type(length).fill(defaultOf(field)) : (Array(length) as never);
}

export function idsOf({ Id }: Entities, entities: Int32Array): Int32Array {
  const ids = new Int32Array(entities.length);
  gather(Id.value, entities, ids);
  return ids;
}

export function readRows(
  world: Entities,
  kind: Kind,
  entities: Int32Array,
  fields: readonly Field[] = fieldsInUse(world, kind),
): Rows {
  const rows = createRows(kind, idsOf(world, entities));
  for (const field of fields) rows.columns.set(field, readColumn(world, field, entities));
  return rows;
}

export function readColumn(world: Entities, field: Field, entities: Int32Array): Column {
  const copy = blankColumn(field, entities.length);
  const source = columnOf(world, field);
  if (!isOpen(world, field.component)) return copy;
  if (source.BYTES_PER_ELEMENT === 4 && entities.length > FEW_ROWS)
    gather(bitsOf(source), entities, bitsOf(copy));
  else for (let row = 0; row < entities.length; row++) copy[row] = source[entities[row]];
  return copy;
}

/** Nearly every column has four bytes an entry. Copied as bits, they all share one compiled loop. */
function gather(column: Int32Array, entities: Int32Array, rows: Int32Array): void {
  for (let row = 0; row < entities.length; row++) rows[row] = column[entities[row]];
}

function scatter(rows: Int32Array, entities: Int32Array, column: Int32Array): void {
  for (let row = 0; row < entities.length; row++) {
    if (entities[row] !== NONE) column[entities[row]] = rows[row];
  }
}

/** Writes each row to the entity at the same index, passing over NONE. */
export function writeColumn(world: Entities, field: Field, values: Column, entities: Int32Array): void {
  const column = columnOf(world, field);
  const isPresence = field === field.component.presence;
  if (!isPresence && !isOpen(world, field.component)) return;
  if (!isPresence && column.BYTES_PER_ELEMENT === 4 && entities.length > FEW_ROWS) {
    scatter(bitsOf(values), entities, bitsOf(column));
    return;
  }
  for (let row = 0; row < entities.length; row++) {
    if (entities[row] === NONE) continue;
    if (isPresence) setPresence(world, field, entities[row], values[row] !== 0);
    else column[entities[row]] = values[row];
  }
}

export function writeRows(world: Entities, rows: Rows, entities: Int32Array): void {
  const written: Component[] = [];
  rows.columns.forEach((values, field) => {
    writeColumn(world, field, values, entities);
    written.push(field.component);
  });
  markEdited(world, rows.kind, written);
}

/** The entity of each id, with NONE for those that are gone. */
export function findEntities(world: Entities, kind: Kind, ids: ArrayLike<number>): Int32Array {
  const byId = entitiesById(world, kind);
  const entities = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) entities[row] = findEntity(byId, ids[row]);
  return entities;
}

/** The entities of those ids that still exist. */
export function findLiving(world: Entities, kind: Kind, ids: ArrayLike<number>): Int32Array {
  const entities = findEntities(world, kind, ids);
  return entities.includes(NONE) ? entities.filter((entity) => entity !== NONE) : entities;
}

const BYTES_IN_A_LIST_ITEM = 64;

export function bytesOfColumn(column: Column): number {
  if (!Array.isArray(column)) return column.byteLength;
  return BYTES_IN_A_LIST_ITEM * countItems(column);
}

/** A point counts as one. */
function countItems(list: unknown): number {
  if (!Array.isArray(list) || typeof list[0] === "number") return list === undefined ? 0 : 1;
  return list.reduce((total: number, each) => total + countItems(each), 0);
}

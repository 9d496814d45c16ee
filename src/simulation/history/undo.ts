/** The undo and redo stacks, as immutable values, so that the timeline can keep them for any moment. */
import { bytesOfEdits, type Edit } from "../edits/edits.ts";
import type { Start } from "./start.ts";

const MAX_CHANGES = 200;
/** The newest change is kept whatever its size. */
const MAX_BYTES = 64e6;

/** Stands for a timeline that `History` keeps for as long as its budget allows. */
export type Fork = symbol;

export interface Change {
  readonly label: string;
  /** The edits that take the change back. */
  readonly inverses: readonly Edit[];
  /** What the start was on the other side of it. */
  readonly start: Start;
  /** For a change that left a whole timeline behind: taking it back goes there, in place of any inverses. */
  readonly fork?: Fork;
  readonly isRestart?: boolean;
  /** Changes in a row with the same gesture are undone as one. */
  readonly gesture?: object;
}

export interface UndoStacks {
  readonly undo: readonly Change[];
  readonly redo: readonly Change[];
  readonly start: Start;
}

export function withChange({ undo }: UndoStacks, change: Change, start: Start): UndoStacks {
  const last = undo.at(-1);
  const changes =
    change.gesture && last?.gesture === change.gesture && !change.fork
      ? undo.with(-1, { ...last, inverses: merge(change.inverses, last.inverses) })
      : [...undo, change].slice(-MAX_CHANGES);
  let bytes = changes.reduce((total, { inverses }) => total + bytesOfEdits(inverses), 0);
  while (changes.length > 1 && bytes > MAX_BYTES) bytes -= bytesOfEdits(changes.shift()?.inverses ?? []);
  return { undo: changes, redo: [], start };
}

/** A drag overwrites the same values again and again, and only the first of them need remembering. */
function merge(newer: readonly Edit[], older: readonly Edit[]): Edit[] {
  const onlyOverwrites = [...newer, ...older].every(({ type }) => type === "write" || type === "settings");
  const isNews = (edit: Edit): boolean => !onlyOverwrites || !older.some((other) => overwrites(other, edit));
  return [...newer.filter(isNews), ...older];
}

function overwrites(first: Edit, second: Edit): boolean {
  if (first.type !== "write" || second.type !== "write") return first.type === second.type;
  const { kind, columns, ids } = first.rows;
  const { rows } = second;
  return (
    kind === rows.kind &&
    [...rows.columns.keys()].every((field) => columns.has(field)) &&
    ids.length === rows.ids.length &&
    ids.every((id, row) => id === rows.ids[row])
  );
}

import { LIST_COLUMNS, LIST_ROOM, LIST_WORDS } from "../../components/grid.ts";
import type { Column, ColumnType } from "../../ecs/arena.ts";
import type { Space } from "../space.ts";

/** Columns by neighbor: who it is, the shortest offset to it, and that offset's squared length. */
export interface NeighborList {
  entities: Int32Array;
  dx: Float32Array;
  dy: Float32Array;
  squared: Float32Array;
  /** These three hold once the list has been described. */
  vx: Float32Array;
  vy: Float32Array;
  distance: Float64Array;
}

function listIn(buffer: ArrayBufferLike, start: number, room: number): NeighborList {
  const floats = (column: number): Float32Array => new Float32Array(buffer, start + 4 * room * column, room);
  const [dx, dy, squared, vx, vy] = [1, 2, 3, 4, 5].map(floats);
  const distance = new Float64Array(buffer, start + 4 * room * 6, room);
  return { entities: new Int32Array(buffer, start, room), dx, dy, squared, vx, vy, distance };
}

export function newList(room: number): NeighborList {
  return listIn(new ArrayBuffer(4 * LIST_COLUMNS * room), 0, room);
}

const shared = new WeakMap<Float32Array, NeighborList>();

/** This thread's list in the world's memory, where the kernel can write it. */
export function kernelList({ Grid: { lists }, thread }: Space<"grid">): NeighborList {
  if (!shared.has(lists))
    shared.set(lists, listIn(lists.buffer, lists.byteOffset + 4 * LIST_WORDS * thread, LIST_ROOM));
  return shared.get(lists) as NeighborList;
}

/** So many of this thread's numbers, from one of the places that follow its list. */
export function kernelNumbers<T extends Column>(
  { Grid: { lists }, thread }: Space<"grid">,
  Type: ColumnType<T>,
  at: number,
  length: number,
): T {
  return new Type(lists.buffer, lists.byteOffset + 4 * (LIST_WORDS * thread + at), length);
}

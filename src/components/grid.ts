import { derived } from "../ecs/component.ts";
import { LIMITS } from "../ecs/limits.ts";

/** A grid record is the five floats x, y, vx, vy and entity. */
export const RECORD = 5;

export function entityInSlot(records: Float32Array, slot: number): number {
  return records[slot * RECORD + 4] | 0;
}

/** A species' grid has at most `CELLS_PER_AGENT * count + SPARE_CELLS` cells. */
export const CELLS_PER_AGENT = 2;
export const SPARE_CELLS = 1024;

/**
 * A list from the kernel has room for so many neighbors, in each column of a `NeighborList`. Its distances take two.
 * With a power of two, the processor would take reads of one column for reads of what it has just written to another.
 */
export const LIST_ROOM = 576;
export const LIST_COLUMNS = 8;
/** The kernel ranks so many at most, since its work grows with their square. */
export const RANKING_ROOM = 64;
/** So many 64-bit numbers go to the kernel and back through memory. As arguments, they would be allocated. */
export const TERMS = 12;
/** The numbers of a `GridPlan`. */
const GRID_TERMS = 5;
/** In words, what follows a thread's list and its table of shuffles. `assembly/list.ts` has the same in bytes. */
export const TERMS_AT = LIST_COLUMNS * LIST_ROOM + 64;
export const RANKING_AT = TERMS_AT + 2 * TERMS;
export const GRIDS_AT = RANKING_AT + 2 * RANKING_ROOM;
export const LIST_WORDS = GRIDS_AT + 2 * GRID_TERMS * LIMITS.species;

export const Grid = derived({
  name: "Grid",
  summary: "The agents sorted into cells.",
  scratch: true,
  columns: ({ integers, floats, capacity }) => ({
    /** By entity: its cell, and its place in that cell. */
    cell: integers(),
    place: integers(),
    /** By cell: its first slot. The next cell's is its end. */
    cellStart: integers(CELLS_PER_AGENT * capacity + SPARE_CELLS * LIMITS.species + 1),
    /** By slot: the agents' records in cell order. */
    records: floats(RECORD * capacity),
    /** By thread: where the kernel leaves a list of neighbors. */
    lists: floats(LIMITS.threads * LIST_WORDS),
  }),
});

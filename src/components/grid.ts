import { derived } from "../ecs/component.ts";
import { LIMITS } from "../ecs/limits.ts";

/** A grid record is the five floats x, y, vx, vy and entity. */
export const RECORD = 5;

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
/** A list, the kernel's table of shuffles, the terms, and a ranking's order and keys. */
export const LIST_WORDS = LIST_COLUMNS * LIST_ROOM + 64 + 2 * TERMS + 2 * RANKING_ROOM;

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

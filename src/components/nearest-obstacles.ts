import { derived } from "../ecs/component.ts";

/** An entry is four circles, nearest first: x and y from a cell's center, radius, and how far away all after it is. */
export const NEAREST_ENTRY = 16;
export const MAX_NEAREST_CELLS = 4 ** 7;

/** By cell of a table over the world. It lasts until the obstacles change. */
export const NearestObstacles = derived({
  name: "NearestObstacles",
  summary: "The obstacles nearest to each part of the world.",
  columns: ({ floats, capacity }) => ({
    table: floats(NEAREST_ENTRY * Math.min(capacity, MAX_NEAREST_CELLS)),
  }),
});

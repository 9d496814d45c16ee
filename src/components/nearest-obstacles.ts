import { derived } from "../ecs/component.ts";

/** An outlook is four circles: x and y from a cell's center, radius, and how far away all else is. */
export const OUTLOOK = 16;
export const MOST_OUTLOOKS = 4 ** 7;

/** By cell of a table over the world. It lasts until the obstacles change. */
export const Outlooks = derived({
  name: "Outlooks",
  summary: "The obstacles nearest to each part of the world.",
  columns: ({ floats, capacity }) => ({ table: floats(OUTLOOK * Math.min(capacity, MOST_OUTLOOKS)) }),
});

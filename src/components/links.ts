import { derived } from "../ecs/component.ts";

export const Links = derived({
  name: "Links",
  summary: "Its own target as an entity, or NONE.",
  optional: true,
  columns: ({ integers }) => ({ target: integers() }),
});

export const Leader = derived({
  name: "Leader",
  summary: "Its leader as an entity, or NONE, and its place among that leader's followers.",
  optional: true,
  columns: ({ integers }) => ({ entity: integers(), rank: integers() }),
});

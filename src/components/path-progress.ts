import { component, derived } from "../ecs/component.ts";
import { amountParameter } from "../ecs/parameters.ts";

export const PathProgress = component({
  name: "PathProgress",
  summary:
    "Where it has got to on a path, which tells overlapping stretches apart. Steps keep it up to date.",
  optional: true,
  changing: true,
  fields: {
    path: { key: "path", refersTo: "paths", help: "The path that it is on: an index into paths." },
    segment: {
      key: "pathSegment",
      ...amountParameter(0, 100, "The segment of that path, from 0. Those of no length are not counted."),
      integer: true,
      label: "path segment",
    },
  },
  abridge(entry) {
    if (entry.path === undefined) delete entry.pathSegment;
    return entry;
  },
});

export const NextProgress = derived({
  name: "NextProgress",
  summary: "Its PathProgress at the end of the step, with NONE for the path if it has none.",
  optional: true,
  columns: ({ integers }) => ({ path: integers(), segment: integers() }),
});

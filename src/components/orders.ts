import { component, derived } from "../ecs/component.ts";

export const OwnTarget = component({
  name: "OwnTarget",
  summary: "The target that it heeds, in place of the nearest.",
  optional: true,
  fields: { id: { key: "target", refersTo: "targets", help: "An index into targets." } },
});

export const OwnLeader = component({
  name: "OwnLeader",
  summary: "The agent that it follows, for as long as that one lives.",
  optional: true,
  fields: { id: { key: "leader", refersTo: "agents", help: "An agent's id." } },
});

const offset = { default: 0, required: true, slider: [-100, 100], unit: "px" } as const;

export const Slot = component({
  name: "Slot",
  summary: "Its own place in its leader's frame.",
  optional: true,
  key: "slot",
  fields: {
    x: { ...offset, label: "slot ahead", help: "Ahead of the leader." },
    y: { ...offset, label: "slot right", help: "To the leader's right." },
  },
});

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

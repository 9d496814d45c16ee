import { component, derived } from "../ecs/component.ts";

export const OwnTarget = component({
  name: "OwnTarget",
  summary: "The target that it heeds, in place of the nearest. An emitter gives it to those that it makes.",
  optional: true,
  fields: { id: { key: "target", refersTo: "targets", help: "An index into targets." } },
});

export const ResumeTarget = component({
  name: "ResumeTarget",
  summary: "Its own target, while its state has another.",
  optional: true,
  fields: {
    id: { key: "resumeTarget", refersTo: "targets", help: "It comes back in a state that has no target." },
  },
});

export const Arrived = component({
  name: "Arrived",
  summary: "The target that it has arrived at, until it leaves. Steps keep it up to date.",
  optional: true,
  fields: { id: { key: "arrivedAt", refersTo: "targets", help: "An index into targets." } },
});

export const Unreachable = component({
  name: "Unreachable",
  summary: "`navigate` has no route to its target. Steps keep it up to date.",
  optional: true,
  key: "unreachable",
  fields: {},
});

export const RouteCheck = derived({
  name: "RouteCheck",
  summary: "What `navigate` has found in this step.",
  optional: true,
  columns: ({ integers, floats }) => ({
    /** 1 if it has no route to its target. */
    isCutOff: integers(),
    /** The velocity that it asks for. */
    vx: floats(),
    vy: floats(),
    /** Of the rest of the route. */
    cost: floats(),
  }),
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
  summary: "Its own target as an entity, or else its state's, or else its species', or NONE.",
  optional: true,
  columns: ({ integers }) => ({ target: integers() }),
});

export const Leader = derived({
  name: "Leader",
  summary: "Its leader as an entity, or NONE, and its place among that leader's followers.",
  optional: true,
  columns: ({ integers }) => ({ entity: integers(), rank: integers() }),
});

import { component, derived } from "../ecs/component.ts";
import type { Serialized } from "../ecs/declaration.ts";

const coordinate = { default: 0, required: true, slider: [0, 1], unit: "px" } as const;

export const Position = component({
  name: "Position",
  summary: "Where it is. The origin is the top left corner.",

  changing: true,
  fields: {
    x: { ...coordinate, spans: "width", label: "position x", help: "From the left edge." },
    y: { ...coordinate, spans: "height", label: "position y", help: "From the top edge." },
  },
});

export type Positioned = Serialized<typeof Position.declaration>;

const part = { default: 0, slider: [-1, 1], spans: "speed", unit: "px/s" } as const;

export const Velocity = component({
  name: "Velocity",
  summary: "How it moves. The next step holds its speed within its limits.",
  changing: true,
  fields: {
    x: { ...part, key: "vx", label: "velocity x", help: "To the right." },
    y: { ...part, key: "vy", label: "velocity y", help: "Downward." },
  },
});

export const Previous = derived({
  name: "Previous",
  summary: "Its position, velocity and heading at the start of the step.",
  columns: ({ floats }) => ({ x: floats(), y: floats(), vx: floats(), vy: floats(), heading: floats() }),
});

export const Push = component({
  name: "Push",
  summary: "The part of its velocity that comes from a push, and dies away.",
  optional: true,
  changing: true,
  key: "push",
  fields: {
    x: { ...part, required: true, label: "push x", help: "To the right." },
    y: { ...part, required: true, label: "push y", help: "Downward." },
  },
});

export const FreeVelocity = derived({
  name: "FreeVelocity",
  summary: "A pushed agent's velocity before anything has stopped it.",
  optional: true,
  columns: ({ floats }) => ({ x: floats(), y: floats() }),
});

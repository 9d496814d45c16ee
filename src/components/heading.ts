import { component } from "../ecs/component.ts";
import { amountParameter } from "../ecs/parameters.ts";
import { degreesOf } from "../math/trigonometry.ts";

/** Stands in the column for the velocity's own angle, so that a step takes no arctangent for an agent under way. */
export const ALONG_VELOCITY = NaN;

export interface Moving {
  Velocity: { x: Float32Array; y: Float32Array };
}

export const Heading = component({
  name: "Heading",
  summary: "The way that it faces. It follows the velocity, but holds steady at and near rest.",
  changing: true,
  fields: {
    angle: {
      key: "heading",
      default: 0,
      slider: [0, 360],
      unit: "°",
      help: "0 is right and 90 is down. Left out, it is the velocity's.",
      implied: ({ Velocity }: Moving, agent: number) => degreesOf(Velocity.x[agent], Velocity.y[agent]),
    },
  },
  complete(entry) {
    if (entry.heading === undefined) return entry;
    const [heading, vx, vy] = [entry.heading, entry.vx, entry.vy].map((value) =>
      Math.fround(Number(value ?? 0)),
    );
    return heading === degreesOf(vx, vy) ? { ...entry, heading: undefined } : entry;
  },
});

const TURN_HELP = "The agent never turns faster, and at rest it turns on the spot. Null: no limit.";

export const TurnLimit = component({
  name: "TurnLimit",
  summary: "The bound on how fast it turns.",
  optional: true,
  trait: true,
  fields: {
    rate: {
      key: "maxTurnRate",
      ...amountParameter(180, 720, TURN_HELP, "°/s"),
    },
  },
});

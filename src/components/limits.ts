import { component } from "../ecs/component.ts";
import { amountParameter } from "../ecs/parameters.ts";

export const Limits = component({
  name: "Limits",
  summary: "The bounds on its speed and its force.",
  trait: true,
  fields: {
    minSpeed: amountParameter(0, 400, "The agent never moves slower.", "px/s"),
    maxSpeed: amountParameter(160, 400, "The agent never moves faster.", "px/s"),
    maxForce: { ...amountParameter(400, 1500, "The force that all behaviors share."), unlimited: true },
  },
});

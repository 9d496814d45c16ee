import { component } from "../ecs/component.ts";
import { amountParameter, lengthParameter, positive } from "../ecs/parameters.ts";

export const Body = component({
  name: "Body",
  summary: "The disc that an agent takes up.",
  trait: true,
  fields: { radius: lengthParameter(3, [0.5, 20], "The body that obstacles stop.", "body radius") },
});

const mass = positive(amountParameter(1, [0.1, 5], "Heavier agents turn slower and are drawn larger."));

export const Mass = component({
  name: "Mass",
  summary: "What a force is divided by.",
  trait: true,
  fields: { value: { key: "mass", ...mass } },
});

export const Solid = component({
  name: "Solid",
  summary: "Its body does not overlap other solid ones, of any species.",
  optional: true,
  trait: true,
  key: "solid",
  fields: {},
});

import { component } from "../ecs/component.ts";
import { amountParameter, signed, timeParameter } from "../ecs/parameters.ts";

const overshoot = (axis: string) => ({
  ...signed(
    amountParameter(
      0,
      1,
      `The ${axis} of its heading while it goes past its target to let another by, or 0.`,
    ),
  ),
  hidden: true,
});

export const HeldUp = component({
  name: "HeldUp",
  summary: "How long others have kept a solid body from its target. Steps keep it up to date.",
  optional: true,
  changing: true,
  key: "heldUp",
  fields: {
    stall: {
      ...signed(
        amountParameter(
          0,
          20,
          "How long it has lately been stalled, in the time that it takes to go its own width. Below 0, how long it has gone freely.",
        ),
      ),
      hidden: true,
    },
    priority: timeParameter(
      0,
      60,
      "How long it has been asking for right of way, or 0. The longest goes first.",
    ),
    overshootX: overshoot("x"),
    overshootY: overshoot("y"),
  },
});

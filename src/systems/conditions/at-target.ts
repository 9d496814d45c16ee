import { countOf } from "../../ecs/entities.ts";
import { Arrival } from "../../space/targets/arrival.ts";
import { condition } from "../../world/system.ts";

const arrival = new Arrival();

export const atTarget = condition({
  name: "atTarget",
  words: "it is at its target",
  takes: "within",
  needs: ["targets", "obstacles"],
  test:
    (world, { within }) =>
    (agent) =>
      arrival.find(world, agent) &&
      Math.sqrt(arrival.squared) <= (within ?? arrival.radiusFor(world, agent)) &&
      !arrival.isHidden(world, agent),
  whyNever: (world) =>
    countOf(world, "targets") === 0 && !world.settings.page.oneTarget && "there is no target",
});

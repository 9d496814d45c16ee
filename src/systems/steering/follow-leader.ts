import { NONE } from "../../ecs/kinds.ts";
import { lengthParameter } from "../../ecs/parameters.ts";
import { scratchPoint } from "../../math/plane.ts";
import { behavior } from "../../world/behavior.ts";
import { arriveAt, headingOf, offsetBetween, scratchTarget } from "../../world/maneuvers.ts";

const heading = scratchPoint();
const target = scratchTarget();

export const followLeader = behavior({
  name: "followLeader",
  summary: "Trails its leader, and gets out of the leader's way.",
  method:
    "Takes up the point `distance` behind the leader and matches its velocity. In the lane ahead of the leader, " +
    "`laneWidth` wide and three times `distance` long, it steps out sideways instead.",
  weight: 4,
  parameters: {
    distance: lengthParameter(40, 200, "How far behind the leader it keeps."),
    laneWidth: lengthParameter(50, 200, "The width that it leaves clear ahead of the leader."),
  },
  needs: ["leaders"],
  follows: "leader",
  steer(world, agent, tuning, force) {
    const leader = world.Leader.entity[agent];
    if (leader === NONE) return;
    const { offset, velocity } = target;
    headingOf(world, leader, heading);
    offsetBetween(world, agent, leader, offset);
    const ahead = -(offset.x * heading.x + offset.y * heading.y);
    const aside = offset.x * heading.y - offset.y * heading.x;
    const side = aside < 0 ? -1 : 1;
    if (ahead > 0 && ahead < 3 * tuning.distance && Math.abs(aside) < tuning.laneWidth / 2) {
      force.steer(-side * heading.y, side * heading.x);
      return;
    }
    // One that is ahead passes the leader outside the lane.
    const detour = ahead > 0 ? side * tuning.laneWidth : 0;
    offset.x -= tuning.distance * heading.x + detour * heading.y;
    offset.y -= tuning.distance * heading.y - detour * heading.x;
    velocity.x = world.Velocity.x[leader];
    velocity.y = world.Velocity.y[leader];
    arriveAt(world, agent, target, tuning, force);
  },
});

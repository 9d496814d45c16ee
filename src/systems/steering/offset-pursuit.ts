import { has } from "../../ecs/component.ts";
import { NONE } from "../../ecs/kinds.ts";
import { lengthParameter, signed } from "../../ecs/parameters.ts";
import { length, scratchPoint } from "../../math/plane.ts";
import { behavior } from "../../world/behavior.ts";
import { arriveAt, headingOf, offsetBetween, scratchTarget } from "../../world/maneuvers.ts";

/** Within this many times its slot's distance from the leader, an agent goes round the leader and not through. */
const WHEELING_RANGE = 3;
/** The sine of how far past a half turn it still goes clockwise, so that a whole formation wheels the same way. */
const CLOCKWISE_BIAS = 0.7;

const heading = scratchPoint();
const slot = scratchPoint();
const target = scratchTarget();

export const offsetPursuit = behavior({
  name: "offsetPursuit",
  summary: "Holds a slot beside its leader, so that agents fly in formation.",
  method:
    "Takes up a point fixed in the leader's frame and matches the leader's velocity. The point is the agent's own " +
    "`slot`, or else the next free one in a V, in order of id. When the leader turns about, the formation wheels round it.",
  weight: 10,
  parameters: {
    back: signed(
      lengthParameter(22, [-80, 80], "How much further back each row of the V is.", "row spacing"),
    ),
    out: signed(lengthParameter(18, 80, "How much further out each row of the V is.", "wing spacing")),
  },
  needs: ["leaders"],
  follows: "leader",
  steer(world, agent, tuning, force) {
    const { Leader, Slot, Velocity } = world;
    const leader = Leader.entity[agent];
    if (leader === NONE) return;
    const hasOwnSlot = has(Slot, agent);
    const row = (Leader.rank[agent] >> 1) + 1;
    const ahead = hasOwnSlot ? Slot.x[agent] : -row * tuning.back;
    const right = hasOwnSlot ? Slot.y[agent] : row * tuning.out * (Leader.rank[agent] % 2 === 0 ? 1 : -1);
    headingOf(world, leader, heading);
    offsetBetween(world, agent, leader, target.offset);
    slot.x = ahead * heading.x - right * heading.y;
    slot.y = ahead * heading.y + right * heading.x;
    wheel();
    target.offset.x += slot.x;
    target.offset.y += slot.y;
    target.velocity.x = Velocity.x[leader];
    target.velocity.y = Velocity.y[leader];
    arriveAt(world, agent, target, tuning, force);
  },
});

/** Replaces a slot on the leader's far side with a point a quarter turn round from the agent. */
function wheel(): void {
  const x = -target.offset.x;
  const y = -target.offset.y;
  if (x * slot.x + y * slot.y >= 0) return;
  const distance = length(x, y);
  const radius = length(slot.x, slot.y);
  if (distance > WHEELING_RANGE * radius) return;
  const side = x * slot.y - y * slot.x > -CLOCKWISE_BIAS * distance * radius ? 1 : -1;
  slot.x = (-side * y * radius) / distance;
  slot.y = (side * x * radius) / distance;
}

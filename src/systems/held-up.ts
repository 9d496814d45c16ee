import { Body, Solid } from "../components/body.ts";
import { HeldUp } from "../components/held-up.ts";
import { Velocity } from "../components/motion.ts";
import { Role } from "../components/steering.ts";
import { type Field, has } from "../ecs/component.ts";
import { isHeld, markEdited, setPresence } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { canYield, isOvershooting, isUnderWay, STALLED } from "../space/avoidance/right-of-way.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { system } from "../world/system.ts";
import { isInUse, type MainWorld } from "../world/world.ts";
import { avoidCollisions } from "./steering/avoid-collisions.ts";
import { navigateBit } from "./steering/navigate.ts";

/** Keeps the clocks by which solid bodies that are held up get right of way. */

// These times are in multiples of what a body takes to get going and to go its own width.
/** It asks for right of way after a stall this long. */
const PATIENCE = 8;
/** It gives that up after a further stall this long, so that another can try, or after going freely for this long. */
const GIVE_UP = 30;
const RELEASE = 4;
/** Getting on takes back this share of the time from a stall. */
const RECOVERY = 0.5;
/** An overshoot that stalls has met a dead end, and gives up this many times sooner. */
const DEAD_END_HASTE = 3.75;

/** Steps. Whatever is derived from who has which component is rebuilt each time. A prime, so that no trembling keeps time with it. */
const EDIT_EVERY = 7;

export const heldUp = system({
  name: "held-up",
  summary: "Notes how long others have kept each solid body from its target.",
  query: [Velocity, Body],
  writes: [HeldUp],
  essential: true,
  isNeeded: (world) => isHeld(world, HeldUp) || isContested(world),
  passes: [{ once: noteStalls }],
});

function isContested(world: MainWorld<never>): boolean {
  return isHeld(world, Solid) && isInUse(world.counts, avoidCollisions.name) && navigateBit(world) !== NONE;
}

function noteStalls(world: MainWorld<never>, agents: Int32Array): void {
  const isOn = isContested(world);
  const mayEdit = world.step % EDIT_EVERY === 0;
  let isEdited = false;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const wasHeld = has(world.HeldUp, agent);
    if (!wasHeld && !(mayEdit && isOn && world.Intent.isStalled[agent] === 1)) continue;
    const isContending = isOn && canYield(world, agent) && isUnderWay(world, agent);
    if (!wasHeld && !isContending) continue;
    if (!wasHeld) {
      setPresence(world, HeldUp.presence as Field, agent, true);
      isEdited = true;
    } else if (isContending && advanceClocks(world, agent)) continue;
    world.HeldUp.stall[agent] = world.HeldUp.priority[agent] = 0;
    world.HeldUp.overshootX[agent] = world.HeldUp.overshootY[agent] = 0;
    if (wasHeld && mayEdit) {
      setPresence(world, HeldUp.presence as Field, agent, false);
      isEdited = true;
    }
  }
  if (isEdited) markEdited(world, "agents");
}

/** False once they have nothing left to remember. */
function advanceClocks(world: MainWorld<never>, agent: number): boolean {
  const { Intent, Body, Limits, Mass } = world;
  const { stall, priority } = world.HeldUp;
  const { dt } = world.settings.world;
  const top = topSpeeds(world)[agent];
  const tick =
    dt /
    ((2 * Body.radius[agent]) / top + (STALLED * top * Mass.value[agent]) / Limits.maxForce[agent] || dt);
  const isStalled = Intent.isStalled[agent] === 1;
  if (priority[agent] === 0) {
    stall[agent] += isStalled ? tick : -RECOVERY * tick;
    if (stall[agent] < PATIENCE) return stall[agent] > 0;
    stall[agent] = 0;
  }
  priority[agent] += dt;
  const isYielding = Intent.role[agent] === Role.yields;
  world.HeldUp.overshootX[agent] = isYielding ? 0 : Intent.overshootX[agent];
  world.HeldUp.overshootY[agent] = isYielding ? 0 : Intent.overshootY[agent];
  if (isYielding) stall[agent] = 0;
  else if (isOvershooting(world, agent)) {
    if (Intent.role[agent] === Role.leads) stall[agent] = Math.min(stall[agent], 0) - tick;
    else stall[agent] = Math.max(stall[agent], 0) + (isStalled ? DEAD_END_HASTE * tick : 0);
  } else if (isStalled) stall[agent] = Math.max(stall[agent], 0) + tick;
  else if (Intent.role[agent] === Role.pushes) stall[agent] = Math.max(stall[agent] - RECOVERY * tick, 0);
  else stall[agent] -= tick;
  return stall[agent] > -RELEASE && stall[agent] < GIVE_UP;
}

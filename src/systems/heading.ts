import { Body } from "../components/body.ts";
import { ALONG_VELOCITY, Heading } from "../components/heading.ts";
import { Limits } from "../components/limits.ts";
import { Velocity } from "../components/motion.ts";
import { has } from "../ecs/component.ts";
import { length } from "../math/plane.ts";
import { degreesOf, TURN, turnToward } from "../math/trigonometry.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";
import { headingBefore, STILL } from "./turning.ts";

/** An agent turns a radian in this many body radii of travel, or in this many seconds at top speed if that is less. */
const TURNING_RADII = 2;
const TURNING_TIME = 1 / 12;
/** Radians a second. A drift that would turn it more slowly than this does not turn it at all. */
const MIN_RATE = 0.1;

/** An agent turns by travelling, as a trailer does, so trembling on the spot does not spin it. */
export const heading = system({
  name: "heading",
  summary: "Turns each agent to face the way that it travels.",
  query: [Velocity, Limits, Body],
  writes: [Heading],
  needs: ["previous"],
  essential: true,
  passes: [{ run: updateHeadings }],
});

function updateHeadings(world: World<"previous">, _: Int32Array, from: number, to: number): void {
  const { agents, TurnLimit } = world;
  const hasLimits = TurnLimit.has.length > 0 && world.rules.limitsTurns;
  const simdPasses = hasLimits ? undefined : world.kernel.simdPasses;
  for (let index = from; index < to; index++) {
    if (simdPasses) index = simdPasses.skipUnderWay(world, index, to);
    if (index === to) return;
    const agent = agents[index];
    if (hasLimits && has(TurnLimit, agent)) turnWithinLimit(world, agent);
    else if (!Number.isNaN(world.Previous.heading[agent]) || !isUnderWay(world, agent)) trail(world, agent);
  }
}

/** Faster than half its top speed, or than a quarter of it for two steps running in the same direction. */
function isUnderWay(world: World<"previous">, agent: number): boolean {
  const { Velocity, Previous } = world;
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  const top = topSpeeds(world)[agent] * topSpeeds(world)[agent];
  return 16 * (vx * Previous.vx[agent] + vy * Previous.vy[agent]) > top || 4 * (vx * vx + vy * vy) > top;
}

function trail(world: World<"previous">, agent: number): void {
  const { Velocity, Previous, Body, Heading } = world;
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  const course = degreesOf(vx, vy);
  let angle = headingBefore(world, agent);
  const isFast = isUnderWay(world, agent);
  if (isFast && angle === degreesOf(Previous.vx[agent], Previous.vy[agent])) {
    angle = course;
  } else {
    // A velocity that one step changes by half of itself is jitter, not travel.
    const jitter = isFast ? 0 : 2 * length(vx - Previous.vx[agent], vy - Previous.vy[agent]);
    const ofBody = TURNING_RADII * Body.radius[agent] || Infinity;
    const radius = Math.min(ofBody, TURNING_TIME * topSpeeds(world)[agent]);
    const rate = (length(vx, vy) - jitter) / radius - MIN_RATE;
    if (rate > 0) angle = turnToward(angle, course, (rate * world.settings.world.dt * 360) / TURN);
  }
  Heading.angle[agent] = angle === course ? ALONG_VELOCITY : angle;
}

/** One that stands still takes the heading that `turning` has left it. */
function turnWithinLimit(world: World<"previous">, agent: number): void {
  const { Velocity, TurnLimit, Heading } = world;
  const course = degreesOf(Velocity.x[agent], Velocity.y[agent]);
  const isMoving = length(Velocity.x[agent], Velocity.y[agent]) > STILL * topSpeeds(world)[agent];
  const wanted = isMoving || Number.isNaN(Heading.angle[agent]) ? course : Heading.angle[agent];
  const most = TurnLimit.rate[agent] * world.settings.world.dt;
  const angle = turnToward(headingBefore(world, agent), wanted, most);
  Heading.angle[agent] = angle === course ? ALONG_VELOCITY : angle;
}

import { lengthParameter, timeParameter } from "../../ecs/parameters.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { clamp, scratchPoint } from "../../math/plane.ts";
import { roughAngle } from "../../math/trigonometry.ts";
import { BlockedAngles } from "../../space/obstacles/blocked-angles.ts";
import { findCandidates, reachOf } from "../../space/obstacles/broad-phase.ts";
import { behavior } from "../../world/behavior.ts";
import { findFirstLeg } from "./navigate.ts";

/** The hard-turn sector, as a share of the corridor's length and in degrees. */
const SECTOR_LENGTH = 0.4;
const SECTOR_DEGREES = 30;
/** A turn is spread over at least this many steps, so that it never overshoots and swings back. */
const MIN_STEPS = 3;
/** The turning circle lengthens the corridor by at most this many seconds of travel. */
const MAX_TURNING_TIME = 1;
/** A turn is to be made in this share of the time left until the hit. */
const TURNING_SHARE = 0.3;
/** Braking grows by this much for each radian of turn past the first, and full urgency adds to that rate. */
const BRAKING_RATE = 0.8;
const URGENCY_RATE = 0.5;
/** Braking fades out once less than this share of the speed is above the least speed. */
const SPARE_SPEED = 0.25;

const leg = scratchPoint();
const anglesOf = perWorld(() => new BlockedAngles());

export const avoidObstacles = behavior({
  name: "avoidObstacles",
  summary: "Steers around the obstacles ahead.",
  method:
    "Looks along a corridor as wide as the body plus `clearance`, and as long as `lookAhead` seconds of travel plus " +
    "the turning radius. If that is blocked, it turns toward the nearest free heading, taking all obstacles in range " +
    "together, so that a corner or a cluster counts as one. The turn fades as the heading comes free, which keeps it " +
    "from fluttering. A hit within the short sector ahead makes the turn hard, and a sharp turn adds braking. " +
    "An agent that uses `navigate` turns toward its route instead, if that leads forward.",
  weight: 1,
  priority: true,
  needs: ["obstacles", "targets", "routes"],
  needsObstacles: true,
  parameters: {
    lookAhead: timeParameter(0.25, 2, "How far ahead it looks, in time."),
    clearance: lengthParameter(4, 30, "The gap that it tries to leave."),
  },
  findCandidates(world, from, to, { lookAhead: time, clearance }) {
    const way = { start: world.Position, time, maxTurningTime: MAX_TURNING_TIME, clearance };
    return findCandidates(world, from, to, way);
  },
  steer(world, agent, tuning, force) {
    const { Position, Velocity, Mass, Limits, Body } = world;
    const angles = anglesOf(world);
    const { probe } = angles.nearby;
    probe.startAtAgent(Position, agent);
    probe.aim(Velocity.x[agent], Velocity.y[agent]);
    const { directionX: headingX, directionY: headingY, range: speed } = probe;
    if (speed === 0) return;
    const momentum = Mass.value[agent] * speed;
    const turningTime = momentum / Limits.maxForce[agent];
    const reach = reachOf(speed, turningTime, MAX_TURNING_TIME, tuning.lookAhead, tuning.clearance);
    probe.range = reach;
    probe.padding = Body.radius[agent] + tuning.clearance;
    const isBlocked = angles.look(world.obstacles, tuning);
    force.notes?.corridor(headingX * reach, headingY * reach, probe.padding, isBlocked);
    force.notes?.sector(reach * SECTOR_LENGTH + probe.padding, SECTOR_DEGREES);
    if (!isBlocked) return;

    const { travel } = angles;
    let { turn } = angles;
    // The nearest free heading may lead past a door that the route goes through.
    if (world.routes.length > 0 && findFirstLeg(world, agent, leg) && leg.x * headingX + leg.y * headingY > 0)
      turn = roughAngle(leg.x * headingX + leg.y * headingY, leg.y * headingX - leg.x * headingY);
    const time = Math.max((TURNING_SHARE * travel) / speed, MIN_STEPS * world.settings.world.dt);
    const sideways = (momentum * turn) / time;
    const urgency = reach > 0 ? Math.max(1 - travel / (reach * SECTOR_LENGTH), 0) : 1;
    // Braking tightens a turn, and is wasted on an agent at its least speed.
    const spare = clamp((1 - Limits.minSpeed[agent] / speed) / SPARE_SPEED, 0, 1);
    const sharpness = clamp(Math.abs(turn) * (BRAKING_RATE + URGENCY_RATE * urgency) - BRAKING_RATE, 0, 1);
    const braking = spare * sharpness * Math.abs(sideways);
    force.set(-sideways * headingY - braking * headingX, sideways * headingX - braking * headingY);
  },
});

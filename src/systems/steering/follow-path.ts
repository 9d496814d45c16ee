import { NONE } from "../../ecs/kinds.ts";
import { timeParameter } from "../../ecs/parameters.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { length } from "../../math/plane.ts";
import { Projection } from "../../space/paths/projection.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";
import { arriveAt, preventOvershoot, responseOf, scratchTarget } from "../../world/maneuvers.ts";
import type { World } from "../../world/world.ts";

/** The share of a small offset from the middle that an agent keeps, so that a crowd uses the path's width. */
const LANE_KEEPING = 0.85;
/** The share of its top speed at which it takes even the sharpest corner. */
const MIN_CORNER_SPEED = 1 / 20;
/** A bend below this is rounding, not a corner. */
const STRAIGHT = 1e-9;

const projectionOf = perWorld(() => new Projection());
const end = scratchTarget();
const pace = { allowed: 0.5, slowest: 0.5, acceleration: 0.5, maxVelocityChange: 0.5 };

export const followPath = behavior({
  name: "followPath",
  summary: "Travels along the nearest path, and stops at its end unless it loops.",
  method:
    "Joins the nearest of the paths open to its species, favoring a stretch that it is already moving along, and steers " +
    "at a point `lookAhead` further on. It keeps its place, so a path may cross itself, share a stretch or double back. " +
    "It slows for a corner to the speed at which its force can take it within the path's radius, and brakes for the end.",
  weight: 8,
  parameters: { lookAhead: timeParameter(0.25, 1.5, "How far along the path it aims, in time.") },
  needs: ["paths"],
  steer(world, agent, tuning, force) {
    const projection = projectionOf(world);
    projection.startAtAgent(world, agent);
    if (!projection.recall(world, agent) && !projection.search(world, agent)) return;
    const { track } = projection;
    setLead(world, agent, projection, tuning);
    projection.lookAhead();
    const toEnd = track.loop ? Infinity : track.length - projection.segment.start - projection.along;
    if (toEnd <= projection.lead) {
      end.offset.x = projection.aimX;
      end.offset.y = projection.aimY;
      arriveAt(world, agent, end, tuning, force);
      return;
    }

    const maxSpeed = topSpeeds(world)[agent];
    const response = responseOf(world, agent, tuning);
    const acceleration =
      Math.min(world.Limits.maxForce[agent] / world.Mass.value[agent], response * maxSpeed) / 2;
    const left = toEnd + projection.distance;
    pace.allowed = track.loop
      ? maxSpeed
      : Math.min(maxSpeed, (left * response) / 4, Math.sqrt(2 * acceleration * left));
    pace.slowest = MIN_CORNER_SPEED * maxSpeed;
    pace.acceleration = acceleration;
    // Changing velocity by s·bend at this acceleration drifts (s·bend)² / 2a, which must fit the radius.
    pace.maxVelocityChange = Math.min(Math.sqrt(acceleration * track.radius), (response * track.radius) / 2);
    if (pace.maxVelocityChange < pace.allowed * track.sharpestBend) slowForCorners(projection);

    const kept = LANE_KEEPING * Math.min(track.radius / (2 * projection.distance + 1e-300), 1);
    const aimX = projection.aimX - projection.dx * kept;
    const aimY = projection.aimY - projection.dy * kept;
    force.notes?.point(aimX, aimY);
    const scale = pace.allowed / (Math.sqrt(aimX * aimX + aimY * aimY) + 1e-300);
    force.match(aimX * scale, aimY * scale);
    preventOvershoot(world, agent, tuning, force);
  },
});

export type Aiming = { lookAhead: number };

/** Sets how far along the path an agent aims. A fraction that is passed or returned would be allocated. */
export function setLead(world: World, agent: number, projection: Projection, { lookAhead }: Aiming): void {
  const { Velocity, settings } = world;
  const speed = length(Velocity.x[agent], Velocity.y[agent]);
  projection.lead = speed * Math.max(lookAhead, 2 * settings.world.dt) + projection.track.radius / 2;
}

/** Only a corner that is sharper than all before it can call for a lower speed. */
function slowForCorners(projection: Projection): void {
  const { track, segment } = projection;
  for (let place = segment.place; place !== NONE; place = track.segments[place].sharper) {
    const { start, length: extent, bend } = track.segments[place];
    const lap = place < segment.place ? track.length : 0;
    const room = Math.max(lap + start + extent - segment.start - projection.along - projection.lead, 0);
    const braking = 2 * pace.acceleration * room;
    if (braking >= pace.allowed * pace.allowed) return;
    if (bend < STRAIGHT) continue;
    const corner = Math.max(pace.maxVelocityChange / bend, pace.slowest);
    pace.allowed = Math.min(pace.allowed, Math.sqrt(corner * corner + braking));
  }
}

import { lengthParameter, positive } from "../../ecs/parameters.ts";
import { clamp } from "../../math/plane.ts";
import { nearbyOf } from "../../space/obstacles/nearby.ts";
import { isInPolygon } from "../../space/obstacles/obstacle-index.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";
import { preventOvershoot, responseOf } from "../../world/maneuvers.ts";

/** The share of its force that an agent spends on circling. It slows down rather than spend more. */
const CORNERING = 0.6;
/** Seconds. */
const MAX_LAG = 1;
/** Going a radian round a circle takes at least this many lags, or the velocity could not keep up. */
const LAGS_A_RADIAN = 4;

export const followWall = behavior({
  name: "followWall",
  summary: "Runs along the nearest obstacle at a set distance.",
  method:
    "Takes the obstacle nearest to where the agent is about to be, and steers along its surface the way that it is " +
    "already going, bending in or out in proportion to how far the gap is from `distance`. It slows for a tight circle.",
  weight: 8,
  needs: ["obstacles"],
  needsObstacles: true,
  parameters: {
    distance: positive(lengthParameter(25, [2, 150], "The gap to keep between body and obstacle.")),
    range: lengthParameter(200, 600, "Obstacles further off than this are ignored."),
  },
  steer(world, agent, tuning, force) {
    const { Position, Velocity } = world;
    const { distance, range } = tuning;
    const vx = Velocity.x[agent];
    const vy = Velocity.y[agent];
    const maxSpeed = topSpeeds(world)[agent];
    const acceleration = world.Limits.maxForce[agent] / world.Mass.value[agent];
    // The velocity trails what is asked of it by this long, so ask for what will be right by then.
    const lag = Math.min(1 / responseOf(world, agent, tuning), MAX_LAG);
    const nearby = nearbyOf(world);
    const { probe } = nearby;
    probe.x = Position.x[agent] + vx * lag;
    probe.y = Position.y[agent] + vy * lag;
    probe.range = range;
    probe.padding = world.Body.radius[agent];
    probe.gatherAround(world.obstacles);
    const nearest = nearby.measureNearest();
    if (nearest < 0 || nearby.gap >= range) return;
    if (probe.isEdge(world.obstacles, nearest) && isInPolygon(world.obstacles, probe))
      nearby.measureFromInside(nearest);
    const { normalX, normalY, gap } = nearby;
    const toSurface = gap + probe.padding;
    force.notes?.point(vx * lag - normalX * toSurface, vy * lag - normalY * toSurface);
    const orbit = nearby.distance - gap + distance;
    const speed = probe.isWall(nearest)
      ? maxSpeed
      : Math.min(maxSpeed, Math.sqrt(CORNERING * acceleration * orbit), orbit / (LAGS_A_RADIAN * lag));
    // A straight look ahead stands this much further off a circle than the agent does.
    const bulge = probe.isWall(nearest) ? 0 : ((vx * vx + vy * vy) * lag * lag) / (2 * orbit);
    const side = vy * normalX - vx * normalY < 0 ? -1 : 1;
    const turningRadius = (speed * speed) / (acceleration + 1e-30);
    const outward = clamp((distance + bulge - gap) / Math.max(distance, turningRadius), -1, 1);
    const scale = speed / Math.sqrt(1 + outward * outward);
    force.match(scale * (outward * normalX - side * normalY), scale * (outward * normalY + side * normalX));
    preventOvershoot(world, agent, tuning, force);
  },
});

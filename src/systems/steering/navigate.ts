import { RouteCheck } from "../../components/orders.ts";
import { has } from "../../ecs/component.ts";
import { NONE } from "../../ecs/kinds.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { clamp, length, type Point, scratchPoint } from "../../math/plane.ts";
import { TURN } from "../../math/trigonometry.ts";
import { edgeOf } from "../../space/routes/inflated-obstacles.ts";
import { type DistanceField, RouteQuery, roomToTurn } from "../../space/routes/route-query.ts";
import { fieldFor } from "../../space/routes/routes.ts";
import { Arrival } from "../../space/targets/arrival.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior, isActive } from "../../world/behavior.ts";
import type { Notes } from "../../world/force.ts";
import { courseOf, preventOvershoot, responseOf } from "../../world/maneuvers.ts";
import { isInUse, type World } from "../../world/world.ts";
import { REMOVE_WITHIN } from "./seek.ts";

/** The share of its force that it counts on for braking. The rest is for turning. */
const BRAKING = 0.7;

/** The share of its turn rate that it counts on. */
const TURNING = 0.7;

/** A share of the turning radius. */
const ORBIT_MARGIN = 0.15;

const course = scratchPoint();
const routeOf = perWorld(() => new RouteQuery());
const target = new Arrival();

export const navigate = behavior({
  name: "navigate",
  summary: "Goes to its target by the quickest route that its body fits through, and stops there.",
  method:
    "Heads for the next corner of the [route](#routes), at the greatest speed from which it can still brake for the " +
    "turns ahead and for the end. With no target of its own it takes the nearest by route. If it cannot get there, it " +
    "goes as near as it can and rests.",
  weight: 20,
  parameters: { removeWithin: { ...REMOVE_WITHIN, help: "As for `seek`, but never through an obstacle." } },
  needs: ["targets", "routes"],
  writes: [RouteCheck],
  follows: "target",
  arrives: true,
  steer(world, agent, tuning, force) {
    const route = routeOf(world);
    const field = fieldFor(world, agent);
    const found = world.RouteCheck;
    found.isCutOff[agent] = found.vx[agent] = found.vy[agent] = found.cost[agent] = 0;
    if (!field && !aimStraight(world, route, agent)) return;
    if (field && !route.findFor(world, agent, field)) {
      route.dx = route.dy = route.cost = 0;
      route.corner = NONE;
      route.miss = Infinity;
    }
    if (route.miss > 0 && isCutOff(world, route, agent, field)) found.isCutOff[agent] = 1;
    if (force.notes) describe(world, route, agent, force.notes);
    const distance = length(route.dx, route.dy);
    const directionX = distance > 0 ? route.dx / distance : 0;
    const directionY = distance > 0 ? route.dy / distance : 0;
    const acceleration = world.Limits.maxForce[agent] / world.Mass.value[agent];
    const turns = field && route.corner !== NONE && distance > 0;
    const room = distance + (turns ? roomToTurn(field, route.corner, directionX, directionY) : 0);
    const stoppable = room > 0 ? Math.sqrt(2 * BRAKING * acceleration * room) : 0;
    // As in `arriveAt`, this much makes the last of the approach critically damped.
    const damped = (route.cost * responseOf(world, agent, tuning)) / 4;
    const allowed = Math.min(stoppable, damped, topSpeeds(world)[agent]);
    const circle = route.corner === NONE ? circleThroughGoal(world, route, agent) : Infinity;
    const least = world.Limits.minSpeed[agent];
    const turnRate = turnRateOf(world, agent);
    const speed = Math.max(Math.min(allowed, TURNING * turnRate * circle || 0), least);
    found.vx[agent] = speed * directionX;
    found.vy[agent] = speed * directionY;
    found.cost[agent] = route.cost;
    const tightest = Math.max((least * least) / acceleration, least / turnRate);
    if (circle < Infinity && wouldOrbit(route, tightest))
      force.match(world.Velocity.x[agent], world.Velocity.y[agent]);
    else force.match(speed * directionX, speed * directionY);
    preventOvershoot(world, agent, tuning, force);
  },
});

/** With no obstacles, only a closed world's edge can be in the way. */
function aimStraight(world: World<"targets">, route: RouteQuery, agent: number): boolean {
  if (!target.find(world, agent)) return false;
  const x = world.Position.x[agent];
  const y = world.Position.y[agent];
  const { width, height } = world.settings.world;
  const isClosed = edgeOf(world) === "closed";
  const inset = (width + height) * 1e-6;
  route.dx = isClosed ? clamp(x + target.dx, inset, width - inset) - x : target.dx;
  route.dy = isClosed ? clamp(y + target.dy, inset, height - inset) - y : target.dy;
  route.cost = length(route.dx, route.dy);
  route.corner = NONE;
  route.miss = length(target.dx - route.dx, target.dy - route.dy);
  return true;
}

/** A target that stands against a wall is reached if the body can cover it, or come `within` it. */
function isCutOff(world: World<"targets">, route: RouteQuery, agent: number, field?: DistanceField): boolean {
  const reach = field
    ? field.graph.inflated.minLength + 2 * field.graph.inflated.margin
    : world.Body.radius[agent];
  return route.miss > reach && target.find(world, agent) && route.miss > target.radiusFor(world, agent);
}

/** In radians a second. */
function turnRateOf({ TurnLimit, rules }: World, agent: number): number {
  return rules.limitsTurns && has(TurnLimit, agent) ? (TurnLimit.rate[agent] * TURN) / 360 : Infinity;
}

/** The radius of the circle that leads from its present course to the goal. Infinity where that sets no limit. */
function circleThroughGoal(world: World, route: RouteQuery, agent: number): number {
  if (world.Limits.minSpeed[agent] === 0 && !has(world.TurnLimit, agent)) return Infinity;
  if (world.Velocity.x[agent] === 0 && world.Velocity.y[agent] === 0) return Infinity;
  courseOf(world, agent, course);
  const aside = Math.abs(route.dx * course.y - route.dy * course.x);
  return aside > 0 ? (route.dx * route.dx + route.dy * route.dy) / (2 * aside) : Infinity;
}

/**
 * Whether the goal is inside the tightest circle that it can fly, so that it must first fly on. A goal behind must be
 * well outside, and one ahead well inside, or it would waver on the edge for ever. `circleThroughGoal` sets the course.
 */
function wouldOrbit({ dx, dy }: RouteQuery, radius: number): boolean {
  const along = dx * course.x + dy * course.y;
  const aside = Math.abs(dx * course.y - dy * course.x);
  return length(along, aside - radius) < radius * (1 - (ORBIT_MARGIN * along) / length(dx, dy));
}

function describe(world: World<"targets" | "routes">, route: RouteQuery, agent: number, notes: Notes): void {
  const field = fieldFor(world, agent);
  let [x, y, total] = [0, 0, 0];
  for (const leg of field ? route.legs(field) : [{ x: route.dx, y: route.dy }]) {
    notes.line?.(x, y, x + leg.x, y + leg.y);
    x += leg.x;
    y += leg.y;
    total += length(leg.x, leg.y);
  }
  notes.point(x, y);
  const brief = (value: number): string =>
    `${Number(value.toPrecision(3))} ${world.settings.world.unit ?? "px"}`;
  const short = route.miss < Infinity ? ` It stops ${brief(route.miss)} short, as near as it can get.` : "";
  const isShort = route.miss > 0 && isCutOff(world, route, agent, field);
  notes.say?.(isShort ? `Its target cannot be reached.${short}` : `Its route is ${brief(total)} long.`);
}

/** Its bit, or NONE if nobody uses it or a user's behavior has its name. */
export function navigateBit({ registry, counts }: World): number {
  return isInUse(counts, navigate.name) ? registry.behaviors.indexOf(navigate) : NONE;
}

/** Sets `leg` to the first leg of the agent's route among obstacles. False if it follows none. */
export function findFirstLeg(world: World<"targets" | "routes">, agent: number, leg: Point): boolean {
  const field = fieldFor(world, agent);
  if (!field) return false;
  const bit = navigateBit(world);
  const route = routeOf(world);
  if (bit === NONE || !isActive(world, agent, bit) || !route.findFor(world, agent, field)) return false;
  leg.x = route.dx;
  leg.y = route.dy;
  return true;
}

import { RouteCheck } from "../../components/orders.ts";
import { NONE } from "../../ecs/kinds.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { clamp, length } from "../../math/plane.ts";
import { edgeOf } from "../../space/routes/inflated-obstacles.ts";
import { type DistanceField, RouteQuery, roomToTurn } from "../../space/routes/route-query.ts";
import { fieldFor } from "../../space/routes/routes.ts";
import { Arrival } from "../../space/targets/arrival.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";
import type { Notes } from "../../world/force.ts";
import { preventOvershoot, responseOf } from "../../world/maneuvers.ts";
import type { World } from "../../world/world.ts";
import { REMOVE_WITHIN } from "./seek.ts";

/** The share of its force that it counts on for braking. The rest is for turning. */
const BRAKING = 0.7;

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
    world.RouteCheck.isCutOff[agent] = 0;
    if (!field && !aimStraight(world, route, agent)) return;
    if (field && !findRoute(world, route, agent, field)) {
      route.dx = route.dy = route.cost = 0;
      route.corner = NONE;
      route.miss = Infinity;
    }
    if (route.miss > 0 && isCutOff(world, route, agent, field)) world.RouteCheck.isCutOff[agent] = 1;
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
    const speed = Math.max(allowed, world.Limits.minSpeed[agent]);
    if (route.corner === NONE && wouldOrbit(world, route, agent))
      force.match(world.Velocity.x[agent], world.Velocity.y[agent]);
    else force.match(speed * directionX, speed * directionY);
    preventOvershoot(world, agent, tuning, force);
  },
});

function findRoute(world: World, route: RouteQuery, agent: number, field: DistanceField): boolean {
  const { Position, Body } = world;
  route.x = Position.x[agent];
  route.y = Position.y[agent];
  if (field.graph.radius === Body.radius[agent] && route.find(field)) return true;
  route.stepOut(field.graph);
  return route.find(field);
}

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

/** Whether the goal is well inside the tightest circle that the agent can fly, so that it must first fly on. */
function wouldOrbit({ Velocity, Limits, Mass }: World, route: RouteQuery, agent: number): boolean {
  const least = Limits.minSpeed[agent];
  const speed = length(Velocity.x[agent], Velocity.y[agent]);
  if (least === 0 || speed === 0) return false;
  const radius = (Mass.value[agent] * least * least) / Limits.maxForce[agent];
  const aside = Math.abs(route.dx * Velocity.y[agent] - route.dy * Velocity.x[agent]) / speed;
  return route.dx * route.dx + route.dy * route.dy < 2 * radius * aside;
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

import { NONE } from "../../ecs/kinds.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { clamp, length, shortest } from "../../math/plane.ts";
import { edgeOf } from "../../space/routes/inflated-obstacles.ts";
import {
  type DistanceField,
  NEXT_HOP,
  NextHop,
  RouteQuery,
  roomToTurn,
} from "../../space/routes/route-query.ts";
import { fieldFor } from "../../space/routes/routes.ts";
import { leastOverTargets, TargetFinder } from "../../space/targets/target-index.ts";
import { behavior } from "../../world/behavior.ts";
import type { Notes } from "../../world/force.ts";
import { preventOvershoot, responseOf } from "../../world/maneuvers.ts";
import type { World } from "../../world/world.ts";
import { REMOVE_WITHIN } from "./seek.ts";

/** The share of its force that it counts on for braking. The rest is for turning. */
const BRAKING = 0.7;

const routeOf = perWorld(() => new RouteQuery());
const target = new TargetFinder();

export const navigate = behavior({
  name: "navigate",
  summary: "Goes to its target by the shortest route that its body fits through, and stops there.",
  method:
    "Heads for the next corner of the [route](#routes), at the greatest speed from which it can still brake for the " +
    "turns ahead and for the end. With no target of its own it takes the nearest by route. If it cannot get there, it " +
    "goes as near as it can and rests.",
  weight: 20,
  parameters: { removeWithin: { ...REMOVE_WITHIN, help: "As for `seek`, but never through an obstacle." } },
  needs: ["targets", "routes"],
  follows: "target",
  arrives: true,
  steer(world, agent, tuning, force) {
    const route = routeOf(world);
    const field = fieldFor(world, agent);
    if (!field && !aimStraight(world, route, agent)) return;
    if (field && !findRoute(world, route, agent, field)) route.dx = route.dy = route.cost = 0;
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
    const allowed = Math.min(stoppable, damped, world.Limits.maxSpeed[agent]);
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
  return true;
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
  let x = route.dx;
  let y = route.dy;
  notes.line?.(0, 0, x, y);
  for (let corner = route.cost > 0 ? route.corner : NONE; field && corner !== NONE; ) {
    const nextHop = field.nextHops.subarray(corner * NEXT_HOP);
    notes.line?.(x, y, x + nextHop[NextHop.legX], y + nextHop[NextHop.legY]);
    x += nextHop[NextHop.legX];
    y += nextHop[NextHop.legY];
    corner = nextHop[NextHop.next];
  }
  notes.point(x, y);
  const { Position, rules } = world;
  const own = world.Links.target[agent];
  const missOf = (targetX: number, targetY: number): number =>
    length(
      shortest(targetX - Position.x[agent] - x, rules.periodX),
      shortest(targetY - Position.y[agent] - y, rules.periodY),
    );
  const miss =
    own === NONE ? leastOverTargets(world.targets, missOf) : missOf(Position.x[own], Position.y[own]);
  const isShort =
    miss > (field?.graph.inflated.minLength ?? world.Body.radius[agent]) / 2 + route.cost * 1e-5;
  const brief = (value: number): number => Number(value.toPrecision(3));
  if (!isShort) notes.say?.(`Its route is ${brief(route.cost)} px long.`);
  else notes.say?.(`Its target cannot be reached. It stops ${brief(miss)} px short, as near as it can get.`);
}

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

const wayOf = perWorld(() => new RouteQuery());
const target = new TargetFinder();

export const navigate = behavior({
  name: "navigate",
  summary: "Goes to its target by the shortest route that its body fits through, and stops there.",
  method:
    "Heads for the next corner of the [route](#routes), at the greatest speed from which it can still brake for the " +
    "turns ahead and for the end. With no target of its own it takes the nearest by route. If it cannot get there, it " +
    "goes as near as it can and rests.",
  weight: 20,
  parameters: {
    removeWithin: { ...REMOVE_WITHIN, help: "As for `seek`, but never through an obstacle." },
  },
  needs: ["targets", "routes"],
  follows: "target",
  arrives: true,
  steer(world, agent, tuning, force) {
    const way = wayOf(world);
    const field = fieldFor(world.routes, world, agent);
    if (!field && !aimStraight(world, way, agent)) return;
    if (field && !findRoute(world, way, agent, field)) way.dx = way.dy = way.cost = 0;
    if (force.notes) describe(world, way, agent, field, force.notes);
    const distance = length(way.dx, way.dy);
    const directionX = distance > 0 ? way.dx / distance : 0;
    const directionY = distance > 0 ? way.dy / distance : 0;
    const acceleration = world.Limits.maxForce[agent] / world.Mass.value[agent];
    const turns = field && way.corner !== NONE && distance > 0;
    const room = distance + (turns ? roomToTurn(field, way.corner, directionX, directionY) : 0);
    const stoppable = room > 0 ? Math.sqrt(2 * BRAKING * acceleration * room) : 0;
    // As in `arriveAt`, this much makes the last of the approach critically damped.
    const damped = (way.cost * responseOf(world, agent, tuning)) / 4;
    const allowed = Math.min(stoppable, damped, world.Limits.maxSpeed[agent]);
    const speed = Math.max(allowed, world.Limits.minSpeed[agent]);
    if (way.corner === NONE && wouldOrbit(world, way, agent))
      force.match(world.Velocity.x[agent], world.Velocity.y[agent]);
    else force.match(speed * directionX, speed * directionY);
    preventOvershoot(world, agent, tuning, force);
  },
});

function findRoute({ Position, Body }: World, way: RouteQuery, agent: number, field: DistanceField): boolean {
  way.x = Position.x[agent];
  way.y = Position.y[agent];
  if (field.map.radius === Body.radius[agent] && way.find(field)) return true;
  way.stepOut(field.map);
  return way.find(field);
}

/** With no obstacles, only a closed world's edge can be in the way. */
function aimStraight(world: World<"targets">, way: RouteQuery, agent: number): boolean {
  if (!target.find(world, agent)) return false;
  const x = world.Position.x[agent];
  const y = world.Position.y[agent];
  const { width, height } = world.settings.world;
  const isClosed = edgeOf(world) === "closed";
  const inset = (width + height) * 1e-6;
  way.dx = isClosed ? clamp(x + target.dx, inset, width - inset) - x : target.dx;
  way.dy = isClosed ? clamp(y + target.dy, inset, height - inset) - y : target.dy;
  way.cost = length(way.dx, way.dy);
  way.corner = NONE;
  return true;
}

/** Whether the goal is well inside the tightest circle that the agent can fly, so that it must first fly on. */
function wouldOrbit({ Velocity, Limits, Mass }: World, way: RouteQuery, agent: number): boolean {
  const least = Limits.minSpeed[agent];
  const speed = length(Velocity.x[agent], Velocity.y[agent]);
  if (least === 0 || speed === 0) return false;
  const radius = (Mass.value[agent] * least * least) / Limits.maxForce[agent];
  const aside = Math.abs(way.dx * Velocity.y[agent] - way.dy * Velocity.x[agent]) / speed;
  return way.dx * way.dx + way.dy * way.dy < 2 * radius * aside;
}

function describe(
  world: World<"targets">,
  way: RouteQuery,
  agent: number,
  field: DistanceField | undefined,
  notes: Notes,
): void {
  let x = way.dx;
  let y = way.dy;
  notes.line?.(0, 0, x, y);
  for (let corner = way.cost > 0 ? way.corner : NONE; field && corner !== NONE; ) {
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
  const isShort = miss > (field?.map.inflated.grain ?? world.Body.radius[agent]) / 2 + way.cost * 1e-5;
  const brief = (value: number): number => Number(value.toPrecision(3));
  notes.say?.(
    isShort
      ? `Its target cannot be reached. It stops ${brief(miss)} px short, as near as it can get.`
      : `Its route is ${brief(way.cost)} px long.`,
  );
}

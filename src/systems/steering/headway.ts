import { hasBit } from "../../components/behavior-mask.ts";
import { NONE } from "../../ecs/kinds.ts";
import { positive, timeParameter } from "../../ecs/parameters.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { HalfPlanes } from "../../math/half-planes.ts";
import { clamp, length } from "../../math/plane.ts";
import { keepOffObstacles, MAX_OBSTACLES } from "../../space/avoidance/orca.ts";
import { Ranking } from "../../space/avoidance/ranking.ts";
import { nearbyOf } from "../../space/obstacles/nearby.ts";
import { NEXT_HOP, NextHop, RouteQuery } from "../../space/routes/route-query.ts";
import { fieldFor } from "../../space/routes/routes.ts";
import { Sight } from "../../space/sight/sight.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";
import type { World } from "../../world/world.ts";
import { navigateBit } from "./navigate.ts";

const MAX_NEIGHBORS = 8;
/** Ranks after every real gap. */
const BEHIND = 1e30;

/** One that comes toward it at this share of its top speed is oncoming. */
const ONCOMING = 0.25;

/** The speed that it tries to make up on the outside of a bend, as a share of what it is denied. */
const SWING = 2;
/** In body radii: the room that this takes beside the corner. */
const SWING_ROOM = 3;

const scratchOf = perWorld(() => ({ seen: new Sight(), ranking: new Ranking(), route: new RouteQuery() }));
const permitted = new HalfPlanes(MAX_NEIGHBORS + MAX_OBSTACLES);

export const headway = behavior({
  name: "headway",
  summary: "Goes no faster than the free gap ahead allows, as people in a crowd do.",
  method:
    "Its speed toward each of the 8 nearest agents ahead, of any species, is at most the gap between their bodies over " +
    "`timeGap`. It takes the velocity nearest to the one that it wants, so it edges toward free space as it slows, and with `navigate` toward the outside of a bend. It " +
    "corrects the result of all the other behaviors, `avoidCollisions` included, within `maxForce`, and a weight of 1 or " +
    "more makes the whole correction. The rule for the speed is that of Tordeux, Chraibi and Seyfried (2016). " +
    "See [Pedestrians](pedestrians.md).",
  parameters: {
    timeGap: positive(
      timeParameter(0.5, [0.1, 2], "The time that it keeps between itself and the one ahead."),
    ),
  },
  needs: ["grid", "obstacles", "targets", "routes"],
  corrects: true,
  steer(world, agent, { timeGap, weight }, force) {
    const { Velocity, UncorrectedForce: before, Mass, Limits, Body } = world;
    const { seen, ranking } = scratchOf(world);
    const impulse = world.settings.world.dt / Mass.value[agent];
    permitted.radius = topSpeeds(world)[agent];
    permitted.wantedX = Velocity.x[agent] + before.x[agent] * impulse;
    permitted.wantedY = Velocity.y[agent] + before.y[agent] * impulse;
    permitted.limitWanted();

    seen.look(world, agent, world.rules.everySpecies);
    const { count, entities, dx, dy, squared } = seen;
    const routeBit = navigateBit(world);
    const gaps = ranking.begin(world, count);
    for (let item = 0; item < count; item++) {
      const isAhead = dx[item] * permitted.wantedX + dy[item] * permitted.wantedY > 0;
      gaps[item] =
        isAhead && follows(world, routeBit, agent, entities[item])
          ? Math.sqrt(squared[item]) - Body.radius[entities[item]]
          : BEHIND;
    }
    ranking.sort(MAX_NEIGHBORS);

    let isHindered = false;
    for (permitted.count = 0; permitted.count < Math.min(count, MAX_NEIGHBORS); permitted.count++) {
      const item = ranking.order[permitted.count];
      if (gaps[item] >= BEHIND / 2) break;
      const toward = dx[item] * permitted.wantedX + dy[item] * permitted.wantedY;
      const distance = Math.sqrt(squared[item]);
      const most = Math.max(distance - Body.radius[agent] - Body.radius[entities[item]], 0) / timeGap;
      const plane = permitted.list[permitted.count];
      plane.normalX = -dx[item] / distance;
      plane.normalY = -dy[item] / distance;
      plane.bound = -most;
      if (toward <= most * distance) continue;
      isHindered = true;
      force.notes?.point(dx[item], dy[item]);
    }
    if (!isHindered || weight === 0) return;
    keepOffObstacles(world, agent, permitted);
    permitted.solve();
    if (routeBit !== NONE && hasBit(world.BehaviorMask, agent, routeBit)) swingWide(world, agent);

    const strength = clamp(weight, -1, 1);
    const x = before.x[agent] + strength * ((permitted.x - Velocity.x[agent]) / impulse - before.x[agent]);
    const y = before.y[agent] + strength * ((permitted.y - Velocity.y[agent]) / impulse - before.y[agent]);
    const share = world.rules.limitsForce ? Math.min(Limits.maxForce[agent] / length(x, y) || 0, 1) : 1;
    force.set((x * share - before.x[agent]) / weight, (y * share - before.y[agent]) / weight);
  },
});

/** Whether the other is one to keep behind. Those who come the other way are passed, with only their bodies' room. */
function follows(world: World<"targets">, routeBit: number, agent: number, other: number): boolean {
  const { BehaviorMask, RouteCheck: route, Links, Velocity } = world;
  if (routeBit === NONE || !hasBit(BehaviorMask, agent, routeBit) || !hasBit(BehaviorMask, other, routeBit)) {
    const along = Velocity.x[other] * permitted.wantedX + Velocity.y[other] * permitted.wantedY;
    return along >= -ONCOMING * topSpeeds(world)[other] * length(permitted.wantedX, permitted.wantedY);
  }
  // Two that make for one door from either side each have the other before them. The one with less way left goes first.
  if (Links.target[other] === Links.target[agent]) return route.cost[other] <= route.cost[agent];
  return route.vx[agent] * route.vx[other] + route.vy[agent] * route.vy[other] >= 0;
}

/** Every route hugs the inside of a corner, where there is room for one file. Those who are held back go round outside. */
function swingWide(world: World<"obstacles" | "targets" | "routes">, agent: number): void {
  const { vx, vy } = world.RouteCheck;
  const denied =
    (permitted.wantedX - permitted.x) * vx[agent] + (permitted.wantedY - permitted.y) * vy[agent];
  const side = denied > 0 ? sideOfWideTurn(world, agent) : 0;
  if (side === 0) return;
  const swing = (SWING * side * denied) / (vx[agent] * vx[agent] + vy[agent] * vy[agent]);
  permitted.wantedX += swing * vy[agent];
  permitted.wantedY -= swing * vx[agent];
  permitted.limitWanted();
  permitted.solve();
}

/** The `side` of its route's next corner, or 0 if it has none, or there is no room beyond it, as in a gate. */
function sideOfWideTurn(world: World<"obstacles" | "targets" | "routes">, agent: number): number {
  const { route } = scratchOf(world);
  const field = fieldFor(world, agent);
  if (!field || !route.findFor(world, agent, field) || route.corner === NONE) return 0;
  const at = route.corner * NEXT_HOP;
  const side = field.nextHops[at + NextHop.side];
  const radius = world.Body.radius[agent];
  const aheadX = radius * field.nextHops[at + NextHop.aheadX];
  const aheadY = radius * field.nextHops[at + NextHop.aheadY];
  const nearby = nearbyOf(world);
  nearby.probe.x = route.x + route.dx + aheadX;
  nearby.probe.y = route.y + route.dy + aheadY;
  nearby.probe.aim(SWING_ROOM * side * aheadY, -SWING_ROOM * side * aheadX);
  nearby.probe.padding = radius / 2;
  return nearby.isBlocked(world.obstacles) ? 0 : side;
}

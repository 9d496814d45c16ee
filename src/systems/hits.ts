import { Body } from "../components/body.ts";
import { Position } from "../components/motion.ts";
import { countOf } from "../ecs/entities.ts";
import { perWorld } from "../ecs/scratch.ts";
import { length } from "../math/plane.ts";
import { nearbyOf } from "../space/obstacles/nearby.ts";
import { raise } from "../world/outcome.ts";
import { system } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";

/** Finds where bodies begin to touch obstacles, while anybody listens. It remembers nothing from step to step. */

type Colliding = MainWorld<"obstacles" | "previous">;

/** In skins: how near is touching. */
const TOUCHING = 2;
/** One that closes in by less than this share of its speed is sliding. */
const SLIDING = 1e-3;

/** By agent: the id of the first obstacle in the way of its move. It may slide off that again within the step. */
const blockersOf = perWorld(() => new Map<number, number>());

function isNeeded(world: MainWorld<never>): boolean {
  return world.outcome.awaited.includes("hit") && world.rules.collides && countOf(world, "obstacles") > 0;
}

const shared = {
  query: [Position, Body],
  writes: [],
  needs: ["previous", "obstacles"],
  essential: true,
  isNeeded,
} as const;

export const beforeHits = system({
  ...shared,
  name: "before-hits",
  summary: "Notes what each body is about to run into.",
  passes: [{ once: findBlockers }],
});

export const afterHits = system({
  ...shared,
  name: "after-hits",
  summary: "Tells of the obstacles that bodies have begun to touch.",
  passes: [{ once: tellHits }],
});

function findBlockers(world: Colliding, agents: Int32Array): void {
  const { obstacles } = world;
  const blockers = blockersOf(world);
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  blockers.clear();
  for (const agent of agents) {
    probe.aimAlongMove(world, agent);
    probe.range = Math.min(probe.range, obstacles.periodX, obstacles.periodY);
    probe.gatherAlong(obstacles);
    const item = nearby.cast();
    if (item >= 0) blockers.set(agent, obstacles.owners[probe.indexes[item]]);
  }
}

function tellHits(world: Colliding, agents: Int32Array): void {
  for (const agent of agents) {
    const blocker = blockersOf(world).get(agent);
    const now = touched(world, agent, false);
    if (blocker !== undefined) now.unshift(blocker);
    const before = now.length > 0 ? touched(world, agent, true) : now;
    for (const [index, obstacle] of now.entries())
      if (!before.includes(obstacle) && now.indexOf(obstacle) === index)
        raise(world, "hit", { agent: world.Id.value[agent], obstacle });
  }
}

/** The ids of the obstacles that a body touches now, or touched when the step began. */
function touched(world: Colliding, agent: number, isAtStart: boolean): number[] {
  const { Position, Previous, obstacles } = world;
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  const [vx, vy] = isAtStart ? [Previous.vx[agent], Previous.vy[agent]] : [0, 0];
  const slide = length(vx, vy) * world.settings.world.dt;
  probe.startAtAgent(isAtStart ? Previous : Position, agent);
  probe.padding = world.Body.radius[agent] + 2 * obstacles.skin;
  probe.range = TOUCHING * obstacles.skin + slide;
  probe.gatherAround(obstacles);
  const ids: number[] = [];
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    // A slide runs along a tangent, and so ends a little off a round surface.
    const isSliding = vx * nearby.normalX + vy * nearby.normalY >= -SLIDING * length(vx, vy);
    const bulge = isSliding ? (slide * slide) / (nearby.distance + slide + 1e-300) : 0;
    if (nearby.gap <= TOUCHING * obstacles.skin + bulge) ids.push(obstacles.owners[probe.indexes[item]]);
  }
  return ids;
}

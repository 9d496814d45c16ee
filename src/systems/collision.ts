import { Body } from "../components/body.ts";
import { Position, Velocity } from "../components/motion.ts";
import { countOf } from "../ecs/entities.ts";
import { perWorld } from "../ecs/scratch.ts";
import { type Point, scratchPoint } from "../math/plane.ts";
import { findCandidates } from "../space/obstacles/broad-phase.ts";
import { moveOut } from "../space/obstacles/free-place.ts";
import { Nearby } from "../space/obstacles/nearby.ts";
import { isInPolygon } from "../space/obstacles/obstacle-index.ts";
import { isOutside } from "../space/obstacles/segments.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";

/** A move is cut into legs at each contact and each lap of a wrapping world. What is left after these is dropped. */
const MAX_LEGS = 32;

/** Its own, since it asks other questions in the middle of a sweep. */
const sweepOf = perWorld(() => new Nearby());
const place = scratchPoint();

/** Sweeps each body along its move, so that no speed carries it through a wall, however thin. */
export const collision = system({
  name: "collision",
  summary: "Stops bodies at obstacles and lets them slide.",
  query: [Position, Velocity, Body],
  writes: [Position, Velocity],
  needs: ["previous", "obstacles"],
  isNeeded: (world) => countOf(world, "obstacles") > 0,
  passes: [{ run: collide }],
});

function collide(world: World<"obstacles" | "previous">, all: Int32Array, from: number, to: number): void {
  const { Previous, obstacles } = world;
  const way = { start: Previous, time: world.settings.world.dt, maxTurningTime: 0, clearance: 0 };
  const agents = world.hasEditedMoves ? all : findCandidates(world, from, to, way);
  const nearby = sweepOf(world);
  const { probe } = nearby;
  const longestLeg = Math.min(obstacles.periodX, obstacles.periodY);
  const hasPolygons = obstacles.polygons.columns + obstacles.shutPolygons.columns > 0;
  for (let index = 0; index < agents.length; index++) {
    probe.aimAlongMove(world, agents[index]);
    if (hasPolygons && isInPolygon(obstacles, probe)) continue;
    if (probe.range <= longestLeg) {
      probe.gatherAlong(obstacles);
      if (nearby.measureNearest() < 0 || nearby.gap > probe.range) continue;
    }
    sweep(world, agents[index]);
  }
  // One that is deep inside a polygon is near no edge, and so may be no candidate.
  for (let index = 0; hasPolygons && index < all.length; index++) {
    probe.startAtAgent(Previous, all[index]);
    if (!isInPolygon(obstacles, probe)) continue;
    probe.aimAlongMove(world, all[index]);
    sweep(world, all[index]);
  }
}

/** Moves a body on from where it is, as far as the obstacles let it. */
export function moveAndSlide(world: World<"obstacles">, agent: number, offset: Point): void {
  const { probe } = sweepOf(world);
  probe.startAtAgent(world.Position, agent);
  probe.aim(offset.x, offset.y);
  probe.padding = world.Body.radius[agent] + 2 * world.obstacles.skin;
  sweep(world, agent);
}

/** Carries out the move that `probe` holds. */
function sweep(world: World<"obstacles">, agent: number): void {
  const { Position, Velocity, obstacles } = world;
  const longestLeg = Math.min(obstacles.periodX, obstacles.periodY);
  const nearby = sweepOf(world);
  const { probe } = nearby;
  let remaining = probe.range;
  let lastNormalX = 0;
  let lastNormalY = 0;
  leaveObstacles(world, agent);

  for (let leg = 0; leg < MAX_LEGS && remaining > 0; leg++) {
    probe.range = Math.min(remaining, longestLeg);
    const hasHit = nearby.isBlocked(obstacles);
    const { directionX, directionY } = probe;
    const { normalX, normalY, travel } = nearby;
    probe.x += directionX * travel;
    probe.y += directionY * travel;
    remaining -= travel;
    if (!hasHit) continue;
    // Sliding on beyond a bouncing edge could lead round the end of a wall that meets it.
    if (world.settings.world.border === "bounce" && isOutside(world, probe.x, probe.y)) break;

    const inward = Math.min(Velocity.x[agent] * normalX + Velocity.y[agent] * normalY, 0);
    Velocity.x[agent] -= inward * normalX;
    Velocity.y[agent] -= inward * normalY;
    // The share of the move that runs along the surface, signed by the tangent (-normalY, normalX).
    const slide = directionY * normalX - directionX * normalY;
    probe.directionX = slide < 0 ? normalY : -normalY;
    probe.directionY = slide < 0 ? -normalX : normalX;
    remaining *= Math.abs(slide);
    const isCornered = probe.directionX * lastNormalX + probe.directionY * lastNormalY < -1e-6;
    if (isCornered && travel <= obstacles.skin) {
      Velocity.x[agent] = Velocity.y[agent] = 0;
      break;
    }
    lastNormalX = normalX;
    lastNormalY = normalY;
  }
  Position.x[agent] = probe.x;
  Position.y[agent] = probe.y;
}

/** Starts the move from a free place if the body is inside an obstacle. */
function leaveObstacles(world: World<"obstacles">, agent: number): void {
  const nearby = sweepOf(world);
  const { probe } = nearby;
  probe.range = 0;
  probe.gatherAround(world.obstacles);
  const isClear = nearby.measureNearest() < 0 || nearby.gap >= -world.obstacles.skin;
  if (isClear && !isInPolygon(world.obstacles, probe)) return;
  place.x = probe.x;
  place.y = probe.y;
  moveOut(world, place, world.Body.radius[agent]);
  probe.startAt(place);
}

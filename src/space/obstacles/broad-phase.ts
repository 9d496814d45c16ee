/**
 * A quick first pass that drops the agents whose way is plainly clear of obstacles. It errs toward keeping
 * an agent, so it changes no result, and it is one flat loop, which makes it cheaper than a `Probe`.
 */

import { perWorld } from "../../ecs/scratch.ts";
import { CellWalk } from "../grid/cell-walk.ts";
import type { Corridor, ObstacleSpace } from "../space.ts";

/** The length of a way: `time` seconds of travel, the turning radius up to `most` seconds more, and a gap. */
export function reachOf(speed: number, turning: number, most: number, time: number, gap: number): number {
  return speed * (time + Math.min(turning, most)) + gap;
}

const walk = new CellWalk();
const listOf = perWorld(() => ({ kept: new Int32Array(0) }));

/** The agents in the range that may have an obstacle in their way. The list holds until the next call, or list of neighbors. */
export function findCandidates(world: ObstacleSpace, from: number, to: number, way: Corridor): Int32Array {
  const agents = world.kernel.simdPasses?.broadPhase(world, from, to, way) ?? world.agents.subarray(from, to);
  // Nearly all that such a table keeps do have something in their way.
  if (world.nearestTable.isComplete) return agents;
  const { Velocity, Mass, Limits, Body, obstacles } = world;
  const { circles, periodX, periodY, skin } = obstacles;
  const { start, time, maxTurningTime, clearance } = way;
  const list = listOf(world);
  if (list.kept.length < to - from) list.kept = new Int32Array(to - from);
  const { kept } = list;
  let count = 0;

  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const vx = Velocity.x[agent];
    const vy = Velocity.y[agent];
    const speed = Math.sqrt(vx * vx + vy * vy);
    const headingX = speed > 0 ? vx / speed : 1;
    const headingY = speed > 0 ? vy / speed : 0;
    // With no force at all this is Infinity; the tiny term keeps it from being 0 / 0 at rest.
    const turning = (Mass.value[agent] * speed + 1e-300) / Limits.maxForce[agent];
    const half = reachOf(speed, turning, maxTurningTime, time, clearance) / 2;
    const padding = Body.radius[agent] + clearance + 4 * skin;
    const x = start.x[agent] + headingX * half;
    const y = start.y[agent] + headingY * half;
    const reachX = Math.abs(headingX) * half + padding;
    const reachY = Math.abs(headingY) * half + padding;

    let mayHit =
      periodX < Infinity && (x < reachX || y < reachY || x + reachX >= periodX || y + reachY >= periodY);
    for (walk.begin(obstacles, x, y, reachX, reachY); !mayHit && walk.nextRow(obstacles); ) {
      for (let at = 3 * walk.from, end = 3 * walk.to; at < end && !mayHit; at += 3) {
        const dx = circles[at] - x;
        const dy = circles[at + 1] - y;
        const radius = circles[at + 2] + padding;
        const aside = dy * headingX - dx * headingY;
        const past = Math.abs(dx * headingX + dy * headingY) - half;
        // Half of (past + |past|) is max(past, 0), without a branch that would be taken at random.
        const beyond = (past + Math.abs(past)) / 2;
        mayHit = aside * aside + beyond * beyond <= radius * radius;
      }
    }
    if (mayHit) kept[count++] = agent;
  }
  return kept.subarray(0, count);
}

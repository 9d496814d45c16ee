import { Role } from "../../components/steering.ts";
import { lengthParameter, positive, timeParameter } from "../../ecs/parameters.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { HalfPlanes } from "../../math/half-planes.ts";
import { detour } from "../../space/avoidance/detour.ts";
import { Encounters, MAX_ENCOUNTERS } from "../../space/avoidance/encounters.ts";
import { keepOffObstacles, MAX_OBSTACLES, permitVelocities } from "../../space/avoidance/orca.ts";
import { canYield, isInTheWay, isStalled, resolveDeadlock } from "../../space/avoidance/right-of-way.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior, type TuningOf } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import type { World } from "../../world/world.ts";

/** The clearance is at most this share of the way left, so that it can take its place between others. */
const CLEARANCE_NEAR_TARGET = 0.25;

const encountersOf = perWorld(() => new Encounters());
const permitted = new HalfPlanes(MAX_ENCOUNTERS + MAX_OBSTACLES);

export const avoidCollisions = behavior({
  name: "avoidCollisions",
  summary: "Keeps to velocities that will not run it into other agents.",
  method:
    "Optimal reciprocal collision avoidance (van den Berg and others, 2011), over the 10 most pressing agents of any " +
    "species that it sees. It corrects the result of all the other behaviors: see [Bodies and crowds](#bodies-and-crowds). " +
    "A weight of 1 or more makes the whole correction. Sight must reach far enough for `maxForce` to make it in time.",
  weight: 1.5,
  parameters: {
    lookAhead: positive(timeParameter(1.5, [0.1, 4], "How far ahead it predicts.")),
    clearance: lengthParameter(6, 30, "The gap that it tries to leave."),
  },
  needs: ["grid", "obstacles"],
  corrects: true,
  steer(world, agent, tuning, force) {
    const met = encountersOf(world);
    const { goalX, goalY } = world.Intent;
    const wayLeft = Math.sqrt(goalX[agent] * goalX[agent] + goalY[agent] * goalY[agent]);
    met.clearance = Math.min(tuning.clearance, CLEARANCE_NEAR_TARGET * wayLeft);
    met.lookAhead = tuning.lookAhead;
    met.find(world, agent);
    const isPlanned = world.Intent.role[agent] !== Role.none;
    if ((met.count === 0 && !isPlanned) || tuning.weight === 0) return;

    wantIntendedVelocity(world, agent);
    world.Intent.isStalled[agent] = Number(isStalled(world, agent, met));
    if (isPlanned) followPlan(world, agent, met);
    const hasTurned = detour(world, agent, met, permitted);
    permitVelocities(world, agent, met, permitted);
    resolveDeadlock(world, agent, met, permitted);
    let isHindered = hasTurned || isPlanned;
    let mustGoRound = false;
    for (let index = 0; index < met.count; index++) {
      const { normalX, normalY, bound } = permitted.list[index];
      if (normalX * permitted.wantedX + normalY * permitted.wantedY >= bound) continue;
      const encounter = met.list[index];
      isHindered = true;
      mustGoRound ||= !hasTurned && isInTheWay(world, agent, encounter);
      if (force.notes) force.notes.point(encounter.dx, encounter.dy);
      else if (mustGoRound) break;
    }
    if (!isHindered) return;

    keepOffObstacles(world, agent, permitted);
    if (!permitted.solve()) brake();
    else if (mustGoRound) keepRight();
    correct(world, agent, tuning, force);
  },
});

/** The velocity that the other behaviors would leave it with after this step. */
function wantIntendedVelocity(world: World, agent: number): void {
  const { Velocity, Intent, Mass, settings } = world;
  const impulse = settings.world.dt / Mass.value[agent];
  permitted.radius = topSpeeds(world)[agent];
  permitted.wantedX = Velocity.x[agent] + Intent.forceX[agent] * impulse;
  permitted.wantedY = Velocity.y[agent] + Intent.forceY[agent] * impulse;
  permitted.limitWanted();
}

/** The plan has reckoned with the solid bodies that avoid. The others are still to be kept clear of. */
function followPlan(world: World, agent: number, met: Encounters): void {
  permitted.wantedX = world.Intent.plannedX[agent];
  permitted.wantedY = world.Intent.plannedY[agent];
  permitted.limitWanted();
  for (let index = met.count - 1; index >= 0; index--)
    if (canYield(world, met.list[index].other)) met.drop(index);
}

/** Tries to make up the speed that it is denied to its right. When all do so, a standoff becomes a roundabout. */
function keepRight(): void {
  const { wantedX, wantedY, x, y } = permitted;
  const denied = 1 - (x * wantedX + y * wantedY) / (wantedX * wantedX + wantedY * wantedY);
  if (!(denied > 0)) return;
  const turn = Math.min(denied, 1);
  permitted.wantedX -= turn * wantedY;
  permitted.wantedY += turn * wantedX;
  permitted.limitWanted();
  permitted.solve();
}

/** Where no velocity is safe, the slowest of the least unsafe buys time. */
function brake(): void {
  permitted.wantedX = permitted.wantedY = 0;
  permitted.solve();
}

/** Sets the force that, weighted and added to the intended one, leads to the permitted velocity within the budget. */
function correct(world: World, agent: number, tuning: TuningOf<unknown, never>, force: Force): void {
  const { Velocity, Intent, Mass, Limits, Steering } = world;
  const perImpulse = Mass.value[agent] / world.settings.world.dt;
  let budget = world.rules.limitsForce ? Limits.maxForce[agent] : Infinity;
  // Without priority of its own, it leaves the priority forces their share.
  let keptX = tuning.priority ? 0 : Steering.urgent.x[agent];
  let keptY = tuning.priority ? 0 : Steering.urgent.y[agent];
  const kept = Math.sqrt(keptX * keptX + keptY * keptY);
  if (kept > budget) {
    keptX *= budget / kept;
    keptY *= budget / kept;
  }
  budget = Math.max(budget - kept, 0);

  const intendedX = Intent.forceX[agent];
  const intendedY = Intent.forceY[agent];
  const strength = Math.min(Math.max(tuning.weight, -1), 1);
  const x = intendedX + strength * ((permitted.x - Velocity.x[agent]) * perImpulse - intendedX) - keptX;
  const y = intendedY + strength * ((permitted.y - Velocity.y[agent]) * perImpulse - intendedY) - keptY;
  const size = Math.sqrt(x * x + y * y);
  const share = size > budget ? budget / size : 1;
  force.set((keptX + x * share - intendedX) / tuning.weight, (keptY + y * share - intendedY) / tuning.weight);
}

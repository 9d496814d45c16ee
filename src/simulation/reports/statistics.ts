/** Figures that describe each species' motion. Sums run in order of id, so they too are repeatable. */

import { entitiesById } from "../../ecs/by-id.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { length, shortest } from "../../math/plane.ts";
import { Purpose, randomBits } from "../../math/random.ts";
import { cosTurns, roughAngle, sinTurns, TURN } from "../../math/trigonometry.ts";
import type { Rules } from "../../settings/rules.ts";
import { FIGURES, totalsOf, ZONE_FIGURES } from "../../settings/settings.ts";
import type { MainWorld, World } from "../../world/world.ts";
import { refreshZones } from "../derived/refresh.ts";
import { finish, type Work } from "../stepping/work.ts";
import { type CustomFigures, customFigures } from "./custom-figures.ts";
import { measureZones, type ZoneStats } from "./zone-figures.ts";

/** Up to this many agents, distances are over all pairs; above it, over a sample of pairs. */
const EXACT_PAIRS_UP_TO = 2000;
const SAMPLED_PAIRS = 100_000;
const GATHERED_AT_A_GO = 65_536;

/** A figure is null when there are too few agents for it. */
export interface SpeciesStats extends CustomFigures {
  count: number;
  speedMean: number | null;
  speedSd: number | null;
  distanceMean: number | null;
  distanceSd: number | null;
  /** Present when the two distance figures come from a sample of pairs. */
  distanceEstimated?: true;
  /** |mean heading|: 1 when all fly the same way. */
  polarization: number | null;
  /** |mean of unit(p - center) × heading|: 1 when all circle the center the same way. */
  milling: number | null;
  /** How many of this species have been caught. */
  caught: number;
  /** By name, where any zone is for this species. */
  zones?: Record<string, ZoneStats>;
}

export interface Stats {
  step: number;
  /** Simulated seconds. */
  time: number;
  count: number;
  species: Record<string, SpeciesStats>;
}

/** One species' state, in order of id. */
type Motion = Record<"x" | "y" | "vx" | "vy", Float32Array>;

/** Reused from call to call, so that watching the statistics makes no garbage for each agent. */
const spareOf = perWorld(() => ({ floats: new Float32Array(0) }));

export function measure(world: MainWorld): Stats {
  return finish(measuring(world));
}

export function* measuring(world: MainWorld): Work<Stats> {
  const { count } = entitiesById(world, "agents");
  refreshZones(world);
  // Taken, since the world may be measured again during a pause.
  const spare = spareOf(world);
  const scratch = spare.floats.length >= 4 * count ? spare.floats : new Float32Array(4 * count);
  spare.floats = new Float32Array(0);
  const species: [string, SpeciesStats][] = [];
  for (const [index, { name }] of world.settings.species.entries()) {
    const motion = yield* gather(world, index, scratch);
    const members = motion.x.length;
    const [speedMean, speedSd] = members > 0 ? speeds(motion) : [null, null];
    const [distanceMean, distanceSd] = members > 1 ? distances(world, motion) : [null, null];
    yield;
    const { polarization, milling } = order(world, motion);
    const estimate = members > EXACT_PAIRS_UP_TO && ({ distanceEstimated: true } as const);
    const figures = { count: members, speedMean, speedSd, distanceMean, distanceSd, ...estimate };
    const { caught, entered } = totalsOf(world, name);
    const zones = measureZones(world.zones, index, motion, entered);
    species.push([
      name,
      { ...figures, polarization, milling, caught, ...customFigures(world, index), ...(zones && { zones }) },
    ]);
  }
  spare.floats = scratch;
  return { step: world.step, time: world.time, count, species: Object.fromEntries(species) };
}

/** A species' figures by dotted name, such as "milling", "states.graze" or "components.energy.level". */
export function flatFigures(stats: SpeciesStats): Map<string, number | null> {
  return new Map([
    ...FIGURES.map((figure) => [figure, stats[figure]] as const),
    ...Object.entries(stats.states ?? {}).map(([state, count]) => [`states.${state}`, count] as const),
    ...Object.entries(stats.components ?? {}).flatMap(([name, fields]) =>
      Object.entries(fields).map(([field, mean]) => [`components.${name}.${field}`, mean] as const),
    ),
    ...Object.entries(stats.zones ?? {}).flatMap(([name, figures]) =>
      ZONE_FIGURES.map((figure) => [`zones.${name}.${figure}`, figures[figure]] as const),
    ),
  ]);
}

function* gather(world: MainWorld, species: number, scratch: Float32Array): Work<Motion> {
  const { count, entities } = entitiesById(world, "agents");
  const part = (index: number, end = count): Float32Array =>
    scratch.subarray(index * count, index * count + end);
  const motion = { x: part(0), y: part(1), vx: part(2), vy: part(3) };
  let members = 0;
  for (let from = 0; from < count; from += GATHERED_AT_A_GO) {
    members = append(world, entities.subarray(from, from + GATHERED_AT_A_GO), species, motion, members);
    yield;
  }
  return { x: part(0, members), y: part(1, members), vx: part(2, members), vy: part(3, members) };
}

/** Adds those of one species after the first `held`, and returns how many are then held. */
function append(world: World, agents: Int32Array, species: number, motion: Motion, held: number): number {
  const { Position, Velocity, Species } = world;
  let count = held;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (Species.index[agent] !== species) continue;
    motion.x[count] = Position.x[agent];
    motion.y[count] = Position.y[agent];
    motion.vx[count] = Velocity.x[agent];
    motion.vy[count++] = Velocity.y[agent];
  }
  return count;
}

type Spread = [mean: number, deviation: number];

function meanAndDeviation(count: number, sum: number, sumOfSquares: number): Spread {
  const mean = sum / count;
  return [mean, Math.sqrt(Math.max(sumOfSquares / count - mean * mean, 0))];
}

function speeds({ vx, vy }: Motion): Spread {
  // Measured from the first agent's, so that equal speeds leave no rounding noise in the deviation.
  const origin = length(vx[0], vy[0]);
  let sum = 0;
  let sumOfSquares = 0;
  for (let index = 0; index < vx.length; index++) {
    const excess = length(vx[index], vy[index]) - origin;
    sum += excess;
    sumOfSquares += excess * excess;
  }
  const [mean, deviation] = meanAndDeviation(vx.length, sum, sumOfSquares);
  return [origin + mean, deviation];
}

function distances({ rules, step }: World, motion: Motion): Spread {
  const count = motion.x.length;
  totals.fill(0);
  if (count <= EXACT_PAIRS_UP_TO) {
    for (let first = 1; first < count; first++) addDistances(rules, motion, first, 0, first);
    return meanAndDeviation((count * (count - 1)) / 2, totals[0], totals[1]);
  }
  for (let pair = 0; pair < SAMPLED_PAIRS; pair++) {
    const first = randomBits(rules.seed, 2 * pair, step, Purpose.pairs) % count;
    const second =
      (first + 1 + (randomBits(rules.seed, 2 * pair + 1, step, Purpose.pairs) % (count - 1))) % count;
    addDistances(rules, motion, first, second, second + 1);
  }
  return meanAndDeviation(SAMPLED_PAIRS, totals[0], totals[1]);
}

/** The sum of the distances, and of their squares. */
const totals = new Float64Array(2);

/** Adds the distances from one agent to those in [from, to). */
function addDistances(rules: Rules, { x, y }: Motion, agent: number, from: number, to: number): void {
  const { periodX, periodY } = rules;
  for (let other = from; other < to; other++) {
    let dx = Math.abs(x[agent] - x[other]);
    let dy = Math.abs(y[agent] - y[other]);
    if (periodX < Infinity) {
      // The shorter way round, without a branch that the pairs would take at random.
      dx = periodX / 2 - Math.abs(dx - periodX / 2);
      dy = periodY / 2 - Math.abs(dy - periodY / 2);
    }
    totals[0] += Math.sqrt(dx * dx + dy * dy);
    totals[1] += dx * dx + dy * dy;
  }
}

function order({ rules }: World, { x, y, vx, vy }: Motion): Pick<SpeciesStats, "polarization" | "milling"> {
  const count = x.length;
  const centerX = center(x, rules.periodX);
  const centerY = center(y, rules.periodY);
  let headingX = 0;
  let headingY = 0;
  let turning = 0;
  for (let index = 0; index < count; index++) {
    const speed = length(vx[index], vy[index]);
    if (speed === 0) continue;
    headingX += vx[index] / speed;
    headingY += vy[index] / speed;
    const dx = shortest(x[index] - centerX, rules.periodX);
    const dy = shortest(y[index] - centerY, rules.periodY);
    if (dx !== 0 || dy !== 0) turning += (dx * vy[index] - dy * vx[index]) / (length(dx, dy) * speed);
  }
  return {
    polarization: count > 0 ? Math.min(length(headingX, headingY) / count, 1) : null,
    milling: count > 1 ? Math.min(Math.abs(turning) / count, 1) : null,
  };
}

/** The mean along one axis. Where that wraps, it is taken from the circular mean, so an edge cannot split a group. */
function center(values: Float32Array, period: number): number {
  let cos = 0;
  let sin = 0;
  for (let index = 0; period < Infinity && index < values.length; index++) {
    cos += cosTurns(values[index] / period);
    sin += sinTurns(values[index] / period);
  }
  const origin = period < Infinity ? (roughAngle(cos, sin) / TURN) * period : 0;
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += shortest(values[index] - origin, period);
  return origin + sum / values.length;
}

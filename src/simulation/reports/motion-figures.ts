/** Figures that describe a group's motion, simulated or recorded. Sums run in order of id, so they are repeatable. */

import { length, shortest } from "../../math/plane.ts";
import { Purpose, randomBits } from "../../math/random.ts";
import { cosTurns, roughAngle, sinTurns, TURN } from "../../math/trigonometry.ts";
import type { Rules } from "../../settings/rules.ts";
import { NestedGrid } from "../../space/grid/nested-grid.ts";
import type { Work } from "../stepping/work.ts";

/** Up to this many agents, distances are over all pairs; above it, over a sample of pairs. */
const EXACT_PAIRS_UP_TO = 2000;
const SAMPLED_PAIRS = 100_000;
/** Up to this many agents, each one's nearest is found; above it, those of a sample. */
export const EXACT_NEAREST_UP_TO = 5000;
const SAMPLED_NEAREST = 4000;

/** A figure is null when there are too few agents for it. */
export interface MotionFigures {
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
  /** The mean distance to the nearest of its species, at any range. Above 5,000 agents, a sample's mean. */
  nearestMean: number | null;
}

/** One species' state, in order of id. A velocity that a recording does not tell is NaN. */
export type Motion = Record<"x" | "y" | "vx" | "vy", Float32Array | Float64Array>;

export type Space = Pick<Rules, "periodX" | "periodY" | "seed">;

/** `links` is working memory, with room for every member. */
export function* motionFigures(
  motion: Motion,
  rules: Space,
  step: number,
  links: Int32Array,
): Work<MotionFigures> {
  const count = motion.x.length;
  const [speedMean, speedSd] = speeds(motion);
  const [distanceMean, distanceSd] = count > 1 ? distances(rules, step, motion) : [null, null];
  yield;
  const { polarization, milling } = order(rules, motion);
  yield;
  const nearestMean = count > 1 ? meanNearest(rules, step, motion, links) : null;
  const estimate = count > EXACT_PAIRS_UP_TO && ({ distanceEstimated: true } as const);
  return {
    count,
    speedMean,
    speedSd,
    distanceMean,
    distanceSd,
    ...estimate,
    polarization,
    milling,
    nearestMean,
  };
}

function meanNearest(rules: Space, step: number, { x, y }: Motion, links: Int32Array): number {
  const count = x.length;
  const grid = new NestedGrid(x, y, links);
  const samples = count > EXACT_NEAREST_UP_TO ? SAMPLED_NEAREST : count;
  let sum = 0;
  for (let sample = 0; sample < samples; sample++) {
    const agent = samples < count ? randomBits(rules.seed, sample, step, Purpose.pairs) % count : sample;
    sum += grid.distanceToNearest(agent, rules.periodX, rules.periodY);
  }
  return sum / samples;
}

type Spread = [mean: number, deviation: number];

function meanAndDeviation(count: number, sum: number, sumOfSquares: number): Spread {
  const mean = sum / count;
  return [mean, Math.sqrt(Math.max(sumOfSquares / count - mean * mean, 0))];
}

function speeds({ vx, vy }: Motion): Spread | [null, null] {
  // Measured from the first agent's, so that equal speeds leave no rounding noise in the deviation.
  let origin = 0;
  let count = 0;
  let sum = 0;
  let sumOfSquares = 0;
  for (let index = 0; index < vx.length; index++) {
    const speed = length(vx[index], vy[index]);
    if (Number.isNaN(speed)) continue;
    if (count++ === 0) origin = speed;
    const excess = speed - origin;
    sum += excess;
    sumOfSquares += excess * excess;
  }
  const [mean, deviation] = meanAndDeviation(count, sum, sumOfSquares);
  return count > 0 ? [origin + mean, deviation] : [null, null];
}

function distances(rules: Space, step: number, motion: Motion): Spread {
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
function addDistances(rules: Space, { x, y }: Motion, agent: number, from: number, to: number): void {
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

function order(rules: Space, { x, y, vx, vy }: Motion): Pick<MotionFigures, "polarization" | "milling"> {
  const count = x.length;
  const centerX = center(x, rules.periodX);
  const centerY = center(y, rules.periodY);
  let headingX = 0;
  let headingY = 0;
  let turning = 0;
  let known = count;
  for (let index = 0; index < count; index++) {
    const speed = length(vx[index], vy[index]);
    if (Number.isNaN(speed)) known--;
    if (!(speed > 0)) continue;
    headingX += vx[index] / speed;
    headingY += vy[index] / speed;
    const dx = shortest(x[index] - centerX, rules.periodX);
    const dy = shortest(y[index] - centerY, rules.periodY);
    if (dx !== 0 || dy !== 0) turning += (dx * vy[index] - dy * vx[index]) / (length(dx, dy) * speed);
  }
  return {
    polarization: known > 0 ? Math.min(length(headingX, headingY) / known, 1) : null,
    milling: known > 1 ? Math.min(Math.abs(turning) / known, 1) : null,
  };
}

/** The mean along one axis. Where that wraps, it is taken from the circular mean, so an edge cannot split a group. */
function center(values: Motion["x"], period: number): number {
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

/** One figure, without the work for the others. */
export function motionFigure(
  figure: string,
  motion: Motion,
  rules: Space,
  step: number,
  links: Int32Array,
): number | null {
  const count = motion.x.length;
  if (figure === "count") return count;
  if (figure === "polarization" || figure === "milling") return order(rules, motion)[figure];
  if (figure.startsWith("speed")) return speeds(motion)[Number(figure === "speedSd")];
  if (count < 2) return null;
  if (figure === "nearestMean") return meanNearest(rules, step, motion, links);
  return distances(rules, step, motion)[Number(figure === "distanceSd")];
}

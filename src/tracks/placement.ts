/** Where a recording, or anything else in a floor plan's coordinates, lies in a world. */

import { type Point, shortest } from "../math/plane.ts";
import type { WorldSettings } from "../settings/settings.ts";
import { lastAtMost, NO_ROW, type Recording } from "./recording.ts";
import { metresIn } from "./units.ts";

/** The file's (x, y) is the world's (`scaleX` x + `shiftX`, `scaleY` y + `shiftY`). */
export interface Placement {
  scaleX: number;
  scaleY: number;
  shiftX: number;
  shiftY: number;
  periodX: number;
  periodY: number;
}

/** The part of a world's settings that decides it. */
export type WorldGeometry = Pick<WorldSettings, "width" | "height" | "border" | "unit" | "plan">;

/** A world with no plan has the file's own coordinates. */
export function onPlan(plan: Point | undefined, scale = 1): Placement {
  const [shiftX, shiftY] = plan ? [-plan.x, plan.y] : [0, 0];
  return {
    scaleX: scale,
    scaleY: plan ? -scale : scale,
    shiftX,
    shiftY,
    periodX: Infinity,
    periodY: Infinity,
  };
}

/** Parvi's own CSV is in its world's coordinates already, and is the only recording that wraps. */
export function placementOf(
  { format, unit }: Recording,
  { width, height, border, plan, unit: worldUnit }: WorldGeometry,
): Placement {
  const metres = metresIn(unit);
  const scale = metres ? metres / (metresIn(worldUnit) ?? 1) : 1;
  if (format !== "parvi") return onPlan(plan, scale);
  const periods = border === "wrap" && { periodX: Math.fround(width), periodY: Math.fround(height) };
  return { ...onPlan(undefined, scale), ...periods };
}

export function toWorld(
  { scaleX, scaleY, shiftX, shiftY }: Placement,
  x: number,
  y: number,
): [number, number] {
  return [scaleX * x + shiftX, scaleY * y + shiftY];
}

export type Kinematics = Point & { vx: number; vy: number };

/** Of two neighboring sightings, one that is this many times as long ago as the other lies beyond a gap. */
const GAP_RATIO = 1.5;

/**
 * Writes a row's place and velocity in the world to `state`. A velocity that the file lacks is the central difference,
 * or the one-sided one beside a gap or an end. It is NaN for one who is seen only once.
 */
export function readState(
  recording: Recording,
  placement: Placement,
  frame: number,
  row: number,
  state: Kinematics,
): void {
  const { x, y, velocities, previous, next, times } = recording;
  const { scaleX, scaleY } = placement;
  state.x = scaleX * x[row] + placement.shiftX;
  state.y = scaleY * y[row] + placement.shiftY;
  if (velocities && !Number.isNaN(velocities.x[row] + velocities.y[row])) {
    state.vx = scaleX * velocities.x[row];
    state.vy = scaleY * velocities.y[row];
    return;
  }
  const since =
    previous[row] === NO_ROW ? Infinity : times[frame] - timeOf(recording, previous[row], frame - 1);
  const until = next[row] === NO_ROW ? Infinity : timeOf(recording, next[row], frame + 1) - times[frame];
  const from = since < GAP_RATIO * until ? previous[row] : row;
  const to = until < GAP_RATIO * since ? next[row] : row;
  const seconds = (from === row ? 0 : since) + (to === row ? 0 : until);
  state.vx = shortest(scaleX * (x[to] - x[from]), placement.periodX) / seconds;
  state.vy = shortest(scaleY * (y[to] - y[from]), placement.periodY) / seconds;
}

function timeOf({ starts, times }: Recording, row: number, likelyFrame: number): number {
  const isThere = row >= starts[likelyFrame] && row < starts[likelyFrame + 1];
  return times[isThere ? likelyFrame : lastAtMost(starts, row)];
}

/** The box around all its positions. */
export function extentOf(
  { x, y }: Recording,
  placement: Placement,
): Record<"left" | "top" | "right" | "bottom", number> {
  const least = (values: Float64Array): number => values.reduce((low, value) => Math.min(low, value));
  const most = (values: Float64Array): number => values.reduce((high, value) => Math.max(high, value));
  const [left, first] = toWorld(placement, least(x), least(y));
  const [right, second] = toWorld(placement, most(x), most(y));
  return { left, right, top: Math.min(first, second), bottom: Math.max(first, second) };
}

const SAMPLED_ROWS = 1000;

/** About what share of its positions lie within a world's edges. */
export function shareInside(recording: Recording, world: WorldGeometry): number {
  const placement = placementOf(recording, world);
  const samples = Math.min(recording.x.length, SAMPLED_ROWS);
  let inside = 0;
  for (let sample = 0; sample < samples; sample++) {
    const row = Math.floor((sample * recording.x.length) / samples);
    const [x, y] = toWorld(placement, recording.x[row], recording.y[row]);
    if (x >= 0 && x <= world.width && y >= 0 && y <= world.height) inside++;
  }
  return inside / samples;
}

/** Recorded tracks in memory, and the clock and the scale that make seconds and metres of them. */

import { SceneError, withCommas } from "../ecs/errors.ts";
import type { Format } from "./reading/layout.ts";
import { metresIn } from "./units.ts";

export const NO_ROW = -1;

/** A row is one individual in one frame. Rows are in order of frame, and within a frame in order of id. */
export interface Sightings {
  /** By frame: its number in the file, or its time if the file numbers none. */
  readonly keys: Float64Array;
  /** By frame, in seconds, if the file has both numbers and times. */
  readonly times?: Float64Array;
  /** Frame f has the rows from `starts[f]` up to `starts[f + 1]`. */
  readonly starts: Int32Array;
  /** By row, in the file's own coordinates. */
  readonly track: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly velocities?: { readonly x: Float32Array; readonly y: Float32Array };
  /** By row: where the same individual was seen before and after. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly species: readonly string[];
  /** By track. */
  readonly speciesOf: Uint8Array;
}

/** With all that the file says of itself, and no more. */
export interface TrackFile extends Sightings {
  readonly name: string;
  readonly format: Format;
  readonly isByTime: boolean;
  readonly hasHeader: boolean;
  readonly fps?: number;
  readonly unit?: string;
}

export interface Recording extends TrackFile {
  /** By frame. */
  readonly steps: Float64Array;
  readonly times: Float64Array;
  readonly fps: number;
  /** The usual seconds from one frame of the file to the next. */
  readonly interval: number;
}

export interface Calibration {
  fps?: number;
  unit?: string;
}

/** How far a given frame rate may be from what rounded times suggest. */
const RATE_TOLERANCE = 0.05;

/** The place of the last of some rising values that is at most this, or -1. */
export function lastAtMost(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function medianGap(values: Float64Array): number {
  const gaps = values.subarray(1).map((value, index) => value - values[index]);
  return gaps.sort()[(gaps.length - 1) >> 1] ?? 1;
}

/** Times that are rounded so far that two frames share one are of no use. */
function statedTimes({ keys, times, isByTime }: TrackFile): Float64Array | undefined {
  if (isByTime) return keys;
  return times?.every((time, frame) => time > (times[frame - 1] ?? -Infinity)) ? times : undefined;
}

export function lacksRate(file: TrackFile): boolean {
  return file.fps === undefined && !statedTimes(file);
}

/** Counts from 0, and leaves out the numbers of frames that the file skips. */
function numberFrames(times: Float64Array): Float64Array {
  const gap = medianGap(times);
  let step = 0;
  return times.map((time, frame) => {
    if (frame > 0) step += Math.max(Math.round((time - times[frame - 1]) / gap), 1);
    return step;
  });
}

/** Adds what the file does not say. What it does say is never overruled. */
export function calibrate(file: TrackFile, given: Calibration): Recording {
  const refuse = (reason: string): SceneError => new SceneError(reason, [], file.name);
  if (file.unit && given.unit && file.unit !== given.unit)
    throw refuse(`says that it is in ${file.unit}, but --unit is ${given.unit}`);
  const stated = statedTimes(file);
  const steps = file.isByTime ? numberFrames(file.keys) : file.keys;
  const last = steps.length - 1;
  const rate = stated && last > 0 ? (steps[last] - steps[0]) / (stated[last] - stated[0]) : file.fps;
  const fps = rate ?? given.fps ?? (stated && 1);
  if (fps === undefined) {
    const advice =
      file.format === "parvi" ? "as 1 / world.dt, or name its scene with --scene" : "such as --fps 25";
    const unit = file.format === "parvi" || (file.unit ?? given.unit) ? "" : ` It ${NO_UNIT}`;
    throw refuse(`does not say how many frames make a second. Give that with --fps, ${advice}.${unit}`);
  }
  if (given.fps && Math.abs(given.fps / fps - 1) > (stated ? RATE_TOLERANCE : 1e-4))
    throw refuse(`has ${roughly(fps)} frames a second, but --fps is ${given.fps}`);
  const times = stated ?? steps.map((step) => step / fps);
  return { ...file, steps, times, fps, interval: medianGap(steps) / fps, unit: file.unit ?? given.unit };
}

const NO_UNIT = "names no unit, so lengths are taken as given. Say which with --unit m, cm, mm or px.";

export const roughly = (value: number): number => Number(value.toPrecision(4));

/** What had to be assumed. */
export function assumptions({ name, format, unit, hasHeader }: Recording): string[] {
  return [
    !hasHeader &&
      `${name} has no header, so its columns are taken as id, frame, x, y. Give another order with --columns.`,
    !unit && format !== "parvi" && `${name} ${NO_UNIT}`,
  ].filter((note) => note !== false);
}

export function summarize({ species, speciesOf, steps, fps, unit }: Recording): string {
  const tracks = `${withCommas(speciesOf.length)} ${speciesOf.length === 1 ? "track" : "tracks"}`;
  const kinds = species.length > 1 ? ` of ${species.length} species` : "";
  const lengths = (metresIn(unit) ?? 1) === 1 ? "" : `, converted from ${unit} to m`;
  return `${tracks}${kinds} in frames ${steps[0]} to ${steps.at(-1)}, at ${roughly(fps)} a second${lengths}`;
}

/** From its first frame to its last. */
export function durationOf({ times }: Recording): number {
  return times[times.length - 1] - times[0];
}

/** The frame that is nearest to so many seconds after the first, or undefined if none was taken about then. */
export function frameAt({ times, interval }: Recording, seconds: number): number | undefined {
  const time = times[0] + seconds;
  const before = Math.max(lastAtMost(times, time), 0);
  const frame = times[before + 1] - time < time - times[before] ? before + 1 : before;
  return Math.abs(times[frame] - time) <= 0.75 * interval ? frame : undefined;
}

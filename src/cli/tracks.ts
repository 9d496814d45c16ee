/** The options that name a track file, and say what it does not. */

import { createReadStream, fstatSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { SceneError } from "../ecs/errors.ts";
import type { Settings, WorldSettings } from "../settings/settings.ts";
import { type Arrivals, listArrivals } from "../tracks/arrivals.ts";
import { extentOf, placementOf, shareInside } from "../tracks/placement.ts";
import { readTrackFile } from "../tracks/reading/index.ts";
import { assumptions, type Calibration, calibrate, type Recording, summarize } from "../tracks/recording.ts";
import { LENGTH_UNITS } from "../tracks/units.ts";
import { throwFileError } from "./files.ts";
import type { LevelChoice } from "./level.ts";
import { warningPrinter } from "./progress.ts";

export interface TrackOptions extends Calibration {
  columns?: string[];
  startFrom?: string;
}

function parseRate(text: string): number {
  const [frames, seconds = 1, ...extra] = text.split("/").map(Number);
  const rate = frames / seconds;
  if (extra.length === 0 && rate > 0 && rate < Infinity) return rate;
  throw new InvalidArgumentError("It must be a number above 0, such as 25 or 30000/1001.");
}

export function addTrackOptions(command: Command): void {
  const columnsHelp = "the tracks' columns in order, such as frame,id,x,y, where the file does not name them";
  command
    .option("--fps <N>", "the tracks' frames a second, where the file does not say", parseRate)
    .addOption(
      new Option("--unit <UNIT>", "the tracks' unit, where the file does not say").choices(LENGTH_UNITS),
    )
    .option("--columns <NAMES>", columnsHelp, (text) => text.split(",").map((name) => name.trim()));
}

export function addStartFromOptions(command: Command): void {
  const help = "replace the agents with ones that come when and where the recorded ones do";
  addTrackOptions(command.option("--start-from <TRACKS>", help));
}

const PIECE_BYTES = 1 << 16;

async function* piecesOf(path: string, bytes?: Uint8Array): AsyncGenerator<Uint8Array> {
  if (bytes) {
    for (let start = 0; start < bytes.length; start += PIECE_BYTES)
      yield bytes.subarray(start, start + PIECE_BYTES);
    return;
  }
  try {
    // A socket, which is what Node gives a child for a pipe, cannot be opened by name.
    yield* path === "/dev/stdin" && fstatSync(0).isSocket() ? process.stdin : createReadStream(path);
  } catch (error) {
    throwFileError("", error);
  }
}

/** `dt` is that of the scene in hand, which Parvi's own CSV is taken to come from. `bytes` is the file, if it has been read. */
export async function loadTracks(
  path: string,
  options: TrackOptions,
  dt?: number,
  bytes?: Uint8Array,
): Promise<Recording> {
  const file = await readTrackFile(piecesOf(path, bytes), path, options.columns);
  const fps = options.fps ?? (file.format === "parvi" && dt ? 1 / dt : undefined);
  const recording = calibrate(file, { fps, unit: options.unit });
  console.error(`${path}: ${summarize(recording)}`);
  warningPrinter()(assumptions(recording));
  return recording;
}

function warnIfOutside(recording: Recording, world: WorldSettings, hasLevel: boolean): void {
  const percent = Math.round(100 * (1 - shareInside(recording, world)));
  if (world.border === "open" || percent < 10) return;
  const { right, bottom } = extentOf(recording, placementOf(recording, world));
  const size = `--set world.width=${Math.ceil(right)} --set world.height=${Math.ceil(bottom)}`;
  const advice =
    hasLevel || world.plan
      ? "that the level is the one that it was recorded in"
      : `give its floor plan with --level${Math.min(right, bottom) > 0 ? `, or make room with ${size}` : ""}`;
  warningPrinter()([`${percent}% of ${recording.name} lies outside the world. Check --unit, and ${advice}.`]);
}

/** What a command that runs a model wants of tracks: `shown` is the file to compare it with. A file is read once. */
export async function loadTracksFor(
  { world }: Settings,
  options: TrackOptions & LevelChoice,
  shown?: string,
): Promise<{ recording?: Recording; arrivals?: Arrivals }> {
  const { startFrom } = options;
  if ((shown ?? startFrom) === undefined) refuseTrackOptions(options);
  const recordings = new Map<string | undefined, Recording>();
  for (const path of new Set([shown, startFrom])) {
    if (path === undefined) continue;
    const recording = await loadTracks(path, options, world.dt);
    warnIfOutside(recording, world, options.level !== undefined);
    recordings.set(path, recording);
  }
  const start = recordings.get(startFrom);
  return { recording: recordings.get(shown), arrivals: start && listArrivals(start, world) };
}

export function refuseTrackOptions(options: TrackOptions): void {
  const given = (["fps", "unit", "columns"] as const).find((key) => options[key] !== undefined);
  if (given) throw new SceneError("describes a track file, and none is given", [], `--${given}`);
}

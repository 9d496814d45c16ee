/** What `parvi play --tracks` serves beside the page. src/ui/files/tracks.ts is the other end. */

import { basename } from "node:path";
import { SceneError } from "../ecs/errors.ts";
import type { Recording } from "../tracks/recording.ts";
import { readInput } from "./files.ts";
import type { Resource } from "./play-plugins.ts";
import { loadTracks, refuseTrackOptions, type TrackOptions } from "./tracks.ts";

interface ServedTracks {
  recording: Recording;
  /** By their paths. */
  resources: [string, Resource][];
}

/** A bad file is reported here in the terminal, before anything is served. */
export async function serveTracks(
  options: TrackOptions & { tracks?: string },
  dt?: number,
): Promise<ServedTracks | undefined> {
  const { startFrom, tracks: path = startFrom, unit, columns } = options;
  if (path === undefined) return void refuseTrackOptions(options);
  if (startFrom !== undefined && startFrom !== path)
    throw new SceneError(
      "must be the same file as --tracks, since the page holds one recording",
      [],
      "--start-from",
    );
  const bytes = readInput(path);
  const recording = await loadTracks(path, options, dt, bytes);
  const about = {
    name: basename(path),
    fps: options.fps,
    unit,
    columns,
    cast: startFrom === undefined ? "scene" : "recorded",
  };
  return {
    recording,
    resources: [
      ["/tracks.json", { type: "application/json", read: () => JSON.stringify(about) }],
      ["/tracks.txt", { type: "application/octet-stream", read: () => bytes }],
    ],
  };
}

import type { SavedTarget } from "../components/target.ts";
import { overLimit, SceneError, withCommas } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { checkPointCount } from "../scenes/check-entities.ts";
import type { SceneObstacle, SceneZone } from "../scenes/scene.ts";
import type { WorldSettings } from "../settings/settings.ts";

/** Part of a scene: `{ ...level, species }` is a whole one. */
export interface Level {
  world: Pick<WorldSettings, "width" | "height" | "unit" | "plan"> & { border: "bounce" };
  obstacles: SceneObstacle[];
  zones: SceneZone[];
  targets: SavedTarget[];
}

export class NothingSolidError extends SceneError {
  constructor(
    reason: string,
    readonly layers: readonly string[],
    source?: string,
  ) {
    super(reason, [], source);
  }
}

/** In one layer or grid, and in all the layers of a map. */
export const MAX_TILES = 4096 * 4096;
export const MAX_TILES_IN_ALL = 4 * MAX_TILES;

/** Refuses what no scene could hold. */
export function checkLevel(level: Level): Level {
  const { width, height } = level.world;
  if (!(Math.min(width, height) > 0 && Math.max(width, height) <= LIMITS.worldSide))
    throw new SceneError(
      `it measures ${width} by ${height}, and a world's side is above 0 and at most ${withCommas(LIMITS.worldSide)}`,
    );
  for (const kind of ["obstacles", "zones", "targets"] as const) {
    if (level[kind].length > LIMITS[kind]) throw overLimit(kind, LIMITS[kind]);
    checkPointCount(kind, level[kind]);
  }
  return level;
}

import { isInside } from "../math/polygon.ts";
import type { Region } from "../settings/settings.ts";
import type { Scene, SceneObstacle, Spawn } from "./scene.ts";

/** A level's world and obstacles take the place of a scene's. So do its zones and its targets, if it has any. */
export function withLevel(
  scene: Scene,
  { world, obstacles, zones = [], targets = [] }: Pick<Scene, "world" | "obstacles" | "zones" | "targets">,
): Scene {
  const { unit, plan, ...others } = scene.world ?? {};
  const { width = Infinity, height = Infinity } = world ?? {};
  const lists = { obstacles, ...(zones.length > 0 && { zones }), ...(targets.length > 0 && { targets }) };
  const ids = Object.entries(scene.sceneryIds ?? {}).filter(([kind]) => !(kind in lists));
  // The scene has not been checked yet, so a list or a rule may be anything.
  const { spawn } = scene;
  // A scene that gives no size, or the level's, is taken to be written for it.
  const isForAnother = (others.width ?? width) !== width || (others.height ?? height) !== height;
  const isMisplaced = (rule?: Spawn): unknown =>
    rule?.region &&
    (rule.region.x + rule.region.width > width ||
      rule.region.y + rule.region.height > height ||
      (isForAnother && (scene.obstacles?.length || isMostlySolid(rule.region, obstacles))));
  return {
    ...scene,
    world: { ...others, ...world },
    ...lists,
    ...(Array.isArray(spawn) &&
      spawn.some(isMisplaced) && {
        spawn: spawn.map((rule) => (isMisplaced(rule) ? { ...rule, region: undefined } : rule)),
      }),
    sceneryIds: Object.fromEntries(ids),
    // It was made for the world that is being replaced.
    start: undefined,
  };
}

const SAMPLES_A_SIDE = 8;

function isMostlySolid({ x, y, width, height }: Region, obstacles: readonly SceneObstacle[] = []): boolean {
  const shares = Array.from({ length: SAMPLES_A_SIDE }, (_, index) => (index + 0.5) / SAMPLES_A_SIDE);
  const places = shares.flatMap((across) =>
    shares.map((down) => ({ x: x + across * width, y: y + down * height })),
  );
  const polygons = obstacles.flatMap(({ points, holes = [] }) => (points ? [[points, ...holes]] : []));
  return (
    2 * places.filter((place) => polygons.some((rings) => isInside(rings, place))).length > places.length
  );
}

import type { Scene, Spawn } from "./scene.ts";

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
  const isOutside = (rule?: Spawn): unknown =>
    rule?.region &&
    (rule.region.x + rule.region.width > width || rule.region.y + rule.region.height > height);
  return {
    ...scene,
    world: { ...others, ...world },
    ...lists,
    ...(Array.isArray(spawn) &&
      spawn.some(isOutside) && {
        spawn: spawn.map((rule) => (isOutside(rule) ? { ...rule, region: undefined } : rule)),
      }),
    sceneryIds: Object.fromEntries(ids),
    // It was made for the world that is being replaced.
    start: undefined,
  };
}

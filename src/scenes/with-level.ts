import type { Scene } from "./scene.ts";

/** A level's world and obstacles take the place of a scene's. So do its zones and its targets, if it has any. */
export function withLevel(
  scene: Scene,
  { world, obstacles, zones = [], targets = [] }: Pick<Scene, "world" | "obstacles" | "zones" | "targets">,
): Scene {
  const { unit, plan, ...others } = scene.world ?? {};
  const lists = { obstacles, ...(zones.length > 0 && { zones }), ...(targets.length > 0 && { targets }) };
  const ids = Object.entries(scene.sceneryIds ?? {}).filter(([kind]) => !(kind in lists));
  // A saved start was made for the world that is being replaced.
  const { start, ...moment } = scene;
  return { ...moment, world: { ...others, ...world }, ...lists, sceneryIds: Object.fromEntries(ids) };
}

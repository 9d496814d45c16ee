import { KINDS } from "../../components/index.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { settingsAsScene } from "../../scenes/check-scene.ts";
import { FORMAT, type SavedScene, VERSION } from "../../scenes/scene.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "./entries.ts";

const ALWAYS_LISTED: Kind[] = ["agents", "obstacles", "targets", "paths", "flows"];

export function snapshot(world: MainWorld): SavedScene {
  const { species, page, ...head } = settingsAsScene(world.settings);
  for (const [name, traits] of Object.entries(species))
    Object.assign(traits, { caught: world.caught.get(name) ?? 0 });
  const progress = { step: world.step, nextId: world.populations.agents.nextId };
  const lists = KINDS.map((kind) => [kind, entriesOf(world, kind)] as const);
  const entities = lists.filter(([kind, list]) => list.length > 0 || ALWAYS_LISTED.includes(kind));
  return {
    format: FORMAT,
    version: VERSION,
    ...head,
    ...progress,
    species,
    page,
    ...Object.fromEntries(entities),
  } as SavedScene;
}

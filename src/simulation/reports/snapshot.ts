import { KINDS, SCENERY } from "../../components/index.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { settingsAsScene } from "../../scenes/check-scene.ts";
import { mapReferences, toPlaces } from "../../scenes/references.ts";
import { FORMAT, type SavedScene, type Scene, type SceneSpecies, VERSION } from "../../scenes/scene.ts";
import { totalsOf } from "../../settings/settings.ts";
import type { MainWorld } from "../../world/world.ts";
import { entriesOf } from "./entries.ts";

const ALWAYS_LISTED: Kind[] = ["agents", "obstacles", "targets", "paths", "flows"];

/** Only for the kinds whose ids are not simply their places. */
export function savedIds(
  numbering: (kind: Kind) => { ids: ArrayLike<number>; nextId: number },
): Pick<Scene, "sceneryIds"> {
  const renumbered = SCENERY.flatMap((kind) => {
    const { ids, nextId } = numbering(kind);
    return nextId > ids.length ? [[kind, { ids: Array.from(ids), nextId }]] : [];
  });
  return renumbered.length > 0 ? { sceneryIds: Object.fromEntries(renumbered) } : {};
}

export function snapshot(world: MainWorld): SavedScene {
  const { species, page, ...head } = settingsAsScene(world.settings);
  for (const [name, traits] of Object.entries<SceneSpecies>(species)) {
    Object.assign(traits, structuredClone(totalsOf(world, name)));
    if (traits.states) [traits.state] = Object.keys(traits.states);
  }
  const emitters = entitiesById(world, "emitters");
  const emitterProgress = world.emitterProgress.filter(({ id }) => findEntity(emitters, id) !== NONE);
  const progress = {
    step: world.step,
    time: world.time,
    nextId: world.populations.agents.nextId,
    ...savedIds((kind) => ({ ids: entitiesById(world, kind).ids, nextId: world.populations[kind].nextId })),
    ...(emitterProgress.length > 0 && { emitterProgress: structuredClone(emitterProgress) }),
    ...(world.settings.species.length > 1 && { speciesOrder: namesOf(world.settings.species) }),
  };
  const lists = KINDS.map((kind) => [kind, entriesOf(world, kind)] as const);
  const listed = Object.fromEntries(
    lists.filter(([kind, list]) => list.length > 0 || ALWAYS_LISTED.includes(kind)),
  );
  const scene = { format: FORMAT, version: VERSION, ...head, ...progress, species, page, ...listed };
  return mapReferences(
    scene as SavedScene,
    toPlaces((kind) => entitiesById(world, kind).ids),
  );
}

/** A start as a scene, for restarting and for sharing. */

import { TIMERS } from "../../components/state.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { endsOf, speciesIndex } from "../../scenes/check-entities.ts";
import { mapReferences, type Renumbering, toPlaces } from "../../scenes/references.ts";
import {
  FORMAT,
  type Scene,
  type SceneAgent,
  type SceneTarget,
  type Spawn,
  VERSION,
} from "../../scenes/scene.ts";
import { stateTraits } from "../../settings/settings.ts";
import type { MainWorld } from "../../world/world.ts";
import { fitEntry } from "../edits/fit-to-registry.ts";
import { draftOf } from "../edits/settings-edits.ts";
import { entriesOf } from "../reports/entries.ts";
import { savedIds } from "../reports/snapshot.ts";
import { type Listed, resolve, type Start } from "./start.ts";

export interface StartScene {
  scene: Scene;
  /** The id that each of its targets has, or had, in the running world. */
  targetIds: number[];
}

export function startSceneOf(world: MainWorld, start: Start): StartScene {
  const { step, time, nextId, totals, emitterProgress, ...origin } = resolve(start);
  const { emitters, zones, ...draft } = draftOf(world);
  for (const [name, counts] of totals)
    if (Object.hasOwn(draft.species, name)) Object.assign(draft.species[name], counts);
  const targetIds = [...origin.targets.keys()].sort((first, second) => first - second);
  const idsOf = (kind: Kind): ArrayLike<number> =>
    kind === "targets" ? targetIds : entitiesById(world, kind).ids;
  const isAlive = ({ species }: { species: string }): boolean => Object.hasOwn(draft.species, species);
  const agents = origin.agents.filter(isAlive);
  const spawn = origin.spawn.filter(isAlive);

  // Spawned agents are numbered after the listed ones, so their ids hold only while neither list has changed.
  const listed = new Set(agents.map(({ id }) => id));
  const isWhole =
    agents.length + spawn.length === start.origin.agents.length + start.origin.spawn.length &&
    spawn.some(({ count }) => count > 0) &&
    !start.amendments.some(({ type }) => type !== "targets" && type !== "rename");
  /** Without whatever no longer fits its species, the zones or the definitions. */
  const fitted = <Entry extends (Listed | Spawn) & { species: string }>(entry: Entry): Entry => {
    const fit = fitEntry(world.registry, entry) as Entry & Partial<SceneAgent & Spawn>;
    const species = world.settings.species[speciesIndex(world.settings, entry.species)];
    if (!zones.some(({ name }) => name === fit.zone)) fit.zone = undefined;
    if (!Object.hasOwn(species.states ?? {}, entry.state ?? "")) fit.state = undefined;
    if (!species.states) for (const timer of TIMERS) fit[timer] = undefined;

    const { minSpeed, maxSpeed } = { ...species, ...stateTraits(species, fit.state) };
    if ((fit.minSpeed ?? minSpeed) > endsOf(fit.maxSpeed ?? maxSpeed)[0])
      fit.minSpeed = fit.maxSpeed = undefined;
    for (const key in fit) if (fit[key as keyof Entry] === undefined) delete fit[key as keyof Entry];
    return fit;
  };
  const scene: Scene = {
    format: FORMAT,
    version: VERSION,
    ...draft,
    step,
    ...(step > 0 && { time }),
    ...(emitterProgress.length > 0 && { emitterProgress: [...emitterProgress] }),
    nextId,
    ...savedIds((kind) => {
      const ids = Array.from(idsOf(kind));
      // One below 0 stands for a target that was gone when a version was kept.
      return { ids, nextId: ids[0] < 0 ? 0 : (ids.at(-1) ?? -1) + 1 };
    }),
    agents: agents.map(fitted),
    spawn: spawn.map((rule) =>
      fitted(draft.page.growsWithCount ? { ...rule, region: regionIn(start, rule) } : rule),
    ),
    obstacles: entriesOf(world, "obstacles"),
    targets: targetIds.map((id) => origin.targets.get(id) as SceneTarget),
    ...(emitters.length > 0 && { emitters }),
    ...(zones.length > 0 && { zones }),
  };
  const toPlace = toPlaces(idsOf);
  const renumber: Renumbering = (kind, id, place) =>
    kind === "agents" && !listed.has(id) && !isWhole ? undefined : toPlace(kind, id, place);
  return { scene: mapReferences(scene, renumber), targetIds };
}

/** A world that grows with its count outgrows the region. */
function regionIn({ amendments }: Start, rule: Spawn): Spawn["region"] {
  return amendments.some((each) => each.type === "count" && each.wish.species === rule.species)
    ? undefined
    : rule.region;
}

/** The end of a step: the entities that its systems listed come and go. */

import { OwnTarget, ResumeTarget } from "../../components/orders.ts";
import { FollowedAgent, NextTarget } from "../../components/target.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { type Component, has } from "../../ecs/component.ts";
import { addEntities, countOf, isHeld, removeEntities } from "../../ecs/entities.ts";
import { SceneError } from "../../ecs/errors.ts";
import { NONE } from "../../ecs/kinds.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { matching, select } from "../../ecs/query.ts";
import { type Rows, writeRows } from "../../ecs/rows.ts";
import { wrap } from "../../systems/border.ts";
import { regionOf } from "../../systems/emitters.ts";
import { pushedRows } from "../../systems/push.ts";
import type { MainWorld } from "../../world/world.ts";
import { countSpecies } from "../derived/species-counts.ts";
import { putRows } from "../edits/edits.ts";
import { spawnRows } from "../edits/spawn.ts";
import { rowsOf } from "../edits/to-rows.ts";
import { shareEmissions } from "./share-emissions.ts";

export function applySpawnsAndRemovals(world: MainWorld): void {
  const { leaving, pushes, births, emissions } = world.outcome;
  for (const [agents, impulse] of pushes) writeRows(world, pushedRows(world, agents, impulse), agents);
  if (leaving.size > 0) removeLeaving(world);
  if (births.length > 0) insert(world, rowsOf(world, "agents", births));
  if (emissions.length > 0) emit(world);
}

function tell(world: MainWorld, type: "added" | "removed", agents: Iterable<number>): void {
  const { Id, Species, settings, outcome } = world;
  if (!outcome.events) return;
  for (const entity of [...agents].sort((first, second) => Id.value[first] - Id.value[second])) {
    const species = settings.species[Species.index[entity]].name;
    outcome.events.push({ type, step: world.step + 1, agent: Id.value[entity], species });
  }
}

function removeLeaving(world: MainWorld): void {
  const { agents, counts, Links } = world;
  const { leaving, reached } = world.outcome;
  for (const id of reached.size > 0 ? namedTargets(world) : [])
    reached.delete(findEntity(entitiesById(world, "targets"), id));
  for (let index = 0; index < counts.count && reached.size > 0; index++)
    if (!leaving.has(agents[index])) reached.delete(Links.target[agents[index]]);
  tell(world, "removed", leaving);
  removeEntities(world, "agents", [...leaving]);
  removeEntities(world, "targets", [...reached]);
}

/** Those that a species, a state, an emitter or a waypoint sends agents to, that one is to go back to, or that go with one. */
function namedTargets(world: MainWorld): number[] {
  const ofSpecies = world.settings.species.flatMap((each) =>
    [each, ...Object.values(each.states ?? {})].flatMap(({ target }) => target ?? []),
  );
  const emitters = matching(world, [OwnTarget], entitiesById(world, "emitters").entities);
  const holders = (component: Component): Int32Array | number[] =>
    isHeld(world, component) ? select(world, [component]) : [];
  const isFollowing = (target: number): boolean =>
    findEntity(entitiesById(world, "agents"), world.FollowedAgent.id[target]) !== NONE;
  return [
    ...ofSpecies,
    ...Array.from(emitters, (each) => world.OwnTarget.id[each]),
    ...Array.from(holders(NextTarget), (each) => world.NextTarget.id[each]),
    ...Array.from(holders(ResumeTarget), (each) => world.ResumeTarget.id[each]),
    ...Array.from(holders(FollowedAgent).filter(isFollowing), (each) => world.Id.value[each]),
  ];
}

function insert(world: MainWorld, rows: Rows): void {
  const agents = addEntities(world, "agents", rows.ids);
  putRows(world, rows, agents);
  if (world.rules.periodX < Infinity) {
    for (const agent of agents) wrap(world, agent);
    for (const axis of ["x", "y"] as const)
      for (const agent of agents) world.Previous[axis][agent] = world.Position[axis][agent];
  }
  tell(world, "added", agents);
}

/** What an emitter has no room for is not made up for later. */
function emit(world: MainWorld): void {
  const { Emitter, outcome } = world;
  const isAnyDue = outcome.emissions.some(([, { fraction }]) => fraction >= 1);
  world.emitterProgress = outcome.emissions.map(([, progress]) => progress);
  if (!isAnyDue) return;
  const counts = countSpecies(world);
  const shares = shareEmissions(world, counts);
  for (const [emitter, progress] of outcome.emissions) {
    progress.fraction %= 1;
    const species = Emitter.species[emitter];
    const room = Math.min(Emitter.limit[emitter] - counts[species], LIMITS.agents - countOf(world, "agents"));
    const count = Math.min(shares.get(emitter) ?? 0, room);
    if (count <= 0) continue;
    const target = has(world.OwnTarget, emitter) ? world.OwnTarget.id[emitter] : undefined;
    const spawn = {
      species: world.settings.species[species].name,
      count,
      region: regionOf(world, emitter),
      target,
    };
    try {
      insert(world, spawnRows(world, spawn, [], true)[0]);
      counts[species] += count;
    } catch (error) {
      // It is covered by obstacles, which is among the warnings.
      if (!(error instanceof SceneError)) throw error;
    }
  }
}

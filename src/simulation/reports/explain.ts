/** Why an agent moves as it does. Every value comes from the code and the components that the step itself uses. */

import { weightOverrides } from "../../components/weights.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { NONE } from "../../ecs/kinds.ts";
import type { Tuning } from "../../settings/settings.ts";
import { sightOf } from "../../space/sight/sight.ts";
import { followLure, isTakenOver, lureTuning } from "../../systems/lure.ts";
import { isActive, WeightedTuning } from "../../world/behavior.ts";
import { Force, type Notes } from "../../world/force.ts";
import type { Behavior, MainWorld } from "../../world/world.ts";

export interface Explanation {
  id: number;
  /** Each behavior's weighted force, in schedule order, for those that had something to react to. */
  forces: { name: string; x: number; y: number }[];
  /** What the limiter made of them, with any correction by `avoidCollisions` and `headway`. */
  total: { x: number; y: number };
  neighbors: { id: number; dx: number; dy: number; species: number }[];
}

type Steer = Behavior["steer"];

const force = new Force();

/** Asks one behavior about one agent, with someone taking notes. The force is left in `force`. */
function consult(world: MainWorld, agent: number, steer: Steer, tuning: Tuning, notes?: Notes): boolean {
  force.clear();
  force.notes = notes ?? null;
  steer(world, agent, tuning, force);
  force.notes = null;
  return force.resolve(world, agent);
}

/** Has one behavior report what it is looking at, if the agent has it. */
export function takeNotes(world: MainWorld, agent: number, bit: number, notes?: Notes): Tuning | undefined {
  const { name, steer, corrects } = world.registry.behaviors[bit];
  if (!isActive(world, agent, bit) || (!corrects && isTakenOver(world, agent))) return undefined;
  const usual = world.rules.tunings[bit][world.Species.index[agent]];
  const tuning = new WeightedTuning(usual, weightOverrides(world, name)).weigh(agent);
  return consult(world, agent, steer, tuning, notes) ? tuning : undefined;
}

type NotesFor = (behavior: string) => Notes;

/** Call it when a step has decided and not yet acted. `notesFor` gives each behavior its place to draw. */
export function explain(world: MainWorld, id: number, notesFor?: NotesFor): Explanation | undefined {
  const agent = findEntity(entitiesById(world, "agents"), id);
  if (agent === NONE) return undefined;
  const forces: Explanation["forces"] = [];
  const record = (name: string, { weight }: Tuning): void =>
    void forces.push({ name, x: weight * force.x, y: weight * force.y });
  const recordBehaviors = (correcting: boolean): void => {
    for (const [bit, { name, corrects = false }] of world.registry.behaviors.entries()) {
      const tuning = corrects === correcting && takeNotes(world, agent, bit, notesFor?.(name));
      if (tuning) record(name, tuning);
    }
  };
  recordBehaviors(false);
  if (world.rules.lures && consult(world, agent, followLure, lureTuning(world)))
    record("lure", lureTuning(world));
  recordBehaviors(true);

  const seen = sightOf(world);
  seen.look(world, agent, world.rules.everySpecies);
  const neighbors = Array.from(seen.entities.subarray(0, seen.count), (other, index) => ({
    id: world.Id.value[other],
    dx: seen.dx[index],
    dy: seen.dy[index],
    species: world.Species.index[other],
  }));
  return { id, forces, total: { x: world.Force.x[agent], y: world.Force.y[agent] }, neighbors };
}

/** Why an agent moves as it does. Every value comes from the code and the components that the step itself uses. */

import { hasBit } from "../../components/behavior-mask.ts";
import { weightOverrides } from "../../components/weights.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { NONE } from "../../ecs/kinds.ts";
import type { Tuning } from "../../settings/settings.ts";
import { Sight } from "../../space/sight/sight.ts";
import { followLure, isTakenOver, lureTuning } from "../../systems/lure.ts";
import { behaviors } from "../../systems/steering/index.ts";
import { type Behavior, WeightedTuning } from "../../world/behavior.ts";
import { Force, type Notes } from "../../world/force.ts";
import type { MainWorld, World } from "../../world/world.ts";

export interface Explanation {
  id: number;
  /** Each behavior's weighted force, in schedule order, for those that had something to react to. */
  forces: { name: string; x: number; y: number }[];
  /** What the limiter made of them, with any correction by `avoidCollisions`. */
  total: { x: number; y: number };
  neighbors: { id: number; dx: number; dy: number; species: number }[];
}

const force = new Force();
const seen = new Sight();

/** Asks one behavior about one agent, with someone taking notes. The force is left in `force`. */
function consult(
  world: World,
  agent: number,
  steer: Behavior["steer"],
  tuning: Tuning,
  notes: Notes | null,
): boolean {
  force.clear();
  force.notes = notes;
  steer(world, agent, tuning, force);
  return force.resolve(world, agent);
}

/** Has one behavior report what it is looking at, if the agent has it. */
export function takeNotes(world: World, agent: number, bit: number, notes: Notes | null): Tuning | undefined {
  const { name, steer, corrects } = behaviors[bit];
  if (!hasBit(world.BehaviorMask, agent, bit) || world.switchedOff.includes(name)) return undefined;
  if (!corrects && isTakenOver(world, agent)) return undefined;
  const usual = world.rules.tunings[bit][world.Species.index[agent]];
  const tuning = new WeightedTuning(usual, weightOverrides(world, name)).weigh(agent);
  return consult(world, agent, steer, tuning, notes) ? tuning : undefined;
}

/** Call it when a step has decided and not yet acted. `notesFor` gives each behavior its place to draw. */
export function explain(
  world: MainWorld,
  id: number,
  notesFor?: (behavior: string) => Notes,
): Explanation | undefined {
  const agent = findEntity(entitiesById(world, "agents"), id);
  if (agent === NONE) return undefined;
  const forces: Explanation["forces"] = [];
  const record = (name: string, { weight }: Tuning): void =>
    void forces.push({ name, x: weight * force.x, y: weight * force.y });
  const recordBehaviors = (correcting: boolean): void => {
    for (const [bit, { name, corrects = false }] of behaviors.entries()) {
      const tuning = corrects === correcting && takeNotes(world, agent, bit, notesFor?.(name) ?? null);
      if (tuning) record(name, tuning);
    }
  };
  recordBehaviors(false);
  if (!world.switchedOff.includes("lure") && consult(world, agent, followLure, lureTuning(world), null))
    record("lure", lureTuning(world));
  recordBehaviors(true);

  seen.look(world, agent, world.rules.everySpecies);
  const neighbors = Array.from(seen.entities.subarray(0, seen.count), (other, index) => ({
    id: world.Id.value[other],
    dx: seen.dx[index],
    dy: seen.dy[index],
    species: world.Species.index[other],
  }));
  return { id, forces, total: { x: world.Force.x[agent], y: world.Force.y[agent] }, neighbors };
}

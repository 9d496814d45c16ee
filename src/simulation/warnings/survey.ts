/** What each species' agents really have, since any of them may have a mask and traits of its own. */

import { hasBit } from "../../components/behavior-mask.ts";
import { OwnLeader } from "../../components/orders.ts";
import { State, stateNames } from "../../components/state.ts";
import { agentsOf, entitiesById } from "../../ecs/by-id.ts";
import { select } from "../../ecs/query.ts";
import type { Reading } from "../../kernel/formulas.ts";
import { shipped } from "../../plugins/definitions.ts";
import { enabledBehaviors, type Species, type Tuning } from "../../settings/settings.ts";
import type { StateSettings } from "../../settings/states.ts";
import { conditionNamed } from "../../systems/conditions/index.ts";
import type { Condition } from "../../world/system.ts";
import type { Behavior, MainWorld } from "../../world/world.ts";

/** A behavior as one species has it. */
export interface Use {
  readonly name: string;
  /** Its name if it is Parvi's own, and else empty. A user's may have the name of one that came later. */
  readonly builtIn: string;
  readonly behavior: Behavior;
  readonly tuning: Tuning;
  readonly reading: Reading | undefined;
}

/** Each trait is that of the agent that is best off, so that a warning holds for them all. */
export interface Group {
  readonly name: string;
  readonly species: Species;
  readonly count: number;
  /** Whether an emitter makes more of it. */
  readonly isEmitted: boolean;
  /** The states that its agents are in. */
  readonly occupied: ReadonlySet<string>;
  /** What any of its agents has, or would have in some state or when new. */
  readonly uses: readonly Use[];
  readonly sight: number;
  readonly fov: number;
  readonly maxForce: number;
  readonly maxSpeed: number;
  readonly minSpeed: number;
  readonly hasOwnLeaders: boolean;
}

/** It reads only the state, never derived data, so it is safe in the middle of a step. */
export function survey(world: MainWorld): Group[] {
  const { Species, BehaviorMask, Perception, Limits, settings } = world;
  const worst = { sight: 0, fov: 0, maxForce: 0, maxSpeed: 0, minSpeed: Infinity };
  const nobody = { ...worst, count: 0, isEmitted: false, hasOwnLeaders: false };
  const tallies = settings.species.map(() => ({ ...nobody, occupied: new Set<string>() }));
  const [low, middle, high] = [0, 1, 2].map(() => new Int32Array(tallies.length));
  const agents = agentsOf(world);
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const species = Species.index[agent];
    const tally = tallies[species];
    tally.count++;
    low[species] |= BehaviorMask.low[agent];
    middle[species] |= BehaviorMask.middle[agent];
    high[species] |= BehaviorMask.high[agent];
    if (Perception.radius[agent] > tally.sight) tally.sight = Perception.radius[agent];
    if (Perception.fov[agent] > tally.fov) tally.fov = Perception.fov[agent];
    if (Limits.maxForce[agent] > tally.maxForce) tally.maxForce = Limits.maxForce[agent];
    if (Limits.maxSpeed[agent] > tally.maxSpeed) tally.maxSpeed = Limits.maxSpeed[agent];
    if (Limits.minSpeed[agent] < tally.minSpeed) tally.minSpeed = Limits.minSpeed[agent];
  }
  const led = select(world, [OwnLeader]);
  for (let index = 0; index < led.length; index++) tallies[Species.index[led[index]]].hasOwnLeaders = true;
  const inStates = select(world, [State]);
  for (let index = 0; index < inStates.length; index++)
    tallies[Species.index[inStates[index]]].occupied.add(stateNames()[world.State.name[inStates[index]]]);
  for (const emitter of entitiesById(world, "emitters").entities)
    if (world.Emitter.rate[emitter] > 0) tallies[world.Emitter.species[emitter]].isEmitted = true;

  return settings.species.map((species, index) => {
    const tally = tallies[index];
    const states = Object.values(species.states ?? {});
    const isAwaited = tally.count === 0 || tally.isEmitted;
    if (isAwaited) {
      tally.sight = Math.max(tally.sight, Math.fround(species.perception.radius));
      tally.fov = Math.max(tally.fov, species.perception.fov);
    }
    const coming = new Set<string>();
    for (const state of states.length === 0 && isAwaited ? [{ until: [] }] : states) {
      const { minSpeed = species.minSpeed, maxSpeed = species.maxSpeed }: StateSettings = state;
      const { maxForce = species.maxForce, behaviors: names = enabledBehaviors(species) }: StateSettings =
        state;
      tally.minSpeed = Math.min(tally.minSpeed, minSpeed);
      tally.maxSpeed = Math.max(tally.maxSpeed, maxSpeed);
      tally.maxForce = Math.max(tally.maxForce, maxForce ?? Infinity);
      for (const name of names) coming.add(name);
    }
    const uses = world.rules.tunings.flatMap((tunings, bit): Use[] => {
      const behavior = world.registry.behaviors[bit];
      const tuning = tunings[index];
      if (!hasBit({ low, middle, high }, index, bit) && !coming.has(behavior.name)) return [];
      const { name } = behavior;
      const builtIn = shipped.has(behavior) ? name : "";
      return [{ name, builtIn, behavior, tuning, reading: behavior.reads?.(tuning) }];
    });
    return { name: species.name, species, uses, ...tally };
  });
}

/** Such a system may read prey, predators and arrivals, and may make agents. */
export function runsCustomSystem({ settings, registry }: MainWorld): boolean {
  return registry.schedule.some(({ name, after }) => after && settings.systems?.[name]?.enabled);
}

/** The conditions that end its states, other than tests of a field. */
export function conditionsOf({ species }: Group): Condition[] {
  return Object.values(species.states ?? {}).flatMap(({ until }) =>
    until.flatMap(({ when }) => conditionNamed(when) ?? []),
  );
}

export function usesReading({ uses }: Group, sum: Reading["sum"]): Use[] {
  return uses.filter(({ reading }) => reading?.sum === sum);
}

export function usesFollowing({ uses }: Group, link: Behavior["follows"]): Use[] {
  return uses.filter(({ behavior }) => behavior.follows === link);
}

export function usesNamed({ uses }: Group, name: string): Use[] {
  return uses.filter(({ builtIn }) => builtIn === name);
}

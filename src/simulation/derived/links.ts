/** Turns the ids in agents' orders into entities. Ids outlive deaths and moves in memory; entities are quick to use. */

import { OwnTarget } from "../../components/orders.ts";
import { stateNumber } from "../../components/state.ts";
import { agentsOf, entitiesById, findEntity } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { isHeld } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { select } from "../../ecs/query.ts";
import type { MainWorld } from "../../world/world.ts";

export function linkTargets(world: MainWorld): undefined {
  const { Links, Species, State, settings } = world;
  const targets = entitiesById(world, "targets");
  const entityOf = (id = NONE): number => findEntity(targets, id);
  Links.target.fill(NONE, 0, world.highestEntity + 1);
  const ofSpecies = settings.species.map(({ target }) => entityOf(target));
  const ofStates = settings.species.map(
    ({ states = {} }) =>
      new Map(Object.entries(states).map(([name, { target }]) => [stateNumber(name), entityOf(target)])),
  );
  const isAnyNamed = [...ofSpecies, ...ofStates.flatMap((each) => [...each.values()])].some(
    (each) => each !== NONE,
  );
  for (const agent of isAnyNamed ? agentsOf(world) : []) {
    const ofState = has(State, agent)
      ? (ofStates[Species.index[agent]].get(State.name[agent]) ?? NONE)
      : NONE;
    Links.target[agent] = ofState === NONE ? ofSpecies[Species.index[agent]] : ofState;
  }
  const owners = isHeld(world, OwnTarget) ? select(world, [OwnTarget]) : [];
  for (let index = 0; index < owners.length; index++) {
    const own = entityOf(world.OwnTarget.id[owners[index]]);
    if (own !== NONE) Links.target[owners[index]] = own;
  }
}

/** An agent follows its own leader while that one lives, and else the oldest of the species it follows. */
export function linkLeaders(world: MainWorld): undefined {
  const { OwnLeader, Leader, Species, rules } = world;
  const byId = entitiesById(world, "agents");
  const oldest = rules.species.map(() => NONE);
  for (let index = byId.count - 1; index >= 0; index--) {
    oldest[Species.index[byId.entities[index]]] = byId.entities[index];
  }
  const followers = new Map<number, number>();
  for (let index = 0; index < byId.count; index++) {
    const agent = byId.entities[index];
    const own = has(OwnLeader, agent) ? findEntity(byId, OwnLeader.id[agent]) : NONE;
    const leader = own === NONE ? oldest[rules.species[Species.index[agent]].follows] : own;
    Leader.entity[agent] = leader === agent ? NONE : leader;
    if (leader === agent) continue;
    Leader.rank[agent] = followers.get(leader) ?? 0;
    followers.set(leader, Leader.rank[agent] + 1);
  }
}

/** Turns the ids in agents' orders into entities. Ids outlive deaths and moves in memory; entities are quick to use. */

import { OwnTarget } from "../../components/orders.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { isHeld } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { select } from "../../ecs/query.ts";
import type { MainWorld } from "../../world/world.ts";

export function linkTargets(world: MainWorld): undefined {
  const targets = entitiesById(world, "targets");
  const owners = isHeld(world, OwnTarget) ? select(world, [OwnTarget]) : [];
  world.Links.target.fill(NONE, 0, world.highestEntity + 1);
  for (let index = 0; index < owners.length; index++)
    world.Links.target[owners[index]] = findEntity(targets, world.OwnTarget.id[owners[index]]);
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

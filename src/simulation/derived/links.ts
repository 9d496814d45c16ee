/** Turns the ids in agents' orders into entities. Ids outlive deaths and moves in memory; entities are quick to use. */

import { Links } from "../../components/links.ts";
import { OwnTarget } from "../../components/orders.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { membersOf } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { keepStore } from "../../ecs/storage.ts";
import { behaviors } from "../../systems/steering/index.ts";
import type { MainWorld } from "../../world/world.ts";

export function resolveLinks(world: MainWorld): void {
  const used = behaviors.filter(({ name }) => world.counts.species.some(({ uses }) => uses.includes(name)));
  // Users' behaviors can ask for the target too.
  const needsTargets =
    used.some(({ follows, isCustom }) => follows === "target" || isCustom) ||
    world.rules.species.some(({ conditions }) => conditions.includes("atTarget"));
  const needsLeaders = used.some(({ follows }) => follows === "leader");
  keepStore(world, Links, needsTargets || needsLeaders);
  if (needsTargets) linkTargets(world);
  if (needsLeaders) linkLeaders(world);
}

function linkTargets(world: MainWorld): void {
  const targets = entitiesById(world, "targets");
  const owners = membersOf(world, "agents", [OwnTarget]);
  world.Links.target.fill(NONE, 0, world.highestEntity + 1);
  for (let index = 0; index < owners.length; index++)
    world.Links.target[owners[index]] = findEntity(targets, world.OwnTarget.id[owners[index]]);
}

/** An agent follows its own leader while that one lives, and else the oldest of the species it follows. */
function linkLeaders(world: MainWorld): void {
  const { OwnLeader, Links, Species, rules } = world;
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
    Links.leader[agent] = leader === agent ? NONE : leader;
    if (leader === agent) continue;
    Links.rank[agent] = followers.get(leader) ?? 0;
    followers.set(leader, Links.rank[agent] + 1);
  }
}

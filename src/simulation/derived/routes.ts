import { hasBit } from "../../components/behavior-mask.ts";
import { agentsOf, entitiesById } from "../../ecs/by-id.ts";
import { NONE } from "../../ecs/kinds.ts";
import { planRoutes, type Routes, type Wanted } from "../../space/routes/routes.ts";
import { routes } from "../../systems/routes.ts";
import { navigateBit } from "../../systems/steering/navigate.ts";
import { isIdle, isSwitchedOn } from "../../world/system.ts";
import type { MainWorld } from "../../world/world.ts";

/** The routes for each size of body and each target that the agents are bound for. */
export function planWantedRoutes(world: MainWorld): Routes {
  if (isIdle(world, routes) || !isSwitchedOn(world, routes)) return [];
  const { Body, Links, Species } = world;
  const bit = navigateBit(world);
  const wanted = world.settings.species.map((): Wanted => new Map());
  let last = NONE;
  for (const agent of agentsOf(world)) {
    if (!hasBit(world.BehaviorMask, agent, bit)) continue;
    const isAlike = Species.index[last] === Species.index[agent] && Body.radius[last] === Body.radius[agent];
    if (isAlike && Links.target[last] === Links.target[agent]) continue;
    const radius = Body.radius[agent];
    const sizes = wanted[Species.index[agent]];
    sizes.set(radius, (sizes.get(radius) ?? new Set<number>()).add(Links.target[agent]));
    last = agent;
  }
  return planRoutes(world, wanted, entitiesById(world, "targets").entities, world.routes);
}

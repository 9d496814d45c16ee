import { hasBit } from "../components/behavior-mask.ts";
import { Body } from "../components/body.ts";
import { Links } from "../components/links.ts";
import { entitiesById } from "../ecs/by-id.ts";
import { NONE } from "../ecs/kinds.ts";
import { planRoutes } from "../space/routes/routes.ts";
import type { System } from "../world/system.ts";
import { isInUse, isStale, type MainWorld, type World } from "../world/world.ts";
import { behaviors } from "./steering/index.ts";

export const routes: System = {
  name: "routes",
  summary: "Works out the shortest ways around the obstacles, whenever they or the targets have changed.",
  query: [Body, Links],
  isNeeded: needsRoutes,
  passes: [{ once: updateRoutes }],
  whenOff: [{ once: forgetRoutes }],
};

export function needsRoutes({ counts, obstacles, targets }: World): boolean {
  return (
    obstacles.count > 0 &&
    targets.count > 0 &&
    behaviors.some(({ name, needsRoutes }) => needsRoutes && isInUse(counts, name))
  );
}

export function forgetRoutes(world: MainWorld): void {
  if (world.routes.length > 0) world.routes = [];
  world.derivedFrom.delete("routes");
}

function updateRoutes(world: MainWorld): void {
  const { agents, counts, Body, Links } = world;
  // A new species count follows every change to the agents or the targets.
  if (!isStale(world, "routes", counts, world.obstacles)) return;
  const bit = behaviors.findIndex((behavior) => behavior.needsRoutes);
  const wanted = new Map<number, Set<number>>();
  let last = NONE;
  for (let index = 0; index < counts.count; index++) {
    const agent = agents[index];
    if (!hasBit(world.BehaviorMask, agent, bit)) continue;
    if (
      last !== NONE &&
      Body.radius[last] === Body.radius[agent] &&
      Links.target[last] === Links.target[agent]
    )
      continue;
    wanted.set(
      Body.radius[agent],
      (wanted.get(Body.radius[agent]) ?? new Set<number>()).add(Links.target[agent]),
    );
    last = agent;
  }
  try {
    world.routes = planRoutes(world, wanted, entitiesById(world, "targets").entities, world.routes);
  } catch (error) {
    forgetRoutes(world);
    throw error;
  }
}

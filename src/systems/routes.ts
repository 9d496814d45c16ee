import { Body } from "../components/body.ts";
import { countOf } from "../ecs/entities.ts";
import { system } from "../world/system.ts";
import { isInUse } from "../world/world.ts";

/** All its work is in having the routes up to date, which `derived/routes.ts` sees to. */
export const routes = system({
  name: "routes",
  summary: "Works out the shortest ways around the obstacles, whenever they or the targets have changed.",
  query: [Body],
  writes: [],
  needs: ["routes"],
  isNeeded: (world) =>
    countOf(world, "obstacles") > 0 &&
    countOf(world, "targets") > 0 &&
    world.registry.behaviors.some(
      ({ name, needs }) => needs?.includes("routes") && isInUse(world.counts, name),
    ),
  passes: [],
});

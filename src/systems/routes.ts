import { BehaviorMask, hasBit } from "../components/behavior-mask.ts";
import { Body } from "../components/body.ts";
import { RouteCheck, Unreachable } from "../components/orders.ts";
import { type Field, has } from "../ecs/component.ts";
import { countOf, isHeld, markEdited, setPresence } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { raise } from "../world/outcome.ts";
import { system } from "../world/system.ts";
import type { MainWorld, World } from "../world/world.ts";
import { navigateBit } from "./steering/navigate.ts";

/** All its work is in having the routes up to date, which `derived/routes.ts` sees to. */
export const routes = system({
  name: "routes",
  summary:
    "Works out the quickest ways around obstacles and slow ground, whenever they or the targets have changed.",
  query: [Body],
  writes: [],
  needs: ["routes"],
  isNeeded: (world) =>
    (countOf(world, "obstacles") > 0 || world.zones.changesSpeed) &&
    countOf(world, "targets") > 0 &&
    isNavigating(world),
  passes: [],
});

export const reachability = system({
  name: "route-check",
  summary: "Notes whose target has no route to it.",
  query: [BehaviorMask],
  writes: [Unreachable, RouteCheck],
  essential: true,
  isNeeded: (world) => isNavigating(world) || isHeld(world, Unreachable),
  passes: [{ once: noteCutOff }],
});

function isNavigating(world: World): boolean {
  return navigateBit(world) !== NONE;
}

function noteCutOff(world: MainWorld<never>, agents: Int32Array): void {
  const { isCutOff } = world.RouteCheck;
  const bit = navigateBit(world);
  let isEdited = false;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const isNow = bit !== NONE && isCutOff[agent] === 1 && hasBit(world.BehaviorMask, agent, bit);
    isCutOff[agent] = 0;
    if (isNow === has(world.Unreachable, agent)) continue;
    setPresence(world, Unreachable.presence as Field, agent, isNow);
    if (isNow) raise(world, "unreachable", { agent: world.Id.value[agent] });
    isEdited = true;
  }
  if (isEdited) markEdited(world, "agents");
}

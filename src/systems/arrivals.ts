import { hasBit } from "../components/behavior-mask.ts";
import { LEAVES } from "../components/fate.ts";
import { Arrived, OwnTarget } from "../components/orders.ts";
import { ArrivalRadius, NextTarget } from "../components/target.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import { has } from "../ecs/component.ts";
import { isHeld, markEdited, referenceOf, setReference } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { select } from "../ecs/query.ts";
import { Arrival } from "../space/targets/arrival.ts";
import { bitOf } from "../world/behavior.ts";
import { raise } from "../world/outcome.ts";
import type { MainWorld } from "../world/world.ts";
import { navigateBit } from "./steering/navigate.ts";

/** Who has got to their target in this step, and what follows from that. */

type Arriving = MainWorld<"obstacles" | "previous" | "targets">;

/** One has left a target with `within` beyond this many times that and its body, so that jostling is no new arrival. */
const LEAVING = 1.5;

const arrival = new Arrival();

/** A behavior that takes one species to its target. */
interface TargetBehavior {
  bit: number;
  species: number;
  /** How near its target an agent must end a step to be removed, or 0. */
  removeWithin: number;
}

/** Those that remove nobody matter only for their events, and for waypoints. */
export function listTargetBehaviors(world: MainWorld<never>): TargetBehavior[] {
  const { counts, rules } = world;
  const allMatter =
    world.outcome.awaited.includes("arrived") || isHeld(world, NextTarget) || isHeld(world, ArrivalRadius);
  return counts.species.flatMap(({ uses }, species) =>
    uses.flatMap((name) => {
      const bit = bitOf(world.registry, name);
      if (!world.registry.behaviors[bit].arrives) return [];
      const removeWithin = Number(rules.tunings[bit][species].removeWithin ?? 0);
      return removeWithin > 0 || allMatter ? [{ bit, species, removeWithin }] : [];
    }),
  );
}

export function noteArrivals(world: Arriving): void {
  const { Id, NextTarget: next, Fate } = world;
  let isEdited = isHeld(world, Arrived) && forgetDeparted(world);
  /** By agent: the target. */
  const arrived = new Map<number, number>();
  for (const behavior of listTargetBehaviors(world)) findArrivals(world, behavior, arrived);
  for (const [agent, target] of [...arrived].sort(
    ([first], [second]) => Id.value[first] - Id.value[second],
  )) {
    raise(world, "arrived", { agent: Id.value[agent], target: Id.value[target] });
    if (Fate.value[agent] === LEAVES) continue;
    if (leadsOn(world, target)) setReference(world, OwnTarget, agent, next.id[target]);
    else setReference(world, Arrived, agent, Id.value[target]);
    isEdited = true;
  }
  if (isEdited) markEdited(world, "agents");
}

function leadsOn(world: Arriving, target: number): boolean {
  const next = referenceOf(world.NextTarget, target);
  return next !== world.Id.value[target] && findEntity(entitiesById(world, "targets"), next) !== NONE;
}

/** True if there were any. */
function forgetDeparted(world: Arriving): boolean {
  const departed = select(world, [Arrived]).filter((agent) => {
    if (
      !arrival.find(world, agent) ||
      world.Id.value[arrival.entity(world, agent)] !== world.Arrived.id[agent]
    )
      return true;
    const radius = arrival.radiusFor(world, agent);
    const isWide = has(world.ArrivalRadius, arrival.entity(world, agent));
    return Math.sqrt(arrival.squared) > (isWide ? LEAVING * (radius + world.Body.radius[agent]) : radius);
  });
  for (const agent of departed) setReference(world, Arrived, agent, NONE);
  return departed.length > 0;
}

function findArrivals(world: Arriving, behavior: TargetBehavior, arrived: Map<number, number>): void {
  const { bit, species } = behavior;
  const { agents, counts, Species } = world;
  const isRouted = bit === navigateBit(world);
  for (let index = 0; index < counts.count; index++) {
    const agent = agents[index];
    if (Species.index[agent] !== species || !hasBit(world.BehaviorMask, agent, bit)) continue;
    if (world.outcome.leaving.has(agent) || !arrival.find(world, agent)) continue;
    const target = arrival.entity(world, agent);
    const removes = behavior.removeWithin > 0 && !(has(world.NextTarget, target) && leadsOn(world, target));
    const radius = arrival.radiusFor(world, agent);
    const isNear = arrival.squared <= radius * radius;
    let isThere =
      removes &&
      (arrival.squared < behavior.removeWithin * behavior.removeWithin ||
        (isNear && has(world.ArrivalRadius, target)));
    if (!removes && !has(world.Arrived, agent)) isThere = isNear || arrival.hasJustCome(world, agent, radius);
    // The formula of `seek` removes through a wall too.
    if (!isThere || ((isRouted || !removes) && arrival.isHidden(world, agent))) continue;
    arrived.set(agent, target);
    if (!removes) continue;
    world.Fate.value[agent] = LEAVES;
    if (referenceOf(world.OwnTarget, agent) === world.Id.value[target]) world.outcome.reached.add(target);
  }
}

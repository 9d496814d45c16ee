import { Position } from "../components/motion.ts";
import { FollowedAgent } from "../components/target.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import { NONE } from "../ecs/kinds.ts";
import { select } from "../ecs/query.ts";
import { findEntities, idsOf, type Rows, readRows, writeRows } from "../ecs/rows.ts";
import { system } from "../world/system.ts";
import type { MainWorld } from "../world/world.ts";

export const movingTargets = system({
  name: "moving-targets",
  summary: "Puts each target that goes with an agent where that agent is.",
  query: [FollowedAgent, Position],
  reads: [Position],
  writes: [Position],
  essential: true,
  passes: [{ once: moveTargets }],
});

function moveTargets(world: MainWorld<never>): void {
  const rows = findStrayTargets(world);
  if (rows.ids.length > 0) writeRows(world, rows, findEntities(world, "targets", rows.ids));
}

/** The new places of the targets that are not where their agents are. */
export function findStrayTargets(world: MainWorld<never>): Rows {
  const { x, y } = world.Position;
  const agentOf = (target: number): number =>
    findEntity(entitiesById(world, "agents"), world.FollowedAgent.id[target]);
  const strays = select(world, [FollowedAgent]).filter((target) => {
    const agent = agentOf(target);
    return agent !== NONE && (x[agent] !== x[target] || y[agent] !== y[target]);
  });
  return { ...readRows(world, "targets", strays.map(agentOf), Position.fields), ids: idsOf(world, strays) };
}

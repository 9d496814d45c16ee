import { COMPONENTS } from "../components/index.ts";
import type { Component } from "../ecs/component.ts";
import { length } from "../math/plane.ts";
import { boundsOf } from "../math/polygon.ts";
import { mapReferences } from "../scenes/references.ts";
import type { Scene, SceneAgent, Spawn } from "../scenes/scene.ts";

/** Seeds change only what is left to chance, so agents that were placed one by one become spawn rules. */

/** The keys that only say how far an agent has got. */
const PROGRESS = (COMPONENTS as readonly Component[]).flatMap(({ declaration, fields }) =>
  declaration?.changing && !declaration.trait ? fields.map(({ place }) => place[0]) : [],
);

function rangeOf(values: readonly number[]): [number, number] {
  return values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

/** Those that are alike start anywhere in the box that they took up. One with traits of its own, or that is referred to, stays. */
export function scattered(scene: Scene): Scene {
  const referredTo = new Set<number>();
  mapReferences(scene, (kind, number) => {
    if (kind === "agents") referredTo.add(number);
    return number;
  });
  const kept: SceneAgent[] = [];
  const groups = new Map<string, SceneAgent[]>();
  for (const agent of scene.agents ?? []) {
    const { id = -1, x, y, vx, vy, heading, mass, species, behaviors, target, leader, state, ...own } = agent;
    const traits = Object.keys(own).filter((key) => !PROGRESS.includes(key));
    // Those with no mass of their own must not be given the others'.
    const key = JSON.stringify({ species, behaviors, target, leader, state, mass: mass && 1 });
    if (traits.length > 0 || referredTo.has(id)) kept.push(agent);
    else groups.get(key)?.push(agent) ?? groups.set(key, [agent]);
  }
  const rules = [...groups].map(([key, agents]): Spawn => {
    const masses = agents.flatMap(({ mass }) => mass ?? []);
    return {
      ...JSON.parse(key),
      count: agents.length,
      region: boundsOf(agents.map(({ x, y }) => [x, y])),
      speed: rangeOf(agents.map(({ vx = 0, vy = 0 }) => length(vx, vy))),
      ...(masses.length > 0 && { mass: rangeOf(masses) }),
    };
  });
  return { ...scene, agents: kept, spawn: [...(scene.spawn ?? []), ...rules] };
}

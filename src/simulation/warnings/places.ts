import type { Points } from "../../ecs/declaration.ts";
import { countOf } from "../../ecs/entities.ts";
import type { Point } from "../../math/plane.ts";
import { speciesIndex } from "../../scenes/check-entities.ts";
import { isFree, moveOut } from "../../space/obstacles/free-place.ts";
import { findRoute } from "../../space/queries/find-route.ts";
import type { MainWorld } from "../../world/world.ts";
import { refreshScenery } from "../derived/refresh.ts";
import { agentsOfSpecies } from "../edits/settings-edits.ts";
import type { Group } from "./survey.ts";

/** Places for what a remedy adds, which its species can get to. */

function firstAgentOf(world: MainWorld, { name }: Group): Point | undefined {
  const [agent] = agentsOfSpecies(world, speciesIndex(world.settings, name));
  return agent === undefined ? undefined : { x: world.Position.x[agent], y: world.Position.y[agent] };
}

function routeFor(world: MainWorld, { species }: Group, from: Point, to: Point): Points | undefined {
  return findRoute(world, from, to, Math.fround(species.radius), world.zones.commonSpeeds)?.points;
}

/** On free ground near a share of the world's width and height, or where one of them stands if that is walled off. */
export function reachablePlace(world: MainWorld, group: Group, across: number, down: number): Point {
  const { width, height } = world.settings.world;
  const place = { x: across * width, y: down * height };
  if (countOf(world, "obstacles") === 0) return place;
  refreshScenery(world);
  if (!isFree(world, place, group.species.radius)) moveOut(world, place, group.species.radius);
  const from = firstAgentOf(world, group);
  return !from || routeFor(world, group, from, place) ? place : from;
}

/** A loop about the middle of the world that goes round any obstacles. */
export function loopFor(world: MainWorld, group: Group): Points {
  const shares = [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.75, 0.75],
    [0.25, 0.75],
  ];
  const corners = shares.map(([across, down]) => reachablePlace(world, group, across, down));
  const legs = corners.map((from, index) =>
    countOf(world, "obstacles") > 0
      ? routeFor(world, group, from, corners[(index + 1) % corners.length])?.slice(0, -1)
      : undefined,
  );
  return legs.flatMap((leg, index): Points => leg ?? [[corners[index].x, corners[index].y]]);
}

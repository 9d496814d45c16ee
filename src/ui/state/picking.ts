/** Finding entities under the pointer. */

import { FLOW_KINDS } from "../../components/flow.ts";
import { byKind } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { idsOf } from "../../ecs/rows.ts";
import { distanceToSegment, length, type Point } from "../../math/plane.ts";
import { isInside, type Ring } from "../../math/polygon.ts";
import { drawnSize } from "../../render/agents.ts";
import type { Insets } from "../../render/camera.ts";
import type { Ids } from "../../simulation/edits/entity-edits.ts";
import { isOpenDoor, ringsOfObstacle } from "../../space/obstacles/list-capsules.ts";
import { polylineOf } from "../../space/paths/paths.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Sandbox } from "./sandbox.ts";

/** An entity's shape: the line through `points`, `radius` wide to each side. A wind or a field of eddies has no points. */
interface Outline {
  points: Ring;
  radius: number;
  /** A polygon's outline and holes. */
  rings?: Ring[];
}

export function outlineOf(world: MainWorld, kind: Kind, entity: number): Outline {
  const { Position, Capsule, Flow } = world;
  if (kind === "flows") {
    const isVortex = FLOW_KINDS[Flow.kind[entity]] === "vortex";
    return { points: isVortex ? [[Flow.x[entity], Flow.y[entity]]] : [], radius: 0 };
  }
  if (kind === "paths") {
    // By its middle line, so that what is on a path can be reached too.
    const { points, loop } = polylineOf(world, entity);
    return { points: loop ? [...points, points[0]] : points, radius: 0 };
  }
  const rings = ringsOf(world, kind, entity);
  if (rings) return { points: rings[0], radius: kind === "zones" ? 0 : Capsule.radius[entity], rings };
  const start = [Position.x[entity], Position.y[entity]] as const;
  if (kind !== "obstacles") return { points: [start], radius: 0 };
  return { points: [start, [Capsule.x[entity], Capsule.y[entity]]], radius: Capsule.radius[entity] };
}

function ringsOf(world: MainWorld, kind: Kind, entity: number): Ring[] | undefined {
  const { points, holes } = world.Polygon;
  if (kind === "zones") return [points[entity] ?? [], ...(holes[entity] ?? [])];
  return kind === "obstacles" ? ringsOfObstacle(world, entity) : undefined;
}

/** The lines that an outline is drawn with. */
export function linesOf({ points, rings }: Outline): Ring[] {
  return rings?.map((ring) => [...ring, ring[0]]) ?? [points];
}

/** A zone or an open door counts by its edge, so that what is in it can be reached too. */
function distanceTo(world: MainWorld, kind: Kind, entity: number, { x, y }: Point): number {
  if (kind === "agents") return length(world.Position.x[entity] - x, world.Position.y[entity] - y);
  const outline = outlineOf(world, kind, entity);
  if (
    outline.rings &&
    kind === "obstacles" &&
    !isOpenDoor(world, entity) &&
    isInside(outline.rings, { x, y })
  )
    return 0;
  let least = Infinity;
  for (const points of linesOf(outline)) {
    for (const [index, [fromX, fromY]] of points.entries()) {
      const [toX, toY] = points[index + 1] ?? points[index];
      least = Math.min(least, distanceToSegment({ x, y }, fromX, fromY, toX - fromX, toY - fromY));
    }
  }
  return least - outline.radius;
}

export interface Hit {
  kind: Kind;
  id: number;
}

type Reach = (kind: Kind, entity: number) => number;

/** The nearest entity that is within its own reach of a point. Small things lie over large ones. */
export function pick(world: MainWorld, point: Point, reachOf: Reach): Hit | undefined {
  for (const kind of ["targets", "emitters", "agents", "flows", "obstacles", "paths", "zones"] as const) {
    let least = Infinity;
    let hit: Hit | undefined;
    for (const entity of entitiesById(world, kind).entities) {
      const distance = distanceTo(world, kind, entity, point);
      if (distance >= least || distance > reachOf(kind, entity)) continue;
      least = distance;
      hit = { kind, id: world.Id.value[entity] };
    }
    if (hit) return hit;
  }
  return undefined;
}

/** What lies within so many pixels of a point, of any kind or of `only` one. */
export function pickWithin(sandbox: Sandbox, point: Point, pixels: number, only?: Kind): Hit | undefined {
  const { world, view } = sandbox;
  const reach = pixels / view.camera.zoom;
  return pick(world, point, (kind, entity) =>
    only && kind !== only ? -Infinity : kind === "agents" ? reach + drawnSize(world, entity) : reach,
  );
}

/** The newest zone that a point is in. */
export function zoneAt(world: MainWorld, point: Point): Hit | undefined {
  const zone = entitiesById(world, "zones").entities.findLast((each) =>
    isInside(ringsOf(world, "zones", each) ?? [], point),
  );
  return zone === undefined ? undefined : { kind: "zones", id: world.Id.value[zone] };
}

function idsWhere(world: MainWorld, test: (kind: Kind, entity: number) => boolean): Ids {
  return byKind((kind) => {
    const passing = entitiesById(world, kind).entities.filter((entity) => test(kind, entity));
    return [...idsOf(world, passing)];
  });
}

export function idsNear(world: MainWorld, point: Point, radius: number): Ids {
  return idsWhere(world, (kind, entity) => distanceTo(world, kind, entity, point) <= radius);
}

/** A wall, a path or a polygon counts only if all its points are inside. */
export function idsInBox(world: MainWorld, { left, top, right, bottom }: Insets): Ids {
  return idsWhere(world, (kind, entity) => {
    const { points } = outlineOf(world, kind, entity);
    return points.length > 0 && points.every(([x, y]) => x >= left && x <= right && y >= top && y <= bottom);
  });
}

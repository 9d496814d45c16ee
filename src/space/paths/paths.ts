/** The paths as they were drawn. */

import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import type { WorldStores } from "../stores.ts";

export interface Polyline {
  points: [x: number, y: number][];
  radius: number;
  loop: boolean;
  /** Who follows it. Absent: every species. */
  species?: string[];
}

export function polylineOf({ Path }: WorldStores, path: number): Polyline {
  const { points, radius, loop, species } = Path;
  return { points: points[path] ?? [], radius: radius[path], loop: loop[path] !== 0, species: species[path] };
}

export function listPaths(world: WorldStores & Entities): Polyline[] {
  return Array.from(entitiesById(world, "paths").entities, (path) => polylineOf(world, path));
}

import { movedTo } from "../../components/polygon.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import type { Entities } from "../../ecs/entities.ts";
import { forEachEdge, orient, type Ring } from "../../math/polygon.ts";
import { imagesAlong } from "../grid/capsule-grid.ts";
import type { WorldStores } from "../stores.ts";

/** The bits of a capsule's role. */
export const EDGE = 1;
export const DOOR = 2;

/** An obstacle's outline and holes, if it is a polygon. It goes where its `Position` does. */
export function ringsOfObstacle({ Polygon, Position }: WorldStores, obstacle: number): Ring[] | undefined {
  if (!has(Polygon, obstacle)) return undefined;
  const given = { points: Polygon.points[obstacle] ?? [], holes: Polygon.holes[obstacle] };
  const { points, holes = [] } = movedTo(given, Position.x[obstacle], Position.y[obstacle]);
  return orient([points, ...holes]);
}

export function isOpenDoor({ Door }: WorldStores, obstacle: number): boolean {
  return has(Door, obstacle) && Door.open[obstacle] !== 0;
}

export interface CapsuleList extends Record<"capsules" | "owners" | "roles" | "isOpen", number[]> {
  /** The polygons that are no doors, and those that are shut. */
  fixed: Ring[][];
  shut: Ring[][];
}

/** The obstacles as capsules, with their copies across wrapping edges. */
export function listCapsules(world: WorldStores & Entities): CapsuleList {
  const { Position, Capsule, Door, Id, rules } = world;
  const list: CapsuleList = { capsules: [], owners: [], roles: [], isOpen: [], fixed: [], shut: [] };
  for (const obstacle of entitiesById(world, "obstacles").entities) {
    const radius = Capsule.radius[obstacle];
    const rings = ringsOfObstacle(world, obstacle);
    const isOpen = isOpenDoor(world, obstacle);
    const add = (x: number, y: number, extentX: number, extentY: number): void => {
      for (const imageY of imagesAlong(y, extentY, radius, rules.periodY)) {
        for (const imageX of imagesAlong(x, extentX, radius, rules.periodX)) {
          list.capsules.push(imageX, imageY, extentX, extentY, radius);
          list.owners.push(Id.value[obstacle]);
          list.roles.push((rings ? EDGE : 0) | (has(Door, obstacle) ? DOOR : 0));
          list.isOpen.push(Number(isOpen));
        }
      }
    };
    const [x, y] = [Position.x[obstacle], Position.y[obstacle]];
    if (rings) forEachEdge(rings, add);
    else add(x, y, Capsule.x[obstacle] - x, Capsule.y[obstacle] - y);
    if (rings && !isOpen) (has(Door, obstacle) ? list.shut : list.fixed).push(rings);
  }
  return list;
}

/** Neighbors as plain objects, for users' code. The objects are reused, to make no garbage. */

import { Sight } from "../../space/sight/sight.ts";
import type { World } from "../../world/world.ts";

export interface Neighbor {
  readonly id: number;
  /** The shortest offset from the agent to this neighbor, and its length. */
  readonly dx: number;
  readonly dy: number;
  readonly distance: number;
  readonly vx: number;
  readonly vy: number;
  readonly mass: number;
}

/** Lists up to this long are kept for reuse. */
const MAX_KEPT_LENGTH = 512;

class NeighborView implements Neighbor {
  id = 0;
  entity = 0;
  dx = 0.5;
  dy = 0.5;
  distance = 0.5;
  vx = 0.5;
  vy = 0.5;
  mass = 0.5;
}

export class NeighborLists {
  private readonly seen = new Sight();
  private readonly views: NeighborView[] = [];
  private readonly byLength: NeighborView[][] = Array.from({ length: MAX_KEPT_LENGTH + 1 }, () => []);

  look(world: World, agent: number, species: readonly number[]): readonly (Neighbor & { entity: number })[] {
    const { seen, views } = this;
    seen.look(world, agent, species);
    const { count, entities, dx, dy, squared } = seen;
    while (views.length < count) views.push(new NeighborView());
    const { x: vx, y: vy } = world.Velocity;
    const ids = world.Id.value;
    const masses = world.Mass.value;
    const list = count > MAX_KEPT_LENGTH ? views.slice(0, count) : this.keptList(count);
    for (let index = 0; index < count; index++) {
      const view = views[index];
      // Its last user may have sorted or filtered it in place.
      if (list[index] !== view) list[index] = view;
      const other = entities[index];
      view.id = ids[other];
      view.entity = other;
      view.dx = dx[index];
      view.dy = dy[index];
      view.distance = Math.sqrt(squared[index]);
      view.vx = vx[other];
      view.vy = vy[other];
      view.mass = masses[other];
    }
    return list;
  }

  /** Its last user may have changed its length. */
  private keptList(count: number): NeighborView[] {
    if (this.byLength[count].length !== count) this.byLength[count] = this.views.slice(0, count);
    return this.byLength[count];
  }
}

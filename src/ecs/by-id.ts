/** Keeps each kind of entity listed in order of id, without sorting everything for every birth or death. */
import { hasComponent } from "bitecs";
import type { Entities, EntitiesById } from "./entities.ts";
import { type Kind, NONE } from "./kinds.ts";

export function entitiesById(world: Entities, kind: Kind): EntitiesById {
  const population = world.populations[kind];
  if (population.touched.length > 0) {
    population.byId = updateOrder(world, kind);
    population.touched = [];
    population.goneIds = [];
  }
  return population.byId;
}

/** The agents in order of entity number, which is the quickest to walk. */
export function agentsOf(world: Entities): Int32Array {
  const { count } = entitiesById(world, "agents");
  return world.agents.subarray(0, count);
}

/** The entity that has this id now, or NONE. */
export function findEntity(byId: EntitiesById, id: number): number {
  const index = findIndex(byId, id);
  return index === NONE ? NONE : byId.entities[index];
}

/** The place of this id in the list by id, or NONE. */
export function findIndex({ count, ids }: Pick<EntitiesById, "count" | "ids">, id: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low < count && ids[low] === id ? low : NONE;
}

/** All that has been added or removed is taken out of the lists, and then what is there now is merged in. */
function updateOrder(world: Entities, kind: Kind): EntitiesById {
  const idOf = world.Id.value;
  const { byId: old, goneIds } = world.populations[kind];
  const touched = distinct(world.populations[kind].touched);
  const newcomers = touched.filter((entity) => hasComponent(world.ecs, entity, world.populations[kind]));
  const gaps = placesOf(distinct(goneIds), old.ids);
  const kept = old.count - gaps.length;
  const count = kept + newcomers.length;
  if (kind === "agents") {
    const agents = world.agents.subarray(0, old.count);
    closeGaps(agents, placesOf(touched, agents));
    merge(world.agents, kept, newcomers, (entity) => entity);
  }

  closeGaps(old.entities, gaps);
  closeGaps(old.ids, gaps);
  const entities = withRoom(old.entities, count);
  const ids = withRoom(old.ids, count);
  if (newcomers.some((entity, index) => index > 0 && idOf[entity] < idOf[newcomers[index - 1]]))
    newcomers.sort((first, second) => idOf[first] - idOf[second]);
  const firstMoved = merge(entities, kept, newcomers, (entity) => idOf[entity]);
  for (let place = firstMoved; place < count; place++) ids[place] = idOf[entities[place]];
  return { count, entities, ids };
}

/** In rising order. */
function distinct(values: number[]): Int32Array {
  return new Int32Array(values).sort().filter((value, index, all) => index === 0 || value !== all[index - 1]);
}

/** Where a rising list has those of some values that it has. */
function placesOf(values: Int32Array, list: Int32Array): Int32Array {
  const listed = { count: list.length, ids: list };
  return values.map((value) => findIndex(listed, value)).filter((place) => place !== NONE);
}

function closeGaps(list: Int32Array, gaps: Int32Array): void {
  for (let gap = 0; gap < gaps.length; gap++) list.copyWithin(gaps[gap] - gap, gaps[gap] + 1, gaps[gap + 1]);
}

/** Merges from the back, where the room is, and returns the first place that it wrote to. */
function merge(list: Int32Array, count: number, more: Int32Array, keyOf: (entity: number) => number): number {
  let kept = count;
  for (let left = more.length; left > 0; ) {
    const place = kept + left - 1;
    list[place] = kept > 0 && keyOf(list[kept - 1]) > keyOf(more[left - 1]) ? list[--kept] : more[--left];
  }
  return kept;
}

/** In the list's own buffer if that is large enough, so that a step with a birth in it allocates nothing large. */
function withRoom(list: Int32Array, count: number): Int32Array {
  if (list.buffer.byteLength >= 4 * count) return new Int32Array(list.buffer, 0, count);
  const larger = new Int32Array(Math.ceil(1.1 * count) + 256);
  larger.set(list);
  return larger.subarray(0, count);
}

/** Picks out the nearest few of a list, by a heap whose top is the furthest of those kept so far. */

export interface Candidates {
  entities: Int32Array;
  squared: Float32Array;
}

/** Whether item `a` comes after item `b`: by distance, and then by id. */
function isFurther({ entities, squared }: Candidates, ids: Int32Array, a: number, b: number): boolean {
  return squared[a] > squared[b] || (squared[a] === squared[b] && ids[entities[a]] > ids[entities[b]]);
}

/** The item in [from, to) that is the `rank`th nearest, counting from 1. There must be that many, and room for them in `heap`. */
export function nthNearest(
  heap: Int32Array,
  list: Candidates,
  ids: Int32Array,
  from: number,
  to: number,
  rank: number,
): number {
  for (let at = rank - 1; at >= 0; at--) sink(heap, list, ids, rank, at, from + at);
  for (let item = from + rank; item < to; item++)
    if (isFurther(list, ids, heap[0], item)) sink(heap, list, ids, rank, 0, item);
  return heap[0];
}

function sink(
  heap: Int32Array,
  list: Candidates,
  ids: Int32Array,
  size: number,
  start: number,
  item: number,
): void {
  let at = start;
  for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size && isFurther(list, ids, heap[child + 1], heap[child])) child++;
    if (!isFurther(list, ids, heap[child], item)) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = item;
}

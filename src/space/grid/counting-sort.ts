import { allocateBuffer } from "../../ecs/arena.ts";

/**
 * Groups values by key, in memory that threads can share. Key k has `values[starts[k]]` up to `values[starts[k + 1]]`,
 * the last added first. `addAll` is called twice, and must add the same both times.
 */
export function countingSort(
  keyCount: number,
  addAll: (add: (key: number, value: number) => void) => void,
): [starts: Int32Array, values: Int32Array] {
  const starts = new Int32Array(allocateBuffer(4 * (keyCount + 1)));
  addAll((key) => starts[key]++);
  for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
  const values = new Int32Array(allocateBuffer(4 * starts[keyCount]));
  addAll((key, value) => {
    values[--starts[key]] = value;
  });
  return [starts, values];
}

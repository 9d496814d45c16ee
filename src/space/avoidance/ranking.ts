import { RANKING_AT, RANKING_ROOM } from "../../components/grid.ts";
import { kernelNumbers } from "../sight/neighbor-list.ts";
import type { Ranker, Space } from "../space.ts";

/** Finds the items with the least keys. Make one and reuse it: `begin`, fill in the keys, and `sort`. */
export class Ranking {
  /** Out: items, least key first. Ties keep their order. */
  order: Int32Array = new Int32Array(0);

  private count = 0;
  private own = { keys: new Float32Array(0), order: new Int32Array(0) };
  private borrowed:
    | { from: Float32Array; keys: Float32Array; order: Int32Array; ranker?: Ranker }
    | undefined;
  private ranker: Ranker | undefined;

  /** Returns the room for the keys. */
  begin(world: Space<"grid">, count: number): Float32Array {
    const borrowed = this.borrowed?.from === world.Grid.lists ? this.borrowed : this.borrow(world);
    this.count = count;
    this.ranker = count <= RANKING_ROOM ? borrowed.ranker : undefined;
    if (!this.ranker && this.own.keys.length < count)
      this.own = { keys: new Float32Array(2 * count), order: new Int32Array(2 * count) };
    const { keys, order } = this.ranker ? borrowed : this.own;
    this.order = order;
    return keys;
  }

  /** Puts at least the first `most` in order. */
  sort(most: number): void {
    if (this.ranker) this.ranker(this.count);
    else this.insertEach(most);
  }

  /** An insertion sort that keeps only the front of the list. */
  private insertEach(most: number): void {
    const { keys, order } = this.own;
    for (let item = 0; item < this.count; item++) {
      if (item >= most && keys[item] >= keys[order[most - 1]]) continue;
      let place = Math.min(item, most - 1);
      for (; place > 0 && keys[order[place - 1]] > keys[item]; place--) order[place] = order[place - 1];
      order[place] = item;
    }
  }

  private borrow(world: Space<"grid">): NonNullable<Ranking["borrowed"]> {
    const from = world.Grid.lists;
    const order = kernelNumbers(world, Int32Array, RANKING_AT, RANKING_ROOM);
    const keys = kernelNumbers(world, Float32Array, RANKING_AT + RANKING_ROOM, RANKING_ROOM);
    this.borrowed = { from, keys, order, ranker: world.kernel.simdPasses?.rankerFor(world, keys, order) };
    return this.borrowed;
  }
}

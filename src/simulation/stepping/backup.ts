import type { Column } from "../../ecs/arena.ts";
import { agentsOf } from "../../ecs/by-id.ts";
import type { Component } from "../../ecs/component.ts";
import { setPresence } from "../../ecs/entities.ts";
import { bitsOf, columnOf, storeOf } from "../../ecs/storage.ts";
import type { MainWorld } from "../../world/world.ts";

/** Every typed array of a store, as its owner and its key there. */
function arraysIn(store: object): { owner: Record<string, Column>; key: string }[] {
  return Object.entries(store).flatMap(([key, value]) =>
    ArrayBuffer.isView(value) ? { owner: store as never, key } : Array.isArray(value) ? [] : arraysIn(value),
  );
}

/** A copy of some components' columns. It is reused, so that taking one allocates nothing large. */
export class Backup {
  private words = new Int32Array(0);

  /** Returns the function that puts them back, and who had them. It holds until an entity is added or removed. */
  take(world: MainWorld, components: readonly Component[]): () => void {
    const arrays = components.flatMap((component) =>
      arraysIn(storeOf(world, component)).map(({ owner, key }) => {
        const copy = bitsOf(owner[key].subarray(0, world.highestEntity + 1));
        return { presence: component.presence, owner, key, copy };
      }),
    );
    const total = arrays.reduce((sum, { copy }) => sum + copy.length, 0);
    if (this.words.length < total) this.words = new Int32Array(Math.ceil(1.3 * total));
    let used = 0;
    for (const array of arrays) {
      this.words.set(array.copy, used);
      array.copy = this.words.subarray(used, used + array.copy.length);
      used += array.copy.length;
    }
    const lists = components
      .flatMap(({ fields }) => fields.filter(({ Type }) => !Type))
      .map((field) => [field, columnOf(world, field).slice()] as const);
    return () => {
      for (const { presence, owner, key, copy } of arrays) {
        if (key === presence?.name)
          for (const agent of agentsOf(world)) setPresence(world, presence, agent, copy[agent] === 1);
        else if (owner[key].length > 0) bitsOf(owner[key]).set(copy);
      }
      for (const [field, list] of lists)
        Object.assign(storeOf(world, field.component), { [field.name]: list });
    };
  }
}

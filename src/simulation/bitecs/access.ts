/** A program's direct access to a world: its bitECS world, its entity numbers and its stores. */

import type { ComponentHandle } from "../../ecs/component.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { StoreWatcher } from "../../plugins/store-watcher.ts";
import type { MainWorld } from "../../world/world.ts";
import { adoptDefinitions } from "../adopt-definitions.ts";
import type { Edit } from "../edits/edits.ts";
import { exposeEcs, guardComponents, type Host } from "./guards.ts";

const watcherOf = perWorld(() => new StoreWatcher());

/** For fewer entities than this, copying their rows is quicker than copying the columns. */
const FEW = 16;

/** What this needs of the simulation that it serves. */
interface Owner extends Host {
  readonly world: MainWorld;
  readonly version: number;
  finishStep(): void;
}

export class EcsAccess {
  /** The owner's version when the stores that are lent were last copied. */
  private watchedVersion = -1;

  constructor(private readonly owner: Owner) {}

  /** The world, whole and with all its components known to bitECS. */
  open(): MainWorld {
    const { owner } = this;
    owner.finishStep();
    if (!owner.world.mirror) exposeEcs(owner.world, owner, () => this.watch());
    this.adoptDefinitions();
    return owner.world;
  }

  store<Columns>(component: ComponentHandle<Columns>): Columns {
    const world = this.open();
    if (this.watchedVersion !== this.owner.version) this.watch();
    return watcherOf(world).lend(world, component);
  }

  adoptDefinitions(): void {
    const { world } = this.owner;
    if (!world.mirror?.isNotifying && adoptDefinitions(world) && world.mirror)
      guardComponents(world, this.owner);
  }

  /** Call it whenever Parvi has changed the world, so that this is not taken for the program's doing. Knowing the `edits` saves time. */
  watch(edits?: readonly Edit[]): void {
    const { world, version } = this.owner;
    const isFew =
      this.watchedVersion === version - 1 &&
      edits?.every((edit) => edit.type === "write" && edit.rows.ids.length < FEW);
    if (
      world.mirror &&
      !(isFew && edits?.every((edit) => "rows" in edit && watcherOf(world).rememberRows(world, edit.rows)))
    )
      watcherOf(world).remember(world);
    this.watchedVersion = version;
  }

  /** Takes back what the program has written to the stores, and returns it as edits. */
  takeWrites(): Edit[] {
    const { world, version } = this.owner;
    if (!world.mirror || world.mirror.isNotifying || this.watchedVersion !== version) return [];
    return watcherOf(world)
      .takeBack(world)
      .map((rows) => ({ type: "write", rows }));
  }

  /** Once the world is whole again. */
  throwObserversError(): void {
    for (const error of this.owner.world.mirror?.errors.splice(0) ?? []) throw error;
  }
}

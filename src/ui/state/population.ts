/** The agent count control: it adds or removes agents in batches until there are as many as were asked for. */

import { entitiesById } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { countOf, reserveEntities } from "../../ecs/entities.ts";
import { overLimit, withCommas } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import { idsOf } from "../../ecs/rows.ts";
import { refreshCounts } from "../../simulation/derived/refresh.ts";
import type { Editor, Transaction } from "../../simulation/edits/edits.ts";
import { add, remove, SPAWN_BATCH } from "../../simulation/edits/entity-edits.ts";
import { scaleWorld } from "../../simulation/edits/group-edits.ts";
import { agentsOfSpecies } from "../../simulation/edits/settings-edits.ts";
import { CountChange } from "../../simulation/history/start.ts";
import { yieldToEventLoop } from "../../simulation/threads/platform.ts";
import type { Task } from "../cards/toasts.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Scenes } from "./scenes.ts";
import { speciesNumber } from "./settings.ts";

/** Removing is done in larger batches, because each one walks the whole species. */
const REMOVAL_BATCH = 4 * SPAWN_BATCH;
/** A world that grows with its count is not shrunk for fewer agents than this. */
const SMALLEST_CROWD = 2000;

export class Population {
  private readonly requests = new WeakMap<object, CountChange>();
  private active: CountChange | undefined;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
  ) {}

  /** While agents are being added, the count that is being worked toward. */
  countOf(species: string): number {
    const { world, engine } = this.sandbox;
    if (this.active?.species === species) return this.active.count;
    if (!engine.isMidStep && !this.active) refreshCounts(world);
    return world.counts.species[speciesNumber(world, species)]?.count ?? 0;
  }

  /** Whether a change to this count is quick enough to make while the slider is still moving. */
  isQuick(species: string, count: number): boolean {
    return (
      Math.abs(count - this.countOf(species)) <= SPAWN_BATCH && !this.sandbox.settings.page.growsWithCount
    );
  }

  async setCount(species: string, count: number, gesture: object): Promise<void> {
    const { sandbox } = this;
    const request = this.requests.get(gesture) ?? new CountChange(species, count);
    this.requests.set(gesture, request);
    request.count = count;
    if (this.active === request) return;
    this.active = request;
    const { world } = sandbox;
    const stop = (): void => {
      if (this.active === request) this.active = undefined;
    };
    const edit = <Result>(change: Editor<Result>): Promise<Result> =>
      sandbox.edit(`${species} count`, change, request);
    let task: Task | undefined;
    try {
      await sandbox.player.hold(async () => {
        const start = await edit((transaction) => this.makeRoom(transaction, request));
        if (request.count - start > SPAWN_BATCH) await yieldToEventLoop();
        if (world === sandbox.world)
          await edit((transaction) => this.growWorld(transaction, request.count - start));
        for (let present = start; present !== request.count; ) {
          if (this.active !== request || world !== sandbox.world) request.count = present;
          else present = await edit((transaction) => this.approach(transaction, request, present));
          if (present === request.count) break;
          task ??= sandbox.toasts.task("", { label: "Stop", run: stop });
          const doing = present < request.count ? "Spawning" : "Removing";
          const text = `${doing}: ${withCommas(present)} of ${withCommas(request.count)}`;
          task.update((present - start) / (request.count - start), text);
          await yieldToEventLoop();
        }
      });
    } finally {
      task?.close();
      stop();
    }
  }

  private membersOf({ world }: Transaction, species: string): Int32Array {
    return agentsOfSpecies(world, speciesNumber(world, species));
  }

  /** Returns how many there are now. */
  private makeRoom(transaction: Transaction, { species, count }: CountChange): number {
    const { world } = transaction;
    const present = this.membersOf(transaction, species).length;
    if (countOf(world, "agents") + count - present > LIMITS.agents) throw overLimit("agents", LIMITS.agents);
    reserveEntities(world, Math.max(count - present, 0));
    return present;
  }

  private growWorld(transaction: Transaction, added: number): void {
    const { world } = transaction;
    const total = countOf(world, "agents");
    const { width, height } = world.settings.world;
    const factor = Math.sqrt(Math.max(total + added, SMALLEST_CROWD) / Math.max(total, SMALLEST_CROWD));
    if (world.settings.page.growsWithCount && Math.abs(factor - 1) > 0.01) {
      scaleWorld(transaction, Math.min(factor, LIMITS.worldSide / Math.max(width, height)));
    }
  }

  /** One batch. The newest agents are the first to go. Returns how many there are then. */
  private approach(transaction: Transaction, { species, count }: CountChange, present: number): number {
    if (count > present) {
      const batch = Math.min(count - present, SPAWN_BATCH);
      add(transaction, { spawn: [{ ...this.scenes.spawnRule(species), count: batch }] });
      // Left to the next frame, many batches would be listed at once and hold it up.
      entitiesById(transaction.world, "agents");
      return present + batch;
    }
    const kept = Math.max(count, present - REMOVAL_BATCH);
    const leaving = this.membersOf(transaction, species).slice(kept);
    const { OwnTarget } = transaction.world;
    const targets = this.scenes.spawnRule(species).ownTarget
      ? leaving.filter((agent) => has(OwnTarget, agent)).map((agent) => OwnTarget.id[agent])
      : [];
    remove(transaction, { agents: idsOf(transaction.world, leaving), targets });
    return kept;
  }
}

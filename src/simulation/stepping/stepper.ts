/** Runs the schedule in small pieces, so that a slow step can be put down and picked up again. */

import { KINDS } from "../../components/index.ts";
import { agentsOf } from "../../ecs/by-id.ts";
import { markEdited } from "../../ecs/entities.ts";
import { matching } from "../../ecs/query.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { nextTime } from "../../math/time.ts";
import { grid } from "../../systems/grid.ts";
import { copyRows } from "../../systems/reset.ts";
import { noOutcome } from "../../world/outcome.ts";
import { isSwitchedOn } from "../../world/system.ts";
import type { MainWorld } from "../../world/world.ts";
import { refreshCounts } from "../derived/refresh.ts";
import type { Pool } from "../threads/pool.ts";
import { Backup } from "./backup.ts";
import {
  awaitedEvents,
  changedInPlace,
  componentsAtRisk,
  DECIDED,
  type ParallelStage,
  planStep,
  type Stage,
  type Task,
} from "./plan.ts";
import { SORT_EVERY, SORT_FROM, sortByCell } from "./sort-by-cell.ts";
import { applySpawnsAndRemovals } from "./spawns-and-removals.ts";
import type { Work } from "./work.ts";

const MAX_CHUNK = 2048;
/** A chunk is cut so that it tests about this many pairs at worst: a few milliseconds in a crush. */
const PAIRS_IN_A_CHUNK = 2 ** 22;
const CELLS_IN_SIGHT = 32;
const CHUNKS_FOR_EACH_THREAD = 4;

const backupsOf = perWorld(() => ({ step: new Backup(), stage: new Backup() }));

export class Stepper {
  /** By system: milliseconds spent in all, and the steps that they were spent on. */
  readonly timings = new Map<string, number>();
  timedSteps = 0;
  /** Called when every force is known and nothing has moved yet. */
  onDecided: (() => void) | undefined;
  pool: Pool | undefined;

  private stepsSinceSort = SORT_EVERY;
  /** When the work last got the thread back, so that pauses are not counted as a system's time. */
  private clock = 0;
  private readonly spent = new Float64Array(128);

  constructor(private readonly world: MainWorld) {}

  /** `bySystem`, it stays on the main thread and stops after each system that has work. */
  *step(bySystem = false): Work {
    const { world } = this;
    const pool = bySystem ? undefined : this.pool;
    this.prepare();
    if (!bySystem) yield* this.sortIfDue();
    const { totals } = world;
    const atRisk = componentsAtRisk(world);
    const restore = atRisk.length > 0 ? backupsOf(world).step.take(world, atRisk) : undefined;
    try {
      yield* this.runPlan(planStep(world, { bySystem, canShare: pool?.canRun.bind(pool) }), bySystem);
    } catch (error) {
      restore?.();
      world.totals = totals;
      for (const kind of restore ? KINDS : []) markEdited(world, kind);
      throw error;
    }
    this.lap();
    applySpawnsAndRemovals(world);
    if (world.outcome.leaving.size > 0 || world.outcome.births.length > 0) this.charge("removal", this.lap());
    else if (world.outcome.emissions.length > 0) this.charge("emitters", this.lap());
    world.step++;
    world.time = nextTime(world.time, world.settings.world.dt);
    this.timedSteps++;
  }

  /** Works out the coming step's forces and moves nothing. It may be dropped at any point. */
  *preview(): Work {
    this.prepare();
    yield* this.runPlan(planStep(this.world, { isPreview: true }), false, false);
  }

  private prepare(): void {
    const { world } = this;
    this.clock = performance.now();
    refreshCounts(world);
    world.outcome = noOutcome(awaitedEvents(world));
    copyRows(world, agentsOf(world), world.Fate.value);
  }

  private *runPlan(plan: Iterable<Stage | typeof DECIDED>, bySystem = false, isTimed = true): Work {
    let current: string | undefined;
    for (const stage of plan) {
      if (stage === DECIDED) {
        this.onDecided?.();
        continue;
      }
      const { system } = stage;
      if (bySystem && system.name !== current && !system.essential && isSwitchedOn(this.world, system)) {
        if (current) yield current;
        current = system.name;
      }
      this.lap();
      if ("tasks" in stage) yield* this.runStage(stage, isTimed);
      else {
        if (isTimed) this.pool?.standBy();
        stage.once();
        if (isTimed) this.charge(system.name, this.lap());
      }
    }
    this.pool?.standBy(false);
  }

  /** Counts as the grid's time, as does the species count before it. */
  private *sortIfDue(): Work {
    const { world } = this;
    this.charge("grid", this.lap());
    if (world.mirror || world.counts.count < SORT_FROM || !isSwitchedOn(world, grid)) return;
    if (++this.stepsSinceSort < SORT_EVERY) return;
    this.stepsSinceSort = 0;
    yield* this.runPlan(planStep(world, { canShare: () => true, only: grid }));
    for (const _ of sortByCell(world)) {
      this.charge("grid", this.lap());
      yield;
      this.lap();
    }
    refreshCounts(world);
    this.charge("grid", this.lap());
  }

  private lap(): number {
    const last = this.clock;
    this.clock = performance.now();
    return this.clock - last;
  }

  private charge(system: string, milliseconds: number): void {
    this.timings.set(system, (this.timings.get(system) ?? 0) + milliseconds);
  }

  private *runStage(stage: ParallelStage, isTimed: boolean): Work {
    const { world, pool } = this;
    const { tasks } = stage;
    this.spent.fill(0);
    let isDone = false;
    if (stage.isShared && pool && !pool.failure) {
      const restore = backupsOf(world).stage.take(world, changedInPlace(stage));
      isDone = yield* this.share(tasks, pool);
      if (!isDone) restore();
    }
    if (!isDone) yield* this.runAlone(tasks);
    if (isTimed)
      for (const [index, { system }] of tasks.entries()) this.charge(system.name, this.spent[index]);
  }

  private chunkSize(threads: number): number {
    const { counts, fullestCell } = this.world;
    const affordable = PAIRS_IN_A_CHUNK / Math.min(fullestCell * CELLS_IN_SIGHT + 1, counts.count);
    const fair = threads > 1 ? counts.count / (threads * CHUNKS_FOR_EACH_THREAD) : Infinity;
    return 4 * Math.ceil(Math.max(Math.min(MAX_CHUNK, affordable, fair), 1) / 4);
  }

  private *runAlone(tasks: Task[]): Work {
    const { count } = this.world.counts;
    const size = this.chunkSize(1);
    for (let from = 0; from < count; from += size) {
      this.runChunk(tasks, from, Math.min(from + size, count));
      yield;
      this.lap();
    }
  }

  /** Returns whether all went well. An error is left for the second try, which meets the one that one thread would. */
  private *share(tasks: Task[], pool: Pool): Work<boolean> {
    const { count } = this.world.counts;
    const size = this.chunkSize(pool.threads);
    const keys = tasks.map(({ key }) => key);
    const mayThrow = tasks.some(({ system }) => system.canFail);
    pool.offer(this.world, keys, size, mayThrow);
    let isSound = true;
    for (let chunk = pool.claim(); chunk >= 0; chunk = pool.claim()) {
      try {
        if (isSound) this.runChunk(tasks, chunk * size, Math.min((chunk + 1) * size, count));
      } catch {
        isSound = false;
      }
      pool.finishChunk();
      yield;
      this.lap();
    }
    while (pool.isBusy()) {
      this.spent[0] += this.lap();
      yield;
      this.lap();
    }
    return isSound && !pool.failure && !pool.hasFallenBack;
  }

  private runChunk(tasks: Task[], from: number, to: number): void {
    const agents = this.world.agents.subarray(from, to);
    for (let index = 0; index < tasks.length; index++) {
      const { system, pass } = tasks[index];
      pass.run(this.world, matching(this.world, system.query, agents), from, to);
      this.spent[index] += this.lap();
    }
  }
}

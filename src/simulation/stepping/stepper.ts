/** Runs the schedule in small pieces, so that a slow step can be put down and picked up again. */
import { nextTime } from "../../math/time.ts";
import { grid } from "../../systems/grid.ts";
import { acting, customSystems, deciding } from "../../systems/schedule.ts";
import { noOutcome } from "../../world/outcome.ts";
import { isIdle, type RangePass, type System } from "../../world/system.ts";
import type { MainWorld } from "../../world/world.ts";
import { refresh } from "../derived/refresh.ts";
import type { Pool } from "../threads/pool.ts";
import { Backup } from "./backup.ts";
import { SORT_EVERY, SORT_FROM, sortByCell } from "./sort-by-cell.ts";
import { applySpawnsAndRemovals } from "./spawns-and-removals.ts";
import { isSwitchedOn, planStages, type Stage, type Task } from "./stages.ts";
import type { Work } from "./work.ts";

const MAX_CHUNK = 1024;
/** A chunk is cut so that it tests about this many pairs at worst: a few milliseconds in a crush. */
const PAIRS_IN_A_CHUNK = 2 ** 22;
const CELLS_IN_SIGHT = 32;
const CHUNKS_FOR_EACH_THREAD = 4;

interface Plan {
  /** What it was made from. */
  from: unknown[];
  deciding: Stage[];
  acting: Stage[];
  hasCustom: boolean;
}

export class Stepper {
  /** By system: milliseconds spent in all, and the steps that they were spent on. */
  readonly timings = new Map<string, number>();
  timedSteps = 0;
  /** Called when every force is known and nothing has moved yet. */
  onDecided: (() => void) | undefined;
  pool: Pool | undefined;

  private plan: Plan | undefined;
  private readonly backup = new Backup();
  private stepsSinceSort = SORT_EVERY;
  /** When the work last got the thread back, so that pauses are not counted as a system's time. */
  private clock = 0;
  private readonly spent = new Float64Array(128);

  constructor(private readonly world: MainWorld) {}

  *step(): Work {
    const plan = this.prepare();
    yield* this.sortIfDue();
    yield* this.safely(plan, this.runPlan(plan));
  }

  private *runPlan(plan: Plan): Work {
    let { pool } = this;
    for (const stage of plan.deciding) {
      if ("serial" in stage) pool?.standBy();
      // A user's system parts the forces from their reset, so what follows it could not be done twice.
      if ("serial" in stage && stage.serial.isCustom) pool = undefined;
      yield* this.runStage(stage, pool);
    }
    this.onDecided?.();
    for (const stage of plan.acting) yield* this.runStage(stage, this.pool);
  }

  /** The same step on the main thread, stopping after each system that has work. */
  *stepBySystem(): Work {
    yield* this.safely(this.prepare(), this.runBySystem());
  }

  private *runBySystem(): Work {
    let finished: string | undefined;
    for (const half of [deciding, acting]) {
      for (const system of half()) {
        const stages = planStages(this.world, [system]);
        if (stages.length > 0 && !system.essential && isSwitchedOn(this.world, system)) {
          if (finished) yield finished;
          finished = system.name;
        }
        for (const stage of stages) yield* this.runStage(stage);
      }
      if (half === deciding) this.onDecided?.();
    }
  }

  /** Runs the systems and ends the step. A user's system can fail when agents have moved, so then they are put back. */
  private *safely(plan: Plan, systems: Work): Work {
    const { world } = this;
    const restore = plan.hasCustom ? this.backup.take(world) : undefined;
    try {
      yield* systems;
    } catch (error) {
      restore?.();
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
    for (const stage of this.prepare().deciding)
      if (!("serial" in stage && stage.serial.isCustom)) yield* this.runStage(stage, undefined, false);
    this.onDecided?.();
  }

  private prepare(): Plan {
    const { world } = this;
    this.clock = performance.now();
    refresh(world);
    const hasCustom = customSystems.some((system) => isSwitchedOn(world, system) && !isIdle(world, system));
    const needsEvents =
      hasCustom || world.rules.species.some(({ conditions }) => conditions.includes("caughtPrey"));
    const wantsArrivals = hasCustom || world.awaitedEvents.includes("arrived");
    world.outcome = noOutcome(world.awaitedEvents.length > 0 || needsEvents, wantsArrivals);
    // All of them or none, so that the stage that adds their forces begins with the reset and can be done again.
    const sharesCustomCode = this.pool?.knowsAllOf(world.counts) ?? false;
    const from = [
      sharesCustomCode,
      wantsArrivals,
      world.populations.emitters.revision,
      world.counts,
      world.rules,
      world.obstacles,
      world.open,
      world.lure === null,
    ];
    if (this.plan?.from.every((source, index) => source === from[index])) return this.plan;
    const plan = (systems: System[]): Stage[] => planStages(world, systems, sharesCustomCode);
    this.plan = { from, deciding: plan(deciding()), acting: plan(acting()), hasCustom };
    return this.plan;
  }

  /** Counts as the grid's time, as does the species count before it. */
  private *sortIfDue(): Work {
    const { world } = this;
    this.charge("grid", this.lap());
    if (world.counts.count < SORT_FROM || !isSwitchedOn(world, grid) || ++this.stepsSinceSort < SORT_EVERY)
      return;
    this.stepsSinceSort = 0;
    for (const stage of planStages(world, [grid])) yield* this.runStage(stage, this.pool);
    for (const _ of sortByCell(world)) {
      this.charge("grid", this.lap());
      yield;
      this.lap();
    }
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

  private *runStage(stage: Stage, pool?: Pool, isTimed = true): Work {
    this.lap();
    if ("serial" in stage) {
      stage.serial.pass.once(this.world);
      if (isTimed) this.charge(stage.serial.system, this.lap());
      return;
    }
    const { tasks } = stage;
    this.spent.fill(0);
    const isShared = pool && !pool.failure && !stage.mainThreadOnly;
    const isDone = isShared && (yield* this.share(tasks, pool));
    // After a failure the whole stage is done again, which passes are written to allow.
    if (!isDone) yield* this.runAlone(tasks);
    if (isTimed) for (const [index, { system }] of tasks.entries()) this.charge(system, this.spent[index]);
  }

  private chunkSize(threads: number): number {
    const { counts, fullestCell } = this.world;
    const affordable = PAIRS_IN_A_CHUNK / Math.min(fullestCell * CELLS_IN_SIGHT + 1, counts.count);
    const fair = threads > 1 ? counts.count / (threads * CHUNKS_FOR_EACH_THREAD) : Infinity;
    return 4 * Math.ceil(Math.max(Math.min(MAX_CHUNK, affordable, fair), 1) / 4);
  }

  private *runAlone(tasks: Task<RangePass>[]): Work {
    const { count } = this.world.counts;
    const size = this.chunkSize(1);
    for (let from = 0; from < count; from += size) {
      this.runChunk(tasks, from, Math.min(from + size, count));
      yield;
      this.lap();
    }
  }

  /** Returns whether all went well. An error is left for the second try, which meets the one that one thread would. */
  private *share(tasks: Task<RangePass>[], pool: Pool): Work<boolean> {
    const { count } = this.world.counts;
    const size = this.chunkSize(pool.threads);
    pool.offer(
      this.world,
      tasks.map(({ key }) => key),
      size,
      tasks.some(({ pass }) => pass.runsCustomCode),
    );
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

  private runChunk(tasks: Task<RangePass>[], from: number, to: number): void {
    for (let index = 0; index < tasks.length; index++) {
      tasks[index].pass.run(this.world, from, to);
      this.spent[index] += this.lap();
    }
  }
}

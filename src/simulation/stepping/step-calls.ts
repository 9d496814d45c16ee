import { SceneError, show } from "../../ecs/errors.ts";
import type { MainWorld } from "../../world/world.ts";
import { yieldToEventLoop } from "../threads/platform.ts";
import { Clock } from "./clock.ts";

/** Turns a program's calls for steps, or for elapsed time, into work: at once, or in slices and in turn. */

/** How long `step` keeps the thread before it lets other events run. */
const SLICE_MS = 12;

/** In seconds. Two clocks that a game reads its frame times from can disagree by this much. */
const CLOCK_SKEW = 0.25;

export class DisposedError extends Error {}

function checkCount(count: number): void {
  if (!Number.isSafeInteger(count) || count < 0)
    throw new SceneError(`the number of steps must be a whole number from 0 up, not ${show(count)}`);
}

interface Steppable {
  readonly world: MainWorld;
  readonly timeScale: number;
  readonly isFinishing: boolean;
  readonly isDisposed: boolean;
  work(deadline: number, bySystem?: boolean, isAlone?: boolean): boolean;
  finishStep(): void;
  checkIsFree(): void;
}

export class StepCalls {
  /** How many calls of `step` have yet to finish. */
  pending = 0;

  private queue: Promise<unknown> = Promise.resolve();
  /** All that `stepSync` has taken, which a `step` under way must not count as its own. */
  private syncSteps = 0;
  private readonly clock = new Clock();

  constructor(private readonly engine: Steppable) {}

  async step(count: number): Promise<void> {
    checkCount(count);
    this.engine.checkIsFree();
    const turn = this.pending++ === 0 ? this.run(count) : this.queue.then(() => this.run(count));
    this.queue = turn.catch(() => {});
    try {
      await turn;
    } finally {
      this.pending--;
    }
  }

  stepSync(count: number): void {
    checkCount(count);
    this.engine.checkIsFree();
    this.engine.finishStep();
    // A listener may dispose of it.
    for (let done = 0; done < count && !this.engine.isDisposed; done++) {
      this.syncSteps++;
      this.engine.work(Infinity, false, true);
    }
  }

  async advance(seconds: number): Promise<number> {
    await this.step(this.stepsDue(seconds)).catch((error: unknown) => {
      if (!(error instanceof DisposedError)) throw error;
    });
    return this.clock.progress;
  }

  advanceSync(seconds: number): number {
    this.stepSync(this.stepsDue(seconds));
    return this.clock.progress;
  }

  private stepsDue(seconds: number): number {
    if (typeof seconds !== "number" || !(seconds >= -CLOCK_SKEW))
      throw new SceneError(`the elapsed time must be a number of seconds from 0 up, not ${show(seconds)}`);
    this.engine.checkIsFree();
    this.clock.pass(1000 * Math.max(seconds, 0), this.engine.timeScale / this.engine.world.settings.world.dt);
    return this.clock.takeDue();
  }

  private async run(count: number): Promise<void> {
    const { world } = this.engine;
    // By the clock, because a call of `stats` between two slices may finish a step.
    const last = world.step - this.syncSteps + count;
    let deadline = performance.now() + SLICE_MS;
    const isDone = (): boolean =>
      (world.step - this.syncSteps >= last && !this.engine.isFinishing) || world !== this.engine.world;
    while (!isDone()) {
      this.engine.work(deadline);
      if (isDone() || performance.now() < deadline) continue;
      await yieldToEventLoop();
      deadline = performance.now() + SLICE_MS;
    }
  }
}

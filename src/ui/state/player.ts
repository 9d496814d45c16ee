/** Drives the simulation in real time, a few milliseconds at a go, so that the page never waits for a slow step. */

import type { Engine } from "../../simulation/engine.ts";
import { Clock } from "../../simulation/stepping/clock.ts";
import { yieldToEventLoop } from "../../simulation/threads/platform.ts";

const SLICE_MS = 8;
const RATE_WINDOW_MS = 1000;
/** Below this share of the speed that was asked for, the page says that it is slow. */
const SLOW_SHARE = 0.85;

export class Player {
  /** Steps and drawn frames in the last second. */
  readonly rates = { steps: 0, frames: 0 };
  /** The share of the asked-for speed that is being reached, if that is clearly less than all of it. */
  slowdown: number | undefined;

  private readonly clock = new Clock();
  private paused = false;
  private holds = 0;
  /** What has been asked for by hand while paused. */
  private requests: ("step" | "system")[] = [];
  private isPumping = false;
  private window = { since: 0, steps: 0, frames: 0, wasRunning: false };

  constructor(
    private readonly engine: Engine,
    /** Returns whether the cause has been removed, so that there is no need to pause. */
    private readonly onError: (error: unknown) => boolean,
  ) {
    document.addEventListener("visibilitychange", () => this.clock.stop());
  }

  get isPaused(): boolean {
    return this.paused;
  }

  set isPaused(paused: boolean) {
    this.paused = paused;
    this.requests = [];
    this.window.wasRunning = false;
    this.clock.stop();
  }

  /** Whether a long job, such as spawning, has the world. */
  get isHeld(): boolean {
    return this.holds > 0;
  }

  get isRunning(): boolean {
    return !this.paused && !this.isHeld && this.engine.calls.pending === 0;
  }

  get progress(): number {
    return this.isRunning ? this.clock.progress : 1;
  }

  /** Pauses, and advances by one step or one system. */
  advance(unit: "step" | "system"): void {
    if (!this.paused) this.isPaused = true;
    if (this.requests.length < 30) this.requests.push(unit);
    this.pump();
  }

  /** Keeps the clock still while `work` runs, without changing whether the user has paused. */
  async hold<Result>(work: () => Promise<Result>): Promise<Result> {
    this.holds++;
    try {
      return await work();
    } finally {
      this.holds--;
    }
  }

  frame(now: number): void {
    const { engine, clock, window } = this;
    const wanted = engine.timeScale / engine.world.settings.world.dt;
    if (this.isRunning) clock.tick(now, wanted);
    else clock.stop();
    this.pump();

    window.wasRunning &&= this.isRunning;
    const elapsed = now - window.since;
    if (elapsed < RATE_WINDOW_MS) return;
    this.rates.steps = (window.steps * 1000) / elapsed;
    this.rates.frames = (window.frames * 1000) / elapsed;
    const isSlow =
      window.wasRunning && clock.isStepDue && window.steps + 1 < (SLOW_SHARE * wanted * elapsed) / 1000;
    this.slowdown =
      isSlow || (window.wasRunning && engine.isMidStep && window.steps === 0)
        ? this.rates.steps / wanted
        : undefined;
    this.window = { since: now, steps: 0, frames: 0, wasRunning: this.isRunning };
  }

  /** Called for every step, since a script that reads the world may finish the one that was asked for. */
  stepped(): void {
    this.window.steps++;
    if (!this.requests.shift()) this.clock.tookStep();
  }

  drew(): void {
    this.window.frames++;
  }

  private get hasWork(): boolean {
    const { engine } = this;
    if (engine.calls.pending > 0) return false;
    const isDue = this.requests.length > 0 || (this.isRunning && this.clock.isStepDue);
    return isDue || (engine.isMidStep && !engine.pausedAfter);
  }

  private pump(): void {
    if (this.isPumping) return;
    const deadline = performance.now() + SLICE_MS;
    try {
      while (this.hasWork && performance.now() < deadline) {
        this.engine.work(deadline, this.requests[0] === "system");
        if (this.engine.pausedAfter) this.requests.shift();
      }
    } catch (error) {
      if (this.onError(error)) this.clock.stop();
      else this.isPaused = true;
    }
    if (!this.hasWork) return;
    this.isPumping = true;
    void yieldToEventLoop().then(() => {
      this.isPumping = false;
      this.pump();
    });
  }
}

/** Turns real time into whole steps, so that motion is the same at any frame rate. */

/** The most real time that is made up for. Beyond it, simulated time slows instead. */
const MAX_BACKLOG_MS = 250;
/** A gap this long is a hidden tab or a sleeping computer, and is not made up for at all. */
const ABSENCE_MS = 1000;

export class Clock {
  /** Steps due, with the fraction of the next one that has passed. */
  private due = 0;
  private last: number | undefined;

  /** `stepsPerSecond` is the time scale over the time step. */
  tick(now: number, stepsPerSecond: number): void {
    this.pass(now - (this.last ?? now), stepsPerSecond);
    this.last = now;
  }

  /** `elapsed` is in milliseconds. */
  pass(elapsed: number, stepsPerSecond: number): void {
    const backlog = Math.max((MAX_BACKLOG_MS * stepsPerSecond) / 1000, 1) + 1;
    this.due = Math.min(this.due + (elapsed > ABSENCE_MS ? 1 : (elapsed * stepsPerSecond) / 1000), backlog);
  }

  get isStepDue(): boolean {
    return this.due >= 1;
  }

  tookStep(): void {
    this.due = Math.max(this.due - 1, 0);
  }

  /** Counts all the steps that are due as taken, and says how many they are. */
  takeDue(): number {
    // Sixty sixtieths of a second must make sixty steps, whatever the rounding.
    const whole = Math.floor(this.due + 1e-9);
    this.due = Math.max(this.due - whole, 0);
    return whole;
  }

  /** How far to show the agents from the step before last to the last. */
  get progress(): number {
    return Math.min(this.due, 1);
  }

  /** Forgets the time, and leaves one step due so that going on does not first show the last step again. */
  stop(): void {
    this.due = 1;
    this.last = undefined;
  }
}

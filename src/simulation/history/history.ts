/**
 * Undo, the timeline and the start, kept in step with one another. A change that leaves a timeline behind, which is a
 * restart or an edit in the past, puts that timeline away whole. Undoing the change goes back to it.
 */

import type { MainWorld } from "../../world/world.ts";
import { bytesOfEdits, type Editor, type Transaction } from "../edits/edits.ts";
import type { Engine, Journal } from "../engine.ts";
import { finish, type Work } from "../stepping/work.ts";
import { amend, startHere } from "./amend.ts";
import { bytesOfKeyframes, type Keyframe, restoreKeyframe, takeKeyframe } from "./keyframe.ts";
import type { Start } from "./start.ts";
import { Timeline } from "./timeline.ts";
import { type Change, type Fork, type UndoStacks, withChange } from "./undo.ts";

/** Of an edit that a program has made, and so not named. */
export const SCRIPT_LABEL = "change from a script";

const TIMELINE_BYTES = 96e6;
/** For the timelines that are put away. The latest is kept whatever its size. */
const STASH_BYTES = 96e6;

interface EditOptions {
  /** What undo will call it. Null: it is replayed but never undone, as for the lure. */
  label: string | null;
  gesture?: object;
}

export class History implements Journal {
  stacks: UndoStacks;
  /** Goes up whenever one timeline is left for another. */
  forks = 0;
  /** Whether the last step had been taken before, so that the edits after it came from the log. */
  hasReplayed = false;
  /** Called when an edit in the past has put away a future in which something was built. */
  onSetAside: (() => void) | undefined;

  private timeline: Timeline;
  /** Oldest first. */
  private readonly stash = new Map<Fork, { present: Keyframe; timeline: Timeline; bytes: number }>();
  private options: EditOptions | undefined;
  /** The world as it was before the edit in hand, if that is in the past. */
  private beforeEdit: Keyframe | undefined;
  private hadLaterEdits = false;

  constructor(
    private readonly engine: Engine,
    private readonly budget = TIMELINE_BYTES,
    start: Start = startHere(engine.world),
  ) {
    engine.journal = this;
    this.stacks = { undo: [], redo: [], start };
    this.timeline = new Timeline(budget);
    finish(this.timeline.reach(engine.world, this.stacks, true));
  }

  get start(): number {
    return this.timeline.start;
  }

  get end(): number {
    return this.timeline.end;
  }

  get bytes(): number {
    return this.timeline.bytes;
  }

  /** Whether the world shows a moment that has a recorded future. */
  get isInPast(): boolean {
    return this.engine.world.step < this.end;
  }

  /** Whether anything was built after the moment that the world shows. */
  get hasLaterEdits(): boolean {
    return (this.timeline.stacksAfter(this.engine.world.step) ?? this.stacks) !== this.stacks;
  }

  edit<Result>(options: EditOptions, change: Editor<Result>): Result {
    this.engine.finishStep();
    this.options = options;
    try {
      return this.engine.edit(change);
    } finally {
      this.options = undefined;
    }
  }

  /** Makes the present what a restart runs. */
  startHere(): void {
    const label = "making this the start";
    this.edit({ label: null }, ({ world }) => {
      this.push({ label, inverses: [], fork: this.forkIfInPast() }, startHere(world, this.stacks.start));
    });
  }

  /** Goes on in a world that has just been built from the start. */
  restart(world: MainWorld, start: Start): void {
    this.engine.finishStep();
    const fork = this.stashTimeline(takeKeyframe(this.engine.world));
    this.engine.adopt(world);
    this.push({ label: "restart", inverses: [], fork, isRestart: true }, start);
    this.timeline = new Timeline(this.budget);
    finish(this.timeline.reach(world, this.stacks, true));
  }

  /** Takes back the last change, or makes it again, and returns its label. Short of a fork, the clock runs on. */
  revert(from: "undo" | "redo"): string | undefined {
    const { engine, stacks } = this;
    engine.finishStep();
    const change = this.stacks[from].at(-1);
    if (!change) return undefined;
    const move = (reverted: Partial<Change>): void => {
      const to = from === "undo" ? "redo" : "undo";
      const { start, [from]: source, [to]: others } = this.stacks;
      const moved = { [from]: source.slice(0, -1), [to]: [...others, { ...change, ...reverted, start }] };
      this.stacks = { ...this.stacks, ...moved, start: change.start };
    };
    if (!change.fork) {
      this.edit({ label: null }, (transaction) => {
        for (const inverse of change.inverses) transaction.apply(inverse);
        move({ inverses: transaction.inverses, fork: this.forkIfInPast() });
      });
      return change.label;
    }
    const kept = this.stash.get(change.fork);
    if (!kept) {
      this.stacks = { ...stacks, [from]: [] };
      return undefined;
    }
    move({ inverses: [], fork: this.stashTimeline(takeKeyframe(engine.world)) });
    restoreKeyframe(engine.world, kept.present);
    // A copy, because the stacks of other moments can lead to the same fork.
    this.timeline = kept.timeline.copy();
    this.timeline.record({ step: engine.world.step, edits: [], stacks: this.stacks, bytes: 0 });
    engine.version++;
    return change.label;
  }

  /** Goes to any step from `start` to `end`. */
  async seek(target: number): Promise<void> {
    const { engine } = this;
    engine.finishStep();
    const step = Math.min(Math.max(target, this.start), this.end);
    const stacks = this.timeline.approach(engine.world, step);
    if (stacks) {
      this.stacks = stacks;
      engine.version++;
    }
    await engine.step(step - engine.world.step);
  }

  editing(): void {
    this.beforeEdit = this.isInPast ? takeKeyframe(this.engine.world) : undefined;
    this.hadLaterEdits = this.hasLaterEdits;
  }

  edited(transaction: Transaction): void {
    const { edits, inverses, world } = transaction;
    const { label, gesture } = this.options ?? { label: SCRIPT_LABEL };
    if (edits.length === 0 && label !== null) return;
    const fork = this.forkIfInPast();
    if (label !== null)
      this.push({ label, inverses, gesture, fork }, amend(this.stacks.start, transaction, gesture));
    else if (fork) this.push({ label: "leaving the recorded future", inverses, fork });
    const logged = [...edits];
    if (this.isInPast) {
      this.timeline.cutAt(world.step);
      if (this.hadLaterEdits) this.onSetAside?.();
      // With that future goes the release of a held lure.
      if (world.lure && !edits.some(({ type }) => type === "lure")) {
        logged.push({ type: "lure", lure: null });
        world.lure = null;
      }
    }
    // The log keeps its undo stacks alive, so their inverses count too.
    const bytes = bytesOfEdits(logged) + bytesOfEdits(inverses);
    this.timeline.record({ step: world.step, edits: logged, stacks: this.stacks, bytes });
  }

  *stepped(): Work {
    const { world } = this.engine;
    this.hasReplayed = world.step <= this.end;
    if (this.hasReplayed) this.stacks = this.timeline.replayEdits(world) ?? this.stacks;
    else yield* this.timeline.reach(world, this.stacks);
  }

  private push(change: Omit<Change, "start">, start = this.stacks.start): void {
    this.stacks = withChange(this.stacks, { ...change, start: this.stacks.start }, start);
  }

  /** Once for each edit. */
  private forkIfInPast(): Fork | undefined {
    const { beforeEdit } = this;
    this.beforeEdit = undefined;
    return beforeEdit && this.stashTimeline(beforeEdit);
  }

  private stashTimeline(present: Keyframe): Fork {
    const fork = Symbol();
    const timeline = this.timeline.copy(true);
    this.stash.set(fork, { present, timeline, bytes: timeline.bytes + bytesOfKeyframes([present]) });
    let bytes = [...this.stash.values()].reduce((total, kept) => total + kept.bytes, 0);
    for (const [old, kept] of this.stash) {
      if (bytes <= STASH_BYTES || old === fork) break;
      this.stash.delete(old);
      bytes -= kept.bytes;
    }
    this.forks++;
    return fork;
  }
}

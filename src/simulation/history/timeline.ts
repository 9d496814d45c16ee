/**
 * The past, as keyframes plus a log of edits. Since steps are exact, any moment is the keyframe before it with the
 * steps and edits since then played again.
 */

import type { MainWorld } from "../../world/world.ts";
import { applyEdit, type Edit } from "../edits/edits.ts";
import type { Work } from "../stepping/work.ts";
import {
  bytesOfKeyframes,
  copyKeyframe,
  fullKeyframeBytes,
  type Keyframe,
  restoreKeyframe,
} from "./keyframe.ts";
import type { UndoStacks } from "./undo.ts";

const STEPS_BETWEEN_KEYFRAMES = 30;
const MAX_KEYFRAMES = 241;
/** A timeline that is put away keeps one keyframe in this many. */
const THINNING = 8;

/** Edits made after arriving at `step`, and the undo stacks that they left. */
interface LogEntry {
  readonly step: number;
  readonly edits: readonly Edit[];
  readonly stacks: UndoStacks;
  readonly bytes: number;
}

export class Timeline {
  /** The latest step reached. After a rewind, playing on replays what happened up to it. */
  end = 0;
  bytes = 0;

  /** Each holds the state before any logged edit at its step. */
  private keyframes: { state: Keyframe; stacks: UndoStacks }[] = [];
  private log: LogEntry[] = [];

  constructor(private readonly budget: number) {}

  /** The earliest step that can be gone back to. */
  get start(): number {
    return this.keyframes[0]?.state.scalars.step ?? this.end;
  }

  /** The undo stacks at the end, if any edit comes after this step. */
  stacksAfter(step: number): UndoStacks | undefined {
    const last = this.log.at(-1);
    return last && last.step > step ? last.stacks : undefined;
  }

  /** A thinned copy can reach every step that this can, if more slowly. */
  copy(isThinned = false): Timeline {
    const copy = new Timeline(this.budget);
    copy.end = this.end;
    copy.log = [...this.log];
    const isKept = (step: number): boolean =>
      !isThinned || step === this.start || step % (THINNING * STEPS_BETWEEN_KEYFRAMES) === 0;
    copy.keyframes = this.keyframes.filter(({ state }) => isKept(state.scalars.step));
    copy.recount();
    return copy;
  }

  /** For a new timeline, and after each step into the unknown. */
  *reach(world: MainWorld, stacks: UndoStacks, isFirst = false): Work {
    this.end = world.step;
    if (!isFirst && world.step % STEPS_BETWEEN_KEYFRAMES !== 0) return;
    if (fullKeyframeBytes(world) > this.budget) this.keyframes = [];
    else this.keyframes.push({ state: yield* copyKeyframe(world, this.keyframes.at(-1)?.state), stacks });
    this.recount();
    this.keepToBudget();
  }

  /** Forgets what came after a step. */
  cutAt(step: number): void {
    this.keyframes = this.keyframes.filter(({ state }) => state.scalars.step <= step);
    this.log = this.log.filter((entry) => entry.step <= step);
    this.end = step;
    this.recount();
  }

  record(entry: LogEntry): void {
    this.log.push(entry);
    this.bytes += entry.bytes;
    this.keepToBudget();
  }

  /** Puts the world at the keyframe from which `step` is soonest reached, unless it is nearer already. */
  approach(world: MainWorld, step: number): UndoStacks | undefined {
    const keyframe = this.keyframes.findLast(({ state }) => state.scalars.step <= step);
    if (!keyframe || (step >= world.step && keyframe.state.scalars.step <= world.step)) return undefined;
    restoreKeyframe(world, keyframe.state);
    return this.replayEdits(world) ?? keyframe.stacks;
  }

  /** Makes the edits of the world's step again, and returns the stacks that they left, if there were any. */
  replayEdits(world: MainWorld): UndoStacks | undefined {
    const entries = this.log.filter(({ step }) => step === world.step);
    for (const { edits } of entries) for (const edit of edits) applyEdit(world, edit);
    return entries.at(-1)?.stacks;
  }

  /** The oldest past goes first. With no keyframe left, the timeline resumes at the next one that fits. */
  private keepToBudget(): void {
    while (this.keyframes.length > MAX_KEYFRAMES || (this.bytes > this.budget && this.keyframes.length > 0)) {
      this.keyframes.shift();
      this.recount();
    }
    if (this.keyframes.length === 0) this.recount();
  }

  private recount(): void {
    this.log = this.keyframes.length > 0 ? this.log.filter(({ step }) => step >= this.start) : [];
    const logBytes = this.log.reduce((total, { bytes }) => total + bytes, 0);
    this.bytes = logBytes + bytesOfKeyframes(this.keyframes.map(({ state }) => state));
  }
}

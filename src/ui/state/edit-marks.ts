/** The edits that a run has had, worked out from how the undo stacks change. */

import type { Change, UndoStacks } from "../../simulation/history/undo.ts";
import { isAuthoring } from "./page-history.ts";

export interface EditMark {
  step: number;
  time: number;
  label: string;
}

/** The marks after the stacks have gone from `before` to `after` at one moment. */
export function withEdits(
  marks: readonly EditMark[],
  before: UndoStacks,
  after: UndoStacks,
  { step, time }: Pick<EditMark, "step" | "time">,
): readonly EditMark[] {
  // What is done before the first step is part of the start.
  if (step === after.start.origin.step) return marks;
  const sinceShared = (own: readonly Change[], other: readonly Change[]): Change[] =>
    own
      .slice(own.findLastIndex((change) => other.includes(change)) + 1)
      .filter(({ label }) => !isAuthoring(label));
  const [undone, done] = [sinceShared(before.undo, after.undo), sinceShared(after.undo, before.undo)];
  const result = [...marks];
  /** An edit and its opposite with no step between them leave no trace. */
  const mark = (label: string, opposite: string): void => {
    const index = result.findLastIndex((each) => each.step === step && each.label === opposite);
    if (index >= 0) result.splice(index, 1);
    else result.push({ step, time, label });
  };
  const goesOn = ({ gesture }: Change, others: Change[]): boolean =>
    gesture !== undefined && others.some((other) => other.gesture === gesture);
  for (const change of undone.toReversed())
    if (!goesOn(change, done)) mark(`undo ${change.label}`, change.label);
  for (const change of done) if (!goesOn(change, undone)) mark(change.label, `undo ${change.label}`);
  return result;
}

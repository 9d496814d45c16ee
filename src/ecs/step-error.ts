/** A step that could not be taken, for a reason that a user can mend. The world is as it was before that step. */
export class StepError extends Error {}

/** A user's own error reaches a program unchanged, so where it came from is kept beside it. */
const culprits = new WeakMap<object, string>();

export function blame(error: unknown, culprit: string): unknown {
  if (error instanceof Error) culprits.set(error, culprit);
  return error;
}

export function isStepFailure(error: unknown): boolean {
  return error instanceof StepError || culprits.has(error as object);
}

/** What to tell a user about anything that was thrown. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return culprits.has(error) ? `${culprits.get(error)}: ${error.message}` : error.message;
}

/** Work that pauses often. It yields a system's name after finishing one, when going system by system. */
export type Work<Result = void> = Generator<string | undefined, Result, void>;

/** Does it all now. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const progress = work.next();
    if (progress.done) return progress.value;
  }
}

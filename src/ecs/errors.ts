import { distance } from "fastest-levenshtein";

export type Place = readonly (string | number)[];

/** Bad input. The message names the file if there is one, the place in it, and the cause. */
export class SceneError extends Error {
  override readonly name = "SceneError";

  constructor(
    readonly reason: string,
    /** The keys that lead to the value at fault. */
    readonly place: Place = [],
    /** A file's name, a line, or both. */
    readonly source?: string,
  ) {
    super([source, place.map((key) => shorten(String(key))).join("."), reason].filter(Boolean).join(": "));
  }
}

type Source = string | ((error: SceneError) => string);

/** The same error with its source named, if it is a SceneError. */
export function sourceOf(error: unknown, source: Source): unknown {
  if (!(error instanceof SceneError)) return error;
  const outer = typeof source === "string" ? source : source(error);
  return new SceneError(error.reason, error.place, [outer, error.source].filter(Boolean).join(", "));
}

/** Runs `read`, and names the source in any SceneError that it throws. */
export function fromSource<T>(source: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw sourceOf(error, source);
  }
}

function shorten(text: string): string {
  const escaped = JSON.stringify(text.slice(0, 40)).slice(1, -1);
  return text.length > 40 ? `${escaped}…` : escaped;
}

/** A value as an error message shows it: short, and with no control characters. */
export function show(value: unknown): string {
  if (typeof value === "string") return `"${shorten(value)}"`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function unknownName(what: string, name: string, known: readonly string[]): string {
  const typed = name.slice(0, 64).toLowerCase();
  const [nearest] = known
    .map((candidate) => ({ candidate, edits: distance(typed, candidate.toLowerCase()) }))
    .sort((first, second) => first.edits - second.edits);
  const isClose = nearest && nearest.edits <= Math.max(2, nearest.candidate.length / 2);
  const advice = isClose
    ? `Did you mean ${show(nearest.candidate)}?`
    : `Choose from: ${known.map(shorten).join(", ")}.`;
  const mayBeCustom = ["behavior", "component", "system"].includes(what);
  return `unknown ${what} ${show(name)}. ${advice}${mayBeCustom ? ` ${PLUGIN_ADVICE}` : ""}`;
}

export const PLUGIN_ADVICE =
  "If it comes from a plugin, load that with --plugin FILE, or the library's plugins option.";

export function withCommas(count: number): string {
  return count.toLocaleString("en-US");
}

export function overLimit(what: string, limit: number, place: Place = []): SceneError {
  return new SceneError(`too many ${what}: the limit is ${withCommas(limit)}`, place);
}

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

/** For what may be forbidden or missing, where the reason does not matter. */
export function unlessThrown<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

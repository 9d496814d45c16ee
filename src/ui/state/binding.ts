import { inWords, type Parameter } from "../../ecs/parameters.ts";

export type Value = number | string | boolean;

/** What a control shows and changes. */
export interface Binding {
  label: string;
  parameter: Parameter;
  get(): Value;
  /** Rejects if the value is refused. Calls with the same `gesture` belong to one drag. */
  set(value: Value, gesture: object, isFinal?: boolean): Promise<unknown>;
  /** A slider for this is centered on its value, afresh whenever the returned key changes. */
  centeredFor?(): unknown;

  /** Whether the slider gives small values most of its length. */
  isCubic?: boolean;
}

export function labelOf(key: string, parameter: Parameter): string {
  return parameter.label ?? inWords(key);
}

/** Spells out the camelCase names in a sentence, except for those in `kept`. */
export function inPlainWords(text: string, kept: readonly string[] = []): string {
  return text.replace(/\b[a-z]+(?:[A-Z][a-z]+)+\b/g, (name) =>
    kept.some((each) => each.includes(name)) ? name : inWords(name),
  );
}

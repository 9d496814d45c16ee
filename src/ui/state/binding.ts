import type { Place } from "../../ecs/errors.ts";
import { inWords, type Parameter } from "../../ecs/parameters.ts";

export type Value = number | string | boolean;

/** What a control shows and changes. */
export interface Binding {
  label: string;
  /** For where the label is not enough without the rows around it, as in a screen reader or a search. */
  fullLabel?: string;
  /** Where the value is in the scene, if a scene has one key for it. */
  path?(): Place | undefined;
  parameter: Parameter;
  get(): Value;
  /** Rejects if the value is refused. Calls with the same `gesture` belong to one drag. */
  set(value: Value, gesture: object, isFinal?: boolean): Promise<unknown>;
  /** A slider for this is centered on its value, afresh whenever the returned key changes. */
  centeredFor?(): unknown;
  /** The control shows the value as a percentage of this. `get` and `set` stay in the scene's terms. */
  usual?(): number;
  /** Whether the slider gives small values most of its length. */
  isCubic?: boolean;
}

/** The binding that a control shows for one with a `usual` value. */
export function asPercentage(binding: Binding): Binding {
  const { usual, parameter } = binding;
  if (!usual || usual() <= 0) return binding;
  const help = `${parameter.help} 100% is the default for the behavior and its rule.`;
  return {
    ...binding,
    parameter: { default: 100, slider: [0, 300], unit: "%", help },
    get: () => Number(((100 * Number(binding.get())) / usual()).toPrecision(3)),
    set: (percent, ...rest) =>
      binding.set(Number(((Number(percent) / 100) * usual()).toPrecision(12)), ...rest),
  };
}

/** Ends a featured control's full label, to tell it from the same setting in its own folder. */
export const FEATURED = ", featured";

/** What to call a control away from the panel. */
export function plainLabelOf({ label, fullLabel = label }: Binding): string {
  return fullLabel.replace(FEATURED, "");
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

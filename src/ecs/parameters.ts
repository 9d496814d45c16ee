import { LIMITS } from "./limits.ts";

/**
 * A parameter is declared once. Its validation, type, panel control and documentation all come
 * from that declaration.
 */

interface Described {
  /** One line on what the parameter does. */
  readonly help: string;
  /** The panel's name for it. Default: the key, split into words. */
  readonly label?: string;
}

export interface NumberParameter extends Described {
  readonly default: number;
  /** The slider's ends: a convenience, not a limit. */
  readonly slider: readonly [number, number];
  /** Values below this are refused. */
  readonly min?: number;
  /** Values above this are refused. */
  readonly max?: number;
  /** Zero and less are refused. */
  readonly positive?: boolean;
  readonly integer?: boolean;
  readonly unit?: string;
}

export interface ChoiceParameter<Option extends string = string> extends Described {
  readonly default: Option;
  readonly options: readonly Option[];
}

export interface FlagParameter extends Described {
  readonly default: boolean;
}

export type Parameter = NumberParameter | ChoiceParameter | FlagParameter;
export type ParameterSet = Readonly<Record<string, Parameter>>;

export type ValueOf<P> = P extends { options: readonly (infer Option)[] }
  ? Option
  : P extends { default: boolean }
    ? boolean
    : number;

/** The values that a set of declarations describes. */
export type Values<Set> = { -readonly [Key in keyof Set]: ValueOf<Set[Key]> };

/** "slowingRadius" becomes "slowing radius". */
export function inWords(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function namesOf<Name extends string>(named: readonly { name: Name }[]): Name[] {
  return named.map(({ name }) => name);
}

/** A slider's top, or both its ends. */
type Slider = number | NumberParameter["slider"];

/** A number from 0 up. */
export function amountParameter(value: number, slider: Slider, help: string, unit?: string): NumberParameter {
  const ends = typeof slider === "number" ? ([0, slider] as const) : slider;
  return { default: value, min: 0, slider: ends, ...(unit && { unit }), help };
}

export function lengthParameter(value: number, span: Slider, help: string, label?: string): NumberParameter {
  return { ...amountParameter(value, span, help, "px"), ...(label && { label }) };
}

export function timeParameter(value: number, slider: Slider, help: string): NumberParameter {
  return amountParameter(value, slider, help, "s");
}

/** The same, but 0 is refused. */
export function positive({ min, ...parameter }: NumberParameter): NumberParameter {
  return { ...parameter, positive: true };
}

/** The same, but it may be below 0. */
export function signed({ min, ...parameter }: NumberParameter): NumberParameter {
  return parameter;
}

/** A number of agents. */
export function countParameter(value: number, slider: Slider, help: string): NumberParameter {
  return { ...amountParameter(value, slider, help), max: LIMITS.agents, integer: true };
}

/** One of some words, by default the first. */
export function choiceParameter<const T extends string>(options: T[], help: string): ChoiceParameter<T> {
  return { default: options[0], options, help };
}

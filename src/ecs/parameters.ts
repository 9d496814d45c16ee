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

export interface ChoiceParameter extends Described {
  readonly default: string;
  readonly options: readonly string[];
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

/** A length from 0 up, whose slider ends at `top`. */
export function lengthParameter(value: number, top: number, help: string, label?: string): NumberParameter {
  return { default: value, min: 0, slider: [0, top], unit: "px", help, ...(label && { label }) };
}

/** A time from 0 up, whose slider ends at `top`. */
export function timeParameter(value: number, top: number, help: string): NumberParameter {
  return { default: value, min: 0, slider: [0, top], unit: "s", help };
}

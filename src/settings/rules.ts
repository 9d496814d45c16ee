/** A scene's settings in the form that systems want: numbers for names, and every default filled in. */
import type { Settings, Tuning } from "./settings.ts";

interface SpeciesRules {
  /** Species numbers. */
  readonly prey: readonly number[];
  readonly predators: readonly number[];
  readonly follows: number;
  readonly combinesByDirection: boolean;
  /** Every condition that ends one of its states. */
  readonly conditions: readonly string[];
}

export interface Rules {
  readonly seed: number;
  /** The world's size if it wraps, else Infinity. */
  readonly periodX: number;
  readonly periodY: number;
  /** What a search box is widened by, to cover the rounding of offsets across a wrap. */
  readonly slack: number;
  /** What the systems' switches come to, for those that must allow for them. */
  readonly blind: boolean;
  readonly border: Settings["world"]["border"];
  readonly limitsForce: boolean;
  readonly moves: boolean;
  readonly limitsTurns: boolean;
  readonly collides: boolean;
  readonly lures: boolean;
  readonly species: readonly SpeciesRules[];
  /** The numbers of all the species. */
  readonly everySpecies: readonly number[];
  /** By a behavior's bit, then by species. */
  readonly tunings: readonly (readonly Tuning[])[];
  readonly switchedOff: readonly string[];
  /** What they were worked out from. */
  readonly from: readonly [Settings, registry: object];
}

/** An experiment as a scene holds it. src/experiments/prepare.ts makes a sweep of it. */

export interface Varied {
  /** As for `--vary`, except that scenery goes by its id, and that `species.NAME.count` is how many there are. */
  path: string;
  label: string;
  /** A range of numbers in the label's terms. The scene gets `origin + scale * value`. */
  from?: number;
  to?: number;
  step?: number;
  origin?: number;
  scale?: number;
  /** In place of a range: the values, and what to call each. */
  values?: (number | string | boolean)[];
  names?: string[];
}

export interface Experiment {
  vary: Varied[];
  /** "time", until `page.until` is met, or a figure such as "person.speedMean". */
  outcome: string;
  seeds: number;
  /** How long a run lasts at most, in simulated seconds. */
  seconds: number;
  /** Agents that were placed one by one start at random within the box that they take up. */
  scatter: boolean;
}

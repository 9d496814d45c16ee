/** The sums that the neighbor query can work out. */
import type { Stores } from "../components/index.ts";

/** What to add up over the neighbors. `assembly/sums.ts` has the same numbers. */
export const Formula = {
  /** d and v. */
  flock: 0,
  /** d, d / r², d / r³ or unit(d) (1 - r / reach)², and how many have r = 0. */
  crowdLinear: 1,
  crowdInverse: 2,
  crowdInverseSquare: 3,
  crowdSmooth: 4,
  /** unit(v). */
  headings: 5,
  /** d, over those not behind the agent. */
  ahead: 6,
  /** d and d / r², and who is nearest. */
  strangers: 7,
} as const;

/** A sum that a behavior reads. */
export interface Reading {
  readonly sum: keyof Stores["Neighborhood"];
  readonly formula: (typeof Formula)[keyof typeof Formula];
  /** Leave out neighbors this far away or further. */
  readonly within?: number;
}

export interface NeighborQuery extends Required<Reading> {
  /** The species to look at. */
  readonly over: readonly number[];
}

export const FLOCK: Reading = { sum: "flock", formula: Formula.flock };
export const HEADINGS: Reading = { sum: "headings", formula: Formula.headings };
export const AHEAD: Reading = { sum: "ahead", formula: Formula.ahead };
export const PREY: Reading = { sum: "prey", formula: Formula.strangers };
export const PREDATORS: Reading = { sum: "predators", formula: Formula.strangers };

/** Which of `Force`'s setters was used. `assembly/motion.ts` has the same numbers. */
export const Aim = { nothing: 0, set: 1, steer: 2, match: 3 } as const;

/** A force that is just a Neighborhood sum, described so that the kernel can apply it without calling `steer`. */
export interface SumForce {
  /** There is no force where this is 0. */
  readonly count: Float32Array;
  /** The sum's x column, which its y column follows. */
  readonly x: Float32Array;
  readonly sign?: -1;
  readonly isMean?: boolean;
  readonly aim: (typeof Aim)[keyof typeof Aim];
  /** Not 0 for an agent that this description does not hold for. */
  readonly unless?: Float32Array;
}

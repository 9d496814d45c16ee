/** A species' states: what each gives an agent, and what ends it. */

export interface Transition {
  /** A condition's name, or a component's field, such as "energy.level". */
  when: string;
  /** For a field: it is below or above this, or is this very value. */
  below?: number;
  above?: number;
  is?: number | string | boolean;
  /** For `atTarget`: how near counts. Default: the body's radius, or one step at top speed. */
  within?: number;
  /** For `inZone` and `notInZone`: its name. */
  zone?: string;
  /** Seconds for which the condition must hold without a break. */
  for?: number;
  then: string;
}

export const STATE_LIMITS = ["minSpeed", "maxSpeed", "maxForce"] as const;

export interface StateSettings {
  /** The whole mask. Default: the species'. */
  behaviors?: string[];
  minSpeed?: number;
  maxSpeed?: number;
  maxForce?: number | null;
  /** It stands in for the agent's own, which comes back in a state that has none. */
  target?: number;
  color?: string;
  until: Transition[];
}

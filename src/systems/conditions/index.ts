/** The conditions that can end a state, besides the tests of a component's field. */

import { type Condition, condition } from "../../world/system.ts";
import { atTarget } from "./at-target.ts";
import { caughtPrey } from "./caught-prey.ts";
import { sightConditions } from "./sight.ts";
import { zoneConditions } from "./zone.ts";

export const CONDITIONS: readonly Condition[] = [
  condition({ name: "always", words: "always", test: () => () => true }),
  ...sightConditions,
  atTarget,
  caughtPrey,
  ...zoneConditions,
];

export function conditionNamed(name: string): Condition | undefined {
  return CONDITIONS.find((each) => each.name === name);
}

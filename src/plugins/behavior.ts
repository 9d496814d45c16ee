/** `defineBehavior`: users' own behaviors, on equal terms with the built-in ones. */

import { MASK_BITS } from "../components/behavior-mask.ts";
import { blame, fromSource, SceneError, StepError, show } from "../ecs/errors.ts";
import type { Values } from "../ecs/parameters.ts";
import { program } from "../systems/schedule.ts";
import { PUBLIC_NEEDS, publicBehavior, type SteeringAgent, type SteeringForce } from "../world/agent-view.ts";
import { bitOf } from "../world/behavior.ts";
import { checkName, checkParameters, define, isTaken, type ParameterDefinitions } from "./definitions.ts";

export interface BehaviorDefinition<Parameters extends ParameterDefinitions> {
  /** Letters and digits, as scene files will spell it. */
  name: string;
  /** What it does, in one line. */
  summary?: string;
  /** Its formula or method. */
  method?: string;
  /** The default weight. Default: 1. */
  weight?: number;
  /** Whether it has first call on the force budget by default. */
  priority?: boolean;
  parameters?: Parameters;
  /** Must depend on its arguments alone: it may be called again for the same step, and in any order. */
  steer(agent: SteeringAgent, parameters: Readonly<Values<Parameters>>, force: SteeringForce): void;
}

/** Adds a behavior for every simulation in this program. Define it before loading a scene that names it. */
export function defineBehavior<const Parameters extends ParameterDefinitions = Record<never, never>>(
  definition: BehaviorDefinition<Parameters>,
): void {
  const { name, summary = "", method, weight = 1, priority, steer } = definition;
  const parameters = fromSource(`behavior ${show(name)}`, () => {
    checkName(name, isTaken(name));
    if (program.registry.behaviors.length === MASK_BITS && bitOf(program.registry, name) < 0)
      throw new SceneError(`the mask is full: the limit is ${MASK_BITS} behaviors`);
    if (typeof steer !== "function") throw new SceneError("must be a function", ["steer"]);
    if (!Number.isFinite(weight)) throw new SceneError(`must be a number, not ${show(weight)}`, ["weight"]);
    return checkParameters(definition.parameters, "parameters", ["enabled", "weight", "priority"]);
  });

  const declaration = { name, summary, method, weight, priority, parameters, needs: PUBLIC_NEEDS };
  define(publicBehavior({
    ...declaration,
    canFail: true,
    isNoisy: true,
    steer(agent, tuning, force) {
      force.x = force.y = 0;
      try {
        steer(agent, tuning as Values<Parameters>, force);
      } catch (error) {
        throw blame(error, `The behavior "${name}" failed at agent ${agent.id}`);
      }
      if (!(Math.abs(force.x) + Math.abs(force.y) < 1e100))
        throw new StepError(
          `The behavior "${name}" gave agent ${agent.id} the force (${force.x}, ${force.y}), which is not finite.`,
        );
    },
  }));
}

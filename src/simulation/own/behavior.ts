/** `defineBehavior`: users' own behaviors, on equal terms with the built-in ones. */

import { MASK_BITS } from "../../components/behavior-mask.ts";
import { components } from "../../components/index.ts";
import { WEIGHTS } from "../../components/weights.ts";
import { namesOf, type ParameterSet, type Values } from "../../ecs/parameters.ts";
import { blame, StepError } from "../../ecs/step-error.ts";
import { fromSource, SceneError, show } from "../../scenes/error.ts";
import { behaviors, bitOf } from "../../systems/steering/index.ts";
import { weightComponent } from "../../world/behavior.ts";
import { AgentView, type SteeringAgent } from "./agent-view.ts";
import { checkName, checkParameters, enlist, takenNames } from "./names.ts";

/** Call one of these, or none if there is nothing to react to. */
export interface SteeringForce {
  /** f = (x, y). */
  set(x: number, y: number): void;
  /** f = unit(x, y) * maxSpeed - v: toward a direction at full speed. No force if it is zero. */
  steer(x: number, y: number): void;
  /** f = (vx, vy) - v: toward a velocity. */
  match(vx: number, vy: number): void;
}

export interface BehaviorDefinition<Parameters extends ParameterSet> {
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
export function defineBehavior<const Parameters extends ParameterSet = Record<never, never>>(
  definition: BehaviorDefinition<Parameters>,
): void {
  const { name, summary = "", method, weight = 1, priority, parameters, steer } = definition;
  fromSource(`behavior ${show(name)}`, () => {
    checkName(name, takenNames.has(name));
    if (behaviors.length === MASK_BITS && bitOf(name) < 0)
      throw new SceneError(`the mask is full: the limit is ${MASK_BITS} behaviors`);
    if (typeof steer !== "function") throw new SceneError("must be a function", ["steer"]);
    if (!Number.isFinite(weight)) throw new SceneError(`must be a number, not ${show(weight)}`, ["weight"]);
    checkParameters(parameters ?? {}, "parameters", ["enabled", "weight", "priority"]);
  });

  const view = new AgentView(name);
  enlist(behaviors, {
    name,
    summary,
    method,
    weight,
    priority,
    parameters,
    isCustom: true,
    text: String(steer),
    steer(world, agent, tuning, force) {
      view.show(world, agent);
      force.x = force.y = 0;
      try {
        steer(view, tuning as unknown as Values<Parameters>, force);
      } catch (error) {
        throw blame(error, `The behavior "${name}" failed at agent ${view.id}`);
      }
      if (!(Math.abs(force.x) + Math.abs(force.y) < 1e100)) {
        throw new StepError(
          `The behavior "${name}" gave agent ${view.id} the force (${force.x}, ${force.y}), which is not finite.`,
        );
      }
    },
  });
  if (!namesOf(components).includes(WEIGHTS + name)) components.push(weightComponent(behaviors[bitOf(name)]));
}

/** What a behavior is: a name, parameters and a force. */

import { type WeightOverrides, weightOf } from "../components/weights.ts";
import type { Component } from "../ecs/component.ts";
import type { NumberParameter, ParameterSet, Values } from "../ecs/parameters.ts";
import type { Reading, SumForce } from "../kernel/formulas.ts";
import type { Tuning } from "../settings/settings.ts";
import type { Force } from "./force.ts";
import type { World } from "./world.ts";

/** One of several formulas for a behavior. They differ in units, so each has its own default weight. */
export interface Rule {
  readonly formula: string;
  readonly weight: number;
}

export type TuningOf<Parameters, RuleName> = Values<Parameters> & {
  weight: number;
  priority: boolean;
  rule: RuleName;
};

interface Declaration<Parameters, RuleName extends string, Tuned> {
  readonly name: string;
  /** What the behavior does, in one line. */
  readonly summary: string;
  /** Its formula or method, where it has no `rules`. */
  readonly method?: string;
  /** The default weight, where it has no `rules`. */
  readonly weight?: number;
  /** The first is the default. */
  readonly rules?: Readonly<Record<RuleName, Rule>>;
  /** Whether it has first call on the force budget by default. */
  readonly priority?: boolean;
  readonly parameters?: Parameters;
  /** The link that it needs resolved. */
  readonly follows?: "target" | "leader";
  /** True if it has nothing to do in a world without obstacles. */
  readonly needsObstacles?: boolean;
  /** True if it takes the agent to its target. */
  readonly arrives?: boolean;
  /** True if it reads `world.routes`. */
  readonly needsRoutes?: boolean;
  /** True if it corrects what the limiter makes of all the others, in a system of its own. */
  readonly corrects?: boolean;
  /** True for a user's behavior, whose code other threads do not have. */
  readonly isCustom?: boolean;
  /** The source of the `steer` that its user wrote. */
  readonly text?: string;
  /** The Neighborhood sum that it needs. */
  reads?(tuning: Tuned): Reading;
  /** The same force as `steer` gives, where it can be put this way. Only for speed. */
  asSum?(sums: World["Neighborhood"], tuning: Tuned): SumForce | undefined;
  /** The agents of a range that `steer` may have something for. Only for speed. */
  findCandidates?(world: World, from: number, to: number, tuning: Tuned): Int32Array;
  /** Sets `force`, or leaves it alone if there is nothing to react to. Changes nothing else. */
  steer(world: World, agent: number, tuning: Tuned, force: Force): void;
}

export type Behavior = Declaration<ParameterSet, string, Tuning>;

/** Gives `steer` a tuning typed from the declared parameters and rules. */
export function behavior<
  const Parameters extends ParameterSet = Record<never, never>,
  RuleName extends string = never,
>(declaration: Declaration<Parameters, RuleName, TuningOf<Parameters, RuleName>>): Behavior {
  return declaration as unknown as Behavior;
}

export function defaultWeight({ rules, weight = 1 }: Behavior, rule?: unknown): number {
  return rules ? (rules[String(rule)] ?? Object.values(rules)[0]).weight : weight;
}

/** Everything that a scene can set for a behavior, except its switch. */
export function parametersOf(subject: Behavior, rule?: unknown): ParameterSet {
  const weight = defaultWeight(subject, rule);
  const options = Object.keys(subject.rules ?? {});
  return {
    ...(subject.rules && { rule: { default: options[0], options, help: "Which formula to use." } }),
    weight: {
      default: weight,
      slider: [0, 3 * Math.abs(weight) || 1],
      help: "What the force is multiplied by.",
    },
    ...subject.parameters,
    priority: { default: subject.priority ?? false, help: "Take first call on the force budget." },
  };
}

/** The settings of a behavior that a species does not list. */
export function defaultTuning(subject: Behavior): Tuning {
  const defaults = Object.entries(parametersOf(subject)).map(([key, parameter]) => [key, parameter.default]);
  return { enabled: false, ...Object.fromEntries(defaults) };
}

export function weightComponent(subject: Behavior): Component {
  return weightOf(subject.name, parametersOf(subject).weight as NumberParameter);
}

/** Gives each agent its species' tuning, with its own weight if it has one. The result holds until the next call. */
export class WeightedTuning {
  private readonly tuning: Tuning;

  constructor(
    private readonly usual: Tuning,
    private readonly own: WeightOverrides | undefined,
  ) {
    this.tuning = own ? { ...usual } : usual;
  }

  weigh(agent: number): Tuning {
    const { own } = this;
    if (own) this.tuning.weight = own.has[agent] ? own.value[agent] : this.usual.weight;
    return this.tuning;
  }
}

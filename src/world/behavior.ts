/** Declaring a behavior, and what follows from the declaration. */

import { hasBit } from "../components/behavior-mask.ts";
import { type WeightOverrides, weightOf } from "../components/weights.ts";
import {
  amountParameter,
  choiceParameter,
  type NumberParameter,
  namesOf,
  type ParameterSet,
  signed,
  type Values,
} from "../ecs/parameters.ts";
import type { Tuning } from "../settings/settings.ts";
import type { Behavior, BehaviorDeclaration, Need, Registry, World } from "./world.ts";

export type TuningOf<Parameters, RuleName> = Values<Parameters> & {
  weight: number;
  priority: boolean;
  rule: RuleName;
};

type Tunable = Pick<Behavior, "rules" | "weight" | "parameters" | "priority">;

/** A behavior whose type keeps its name and the keys that a scene can set for it. */
export type NamedBehavior<Name, Keys> = Behavior & { readonly name: Name; readonly keys?: Keys };

/** Gives `steer` a tuning typed from the declared parameters and rules, and a world with what it needs. */
export function behavior<
  const Name extends string,
  const Parameters extends ParameterSet = Record<never, never>,
  RuleName extends string = never,
  const Needs extends Need = never,
>(
  declaration: BehaviorDeclaration<Parameters, RuleName, TuningOf<Parameters, RuleName>, Needs> & {
    name: Name;
  },
): NamedBehavior<Name, keyof Parameters | ([RuleName] extends [never] ? never : "rule")> {
  const weight = parametersOf(declaration).weight as NumberParameter;
  return { ...declaration, weights: weightOf(declaration.name, weight) } as never;
}

/** -1 for an unknown name. */
export function bitOf({ behaviors }: Registry, name: string): number {
  return behaviors.findIndex((each) => each.name === name);
}

export function namesInMask({ registry, BehaviorMask }: World, agent: number): string[] {
  return namesOf(registry.behaviors.filter((_, bit) => hasBit(BehaviorMask, agent, bit)));
}

/** Whether it steers this agent: it is in the agent's mask, and its system is on. */
export function isActive(world: World, agent: number, bit: number): boolean {
  const { registry, counts, Species, BehaviorMask } = world;
  // Between steps, the count can be a moment behind a new species.
  const uses = counts.species[Species.index[agent]]?.uses ?? [];
  return hasBit(BehaviorMask, agent, bit) && uses.includes(registry.behaviors[bit].name);
}

export function defaultWeight({ rules, weight = 1 }: Tunable, rule?: unknown): number {
  return rules ? (rules[String(rule)] ?? Object.values(rules)[0]).weight : weight;
}

/** Everything that a scene can set for a behavior, except its switch. */
export function parametersOf(subject: Tunable, rule?: unknown): ParameterSet {
  const weight = defaultWeight(subject, rule);
  const options = Object.keys(subject.rules ?? {});
  return {
    ...(subject.rules && { rule: choiceParameter(options, "Which formula to use.") }),
    weight: signed(amountParameter(weight, 3 * Math.abs(weight) || 1, "What the force is multiplied by.")),
    ...subject.parameters,
    priority: { default: subject.priority ?? false, help: "Take first call on the force budget." },
  };
}

/** The settings of a behavior that a species does not list. */
export function defaultTuning(subject: Behavior): Tuning {
  const defaults = Object.entries(parametersOf(subject)).map(([key, parameter]) => [key, parameter.default]);
  return { enabled: false, ...Object.fromEntries(defaults) };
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

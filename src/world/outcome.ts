/** What a step leaves to be done at its end, and what it has to tell. Nothing here outlives the step. */

import type { EmitterProgress } from "../components/emitter.ts";
import type { Component } from "../ecs/component.ts";
import type { Point } from "../math/plane.ts";

/** By type. `step` is the number of steps taken once this one is over; agents are given by id. */
export interface Events {
  caught: { step: number; predator: number; prey: number };
  arrived: { step: number; agent: number; target: number };
  added: { step: number; agent: number; species: string };
  removed: { step: number; agent: number; species: string };
  stateChanged: { step: number; agent: number; from: string; to: string };
  /** `zone` is its name. */
  entered: { step: number; agent: number; zone: string };
  left: { step: number; agent: number; zone: string };
  /** Once, when `navigate` loses its route or finds none from the start. */
  unreachable: { step: number; agent: number };
  /** When its body begins to touch the obstacle. */
  hit: { step: number; agent: number; obstacle: number };
}

/** Those that a user's system is shown unless it names others. */
export const USUAL_EVENTS = [
  "caught",
  "arrived",
  "added",
  "removed",
  "stateChanged",
  "entered",
  "left",
] as const;
export const EVENT_TYPES = [...USUAL_EVENTS, "unreachable", "hit"] as const;

export type StepEvent = { [Type in keyof Events]: { type: Type } & Events[Type] }[keyof Events];

export interface Outcome {
  /** Undefined while nobody would read them. */
  readonly events: StepEvent[] | undefined;
  /** Arrivals and hits take a pass over the agents to find, so they are among the events only if they are here. */
  readonly awaited: readonly (keyof Events)[];
  /** The components that the system in hand has changed, where that cannot be told from its declaration. */
  readonly changed: Set<Component>;
  /** Entities. */
  readonly leaving: Set<number>;
  /** Targets that agents have reached, which go unless another agent has them. */
  readonly reached: Set<number>;
  /** Entities that systems have pushed, and the impulse. */
  readonly pushes: [agents: Int32Array, impulse: Point][];
  /** Agents as a scene spells them, already checked. */
  readonly births: object[];
  /** An emitter's entity, and its progress with this step's added: the whole part of the fraction is due. */
  readonly emissions: [emitter: number, progress: EmitterProgress][];
}

export function noOutcome(awaited: readonly (keyof Events)[] = []): Outcome {
  return {
    events: awaited.length > 0 ? [] : undefined,
    awaited,
    changed: new Set(),
    leaving: new Set(),
    reached: new Set(),
    pushes: [],
    births: [],
    emissions: [],
  };
}

/** Tells whoever is listening of something in the step in hand. */
export function raise<Type extends keyof Events>(
  { outcome, step }: { outcome: Outcome; step: number },
  type: Type,
  details: Omit<Events[Type], "step">,
): void {
  outcome.events?.push({ type, step: step + 1, ...details } as unknown as StepEvent);
}

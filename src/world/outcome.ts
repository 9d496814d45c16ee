/** What a step leaves to be done at its end, and what it has to tell. Nothing here outlives the step. */
import type { Component } from "../ecs/component.ts";

/** By type. `step` is the number of steps taken once this one is over; agents are given by id. */
export interface Events {
  caught: { step: number; predator: number; prey: number };
  arrived: { step: number; agent: number };
  added: { step: number; agent: number; species: string };
  removed: { step: number; agent: number; species: string };
  stateChanged: { step: number; agent: number; from: string; to: string };
}

export const EVENT_TYPES = ["caught", "arrived", "added", "removed", "stateChanged"] as const;

export type StepEvent = { [Type in keyof Events]: { type: Type } & Events[Type] }[keyof Events];

export interface Outcome {
  /** Undefined while nobody would read them. */
  readonly events: StepEvent[] | undefined;
  /** Arrivals take a pass over the agents to find, so they are among the events only if somebody wants them. */
  readonly wantsArrivals: boolean;
  /** The components that the system in hand has changed, where that cannot be told from its declaration. */
  readonly changed: Set<Component>;
  /** Entities. */
  readonly leaving: Set<number>;
  /** Targets that agents have reached, which go unless another agent has them. */
  readonly reached: Set<number>;
  /** Agents as a scene spells them, already checked. */
  readonly births: object[];
  /** An emitter's entity, and how many agents it is due. */
  readonly emissions: [emitter: number, count: number][];
}

export function noOutcome(awaited: readonly (keyof Events)[] = []): Outcome {
  return {
    events: awaited.length > 0 ? [] : undefined,
    wantsArrivals: awaited.includes("arrived"),
    changed: new Set(),
    leaving: new Set(),
    reached: new Set(),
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

/** Every component and every kind of entity. A saved entity lists its values in this order. */

import type { Component, Field } from "../ecs/component.ts";
import type { Kind, KindDeclaration } from "../ecs/kinds.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import { BehaviorMask } from "./behavior-mask.ts";
import { Body, Mass, Solid } from "./body.ts";
import { emitters } from "./emitter.ts";
import { Fate } from "./fate.ts";
import { flows } from "./flow.ts";
import { Grid } from "./grid.ts";
import { Heading, TurnLimit } from "./heading.ts";
import { HeldUp } from "./held-up.ts";
import { Limits } from "./limits.ts";
import { FreeVelocity, Position, Previous, Push, Velocity } from "./motion.ts";
import { NearestObstacles } from "./nearest-obstacles.ts";
import { Neighborhood } from "./neighborhood.ts";
import { obstacles } from "./obstacle.ts";
import {
  Arrived,
  Leader,
  Links,
  OwnLeader,
  OwnTarget,
  ResumeTarget,
  RouteCheck,
  Slot,
  Unreachable,
} from "./orders.ts";
import { OwnValues } from "./own-values.ts";
import { paths } from "./path.ts";
import { NextProgress, PathProgress } from "./path-progress.ts";
import { Perception } from "./perception.ts";
import { SpeciesIndex } from "./species.ts";
import { State } from "./state.ts";
import { FinalForce, Intent, Steering, UncorrectedForce } from "./steering.ts";
import { targets } from "./target.ts";
import { InZones, TopSpeed, zones } from "./zone.ts";

export const KIND_DECLARATIONS = [
  { name: "agents", components: [], limit: LIMITS.agents },
  obstacles,
  targets,
  paths,
  flows,
  emitters,
  zones,
] as const satisfies KindDeclaration[];

// A published type file keeps only the imports that it names, and these files fill in `Kinds`.
export type { emitters, flows, obstacles, paths, targets, zones };

export const KINDS: readonly Kind[] = namesOf(KIND_DECLARATIONS);

export const SCENERY = KINDS.filter((kind) => kind !== "agents");

export function byKind<Value>(make: (kind: Kind) => Value): Record<Kind, Value> {
  return Object.fromEntries(KINDS.map((kind) => [kind, make(kind)])) as Record<Kind, Value>;
}

const OF_AGENTS = [
  // The state.
  SpeciesIndex,
  Position,
  Velocity,
  Heading,
  Body,
  Mass,
  Limits,
  TurnLimit,
  Perception,
  Solid,
  BehaviorMask,
  OwnTarget,
  OwnLeader,
  Slot,
  PathProgress,
  State,
  OwnValues,
  ResumeTarget,
  Arrived,
  Unreachable,
  HeldUp,
  InZones,
  Push,
  // Worked out afresh by each step.
  Links,
  Leader,
  Grid,
  NearestObstacles,
  Neighborhood,
  Previous,
  Steering,
  FinalForce,
  Intent,
  UncorrectedForce,
  NextProgress,
  TopSpeed,
  RouteCheck,
  FreeVelocity,
  Fate,
] as const;

export const COMPONENTS = [
  ...new Set([...OF_AGENTS, ...KIND_DECLARATIONS.flatMap((kind) => [...kind.components])]),
];

type BuiltIn = (typeof COMPONENTS)[number];

/** A world has each component's columns under its name: `world.Position.x[entity]`. */
export type Stores = { [Each in BuiltIn as Each["name"]]: ReturnType<Each["layOut"]> };

/** The declarations that match `Only`. */
export type Declared<Only = unknown> = Extract<Extract<BuiltIn, { field: unknown }>["declaration"], Only>;

/** Where a file has users' components. It also starts their names, so that they can never clash with Parvi's own. */
export const CUSTOM = "components.";

type HasComponents = { readonly components: readonly Component[] };

export function customComponents({ components }: HasComponents): Component[] {
  return components.filter(({ name }) => name.startsWith(CUSTOM));
}

/** What a field of a user's component goes by, such as "energy.level". A tag's presence goes by the tag's name. */
export function customName({ place }: Field): string {
  return place.slice(1).join(".");
}

export function customField(registry: HasComponents, name: string): Field | undefined {
  return customComponents(registry)
    .flatMap(({ fields }) => fields)
    .find((field) => customName(field) === name);
}

/** Those that the statistics give the mean of. The mean of a choice would mean nothing. */
export function averagedFields({ fields }: Component): Field[] {
  return fields.filter(({ spec }) => !("options" in spec));
}

/** Every component. A saved entity lists its values in this order. */

import type { Component, Field } from "../ecs/component.ts";
import { BehaviorMask } from "./behavior-mask.ts";
import { Body } from "./body.ts";
import { Capsule } from "./capsule.ts";
import { Emitter } from "./emitter.ts";
import { Fate } from "./fate.ts";
import { Flow } from "./flow.ts";
import { Grid } from "./grid.ts";
import { Heading, TurnLimit } from "./heading.ts";
import { Intent } from "./intent.ts";
import { Limits } from "./limits.ts";
import { Links } from "./links.ts";
import { Mass } from "./mass.ts";
import { NearestObstacles } from "./nearest-obstacles.ts";
import { Neighborhood } from "./neighborhood.ts";
import { OwnLeader, OwnTarget, Slot } from "./orders.ts";
import { Path } from "./path.ts";
import { NextProgress, PathProgress } from "./path-progress.ts";
import { Perception } from "./perception.ts";
import { Position } from "./position.ts";
import { Previous } from "./previous.ts";
import { Solid } from "./solid.ts";
import { SpeciesIndex } from "./species.ts";
import { State } from "./state.ts";
import { FinalForce, Steering } from "./steering.ts";
import { Velocity } from "./velocity.ts";

const BUILT_IN = [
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
  Capsule,
  Path,
  Flow,
  Emitter,
  // Worked out afresh by each step.
  Links,
  Grid,
  NearestObstacles,
  Neighborhood,
  Previous,
  Steering,
  FinalForce,
  Intent,
  NextProgress,
  Fate,
] as const;

export const components: Component[] = [...BUILT_IN];

type BuiltIn = (typeof BUILT_IN)[number];

/** A world has each component's columns under its name: `world.Position.x[entity]`. */
export type Stores = { [Each in BuiltIn as Each["name"]]: ReturnType<Each["layOut"]> };

/** The declarations that match `Only`. */
export type Declared<Only = unknown> = Extract<Extract<BuiltIn, { field: unknown }>["declaration"], Only>;

/** Where a file has users' components. It also starts their names, so that they can never clash with Parvi's own. */
export const CUSTOM = "components.";

export function customComponents(): Component[] {
  return components.filter(({ name }) => name.startsWith(CUSTOM));
}

/** What a field of a user's component goes by, such as "energy.level". A tag's presence goes by the tag's name. */
export function customName({ place }: Field): string {
  return place.slice(1).join(".");
}

export function customField(name: string): Field | undefined {
  return customComponents()
    .flatMap(({ fields }) => fields)
    .find((field) => customName(field) === name);
}

/** Those that the statistics give the mean of. The mean of a choice would mean nothing. */
export function averagedFields({ fields }: Component): Field[] {
  return fields.filter(({ spec }) => !("options" in spec));
}

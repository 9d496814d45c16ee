/** What a scene says about the world as a whole and about each species: everything but the entities. */

import type { Declared } from "../components/index.ts";
import { TIMERS } from "../components/state.ts";
import type { Filled, Together } from "../ecs/declaration.ts";
import { LIMITS } from "../ecs/limits.ts";
import {
  choiceParameter,
  countParameter,
  lengthParameter,
  type ParameterSet,
  positive,
  timeParameter,
  type Values,
} from "../ecs/parameters.ts";
import type { Point } from "../math/plane.ts";
import type { Experiment } from "./experiment.ts";
import type { Lesson, TOOL_NAMES } from "./lesson.ts";
import { STATE_LIMITS, type StateSettings } from "./states.ts";

const side = { positive: true, max: LIMITS.worldSide, slider: [100, 5000], unit: "px" } as const;

export const WORLD = {
  width: { ...side, default: 1600, help: "The world's width." },
  height: { ...side, default: 900, help: "The world's height." },
  border: choiceParameter(["wrap", "kill", "bounce", "open"], "What happens to an agent at the edge."),
  dt: { ...positive(timeParameter(1 / 60, [0.002, 0.05], "Simulated seconds a step.")), label: "time step" },
  timeScale: {
    default: 1,
    positive: true,
    slider: [0.1, 8],
    help: "Simulated seconds a real second. Playback only: it changes no result.",
  },
  neighborCap: countParameter(
    0,
    512,
    "In a crush, examine an even sample of at most this many agents. 0 keeps sight exact.",
  ),
} as const satisfies ParameterSet;

export const SPECIES = {
  combine: {
    default: "sum",
    options: ["sum", "direction"],
    help: "Add the behaviors' forces, or add the velocities they ask for and steer that way at full speed.",
  },
  shape: {
    default: "dart",
    options: ["dart", "bird", "fish", "disc"],
    help: "How its agents are drawn. Birds flap and fish swim. It changes no result.",
  },
} as const satisfies ParameterSet;

export const CATCH = {
  radius: lengthParameter(6, 40, "Prey nearer than this is caught.", "catch radius"),
  prey: {
    ...choiceParameter(["remove", "respawn"], "Caught prey is removed, or starts again at a random place."),
    label: "caught prey",
  },
} as const satisfies ParameterSet;

export interface WorldSettings extends Values<typeof WORLD> {
  /** What lengths are labelled in. Default: "px". */
  unit?: string;
  /** Where the top left corner lies on the floor plan that the level came from, whose y runs up. */
  plan?: Point;
}

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface CatchRule extends Values<typeof CATCH> {
  /** Where prey respawns. Absent: anywhere in the world. */
  region?: Region;
}

/** One species' settings for one behavior. */
export interface Tuning {
  enabled: boolean;
  weight: number;
  priority: boolean;
  [parameter: string]: number | string | boolean;
}

/** The declarations of what a species sets and any one agent may override. A species spells its mask as tunings. */
export type Trait = Exclude<Declared<{ trait: true }>, { name: "BehaviorMask" }>;

export type CustomComponents = Record<string, Record<string, number | string | boolean> | boolean | null>;

export interface Species extends Together<Filled<Trait>>, Values<typeof SPECIES> {
  name: string;
  color: string;
  hunts: string[];
  catch?: CatchRule;
  /** The species whose oldest agent leads this one. Absent: its own. */
  follows?: string;
  /** The target of those that have none of their own. */
  target?: number;
  behaviors: Record<string, Tuning>;
  /** An agent starts in the first. */
  states?: Record<string, StateSettings>;
  /** Users' components, by name. */
  components?: CustomComponents;
}

export interface SystemSettings {
  enabled: boolean;
  [parameter: string]: number | string | boolean;
}

export const LOOK = {
  backdrop: choiceParameter(
    ["plain", "water", "sky", "dusk", "meadow", "sand", "plan"],
    "What lies behind everything. A plan is squared paper.",
  ),
  obstacles: choiceParameter(
    ["plain", "rock", "wall", "hedge", "wood"],
    "What obstacles seem to be made of.",
  ),
  zones: choiceParameter(
    ["plain", "hatched", "ground"],
    "Zones are tinted, hatched as on a plan, or textured.",
  ),
} as const satisfies ParameterSet;

/** How the stage is dressed. A key that is left out is "plain". */
export type Look = Partial<Values<typeof LOOK>>;

export const FLOOR_PLAN: Look = { backdrop: "plan", obstacles: "wall", zones: "hatched" };

/** How the page presents a scene. None of it changes a result. */
export interface Presentation {
  /** What to try, shown under the description. */
  hint?: string;
  /** Paths of the settings that the panel puts first. */
  featured?: string[];
  /** Placing a target moves the one that exists. */
  oneTarget?: boolean;
  /** The species that the lure tool takes over. The page starts on that tool. */
  player?: string;
  /** Changing the agent count resizes the world, to keep the density. */
  growsWithCount?: boolean;
  /** One of `COLORINGS`, a component's field such as "energy.level", or a tag. */
  colorBy?: string;
  /** The figure that the statistics open on, such as "count", "states.graze" or "components.energy.level". */
  chart?: string;
  trails?: boolean;
  /** The page pauses when this is met, such as "person.count<=0". It also ends an experiment's runs. */
  until?: string;
  experiment?: Experiment;
  /** With one, the scene opens in the lesson view. */
  lesson?: Lesson;
  /** The tool that the scene opens with. */
  tool?: (typeof TOOL_NAMES)[number];
  look?: Look;
}

const SPREADS = ["speedMean", "speedSd", "distanceMean", "distanceSd"] as const;
/** In a table these stand before the figures of states and components, so any new one goes after those. */
export const LEADING_FIGURES = ["count", ...SPREADS, "polarization", "milling", "caught"] as const;
/** The statistics that every species has. */
export const FIGURES = [...LEADING_FIGURES, "nearestMean"] as const;

export const ZONE_FIGURES = ["count", "density", "speedMean", "entered"] as const;

export const COLORINGS = ["species", "speed", "heading", "crowding", "mask"] as const;

/** Treated as immutable: an edit replaces the whole object. */
export interface Settings {
  name: string;
  description: string;
  seed: number;
  world: WorldSettings;
  species: Species[];
  /** By name. A built-in system is on unless it says otherwise; a user's runs only if it is here. */
  systems?: Record<string, SystemSettings>;
  page: Presentation;
}

export function enabledBehaviors(species: Species): string[] {
  return Object.keys(species.behaviors).filter((name) => species.behaviors[name]?.enabled);
}

/**
 * What entering a state sets, as an agent's entry would spell it. An unknown state stands for the first. A limit
 * that no state gives is left alone, and one that only others give goes back to the species'.
 */
export function stateTraits(species: Species, wanted: string | undefined): Record<string, unknown> {
  const states = Object.entries(species.states ?? {});
  if (states.length === 0) return {};
  const [name, state] = states.find(([each]) => each === wanted) ?? states[0];
  const isGiven = (key: (typeof STATE_LIMITS)[number]): boolean =>
    states.some(([, each]) => each[key] !== undefined);
  // The two speeds go together, so that they can never cross.
  const limits = STATE_LIMITS.filter((key) =>
    key === "maxForce" ? isGiven(key) : isGiven("minSpeed") || isGiven("maxSpeed"),
  );
  return {
    state: name,
    ...Object.fromEntries(TIMERS.map((timer) => [timer, 0])),
    behaviors: state.behaviors ?? enabledBehaviors(species),
    ...Object.fromEntries(limits.map((key) => [key, state[key] === undefined ? species[key] : state[key]])),
  };
}

/** What has happened to a species so far. */
export interface Totals {
  /** How many have been caught. */
  caught: number;
  /** By a zone's name: how many times one has entered it. */
  entered?: Record<string, number>;
}

export function totalsOf({ totals }: { totals: ReadonlyMap<string, Totals> }, species: string): Totals {
  return totals.get(species) ?? { caught: 0 };
}

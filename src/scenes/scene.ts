import type { EmitterProgress } from "../components/emitter.ts";
import type { RESERVED_BEHAVIORS } from "../systems/steering/index.ts";
/** The scene format as types. docs/scenes.md describes it; `schema.ts` checks it. */

import type { Declared } from "../components/index.ts";
import type { SavedObstacle } from "../components/obstacle.ts";
import type { SavedTarget } from "../components/target.ts";
import type { Serialized, Together } from "../ecs/declaration.ts";
import type { Kind, Kinds } from "../ecs/kinds.ts";
import type {
  CatchRule,
  CustomComponents,
  Presentation,
  Region,
  Settings,
  Species,
  SystemSettings,
  Totals,
  Trait,
  Tuning,
  WorldSettings,
} from "../settings/settings.ts";
import type { StateSettings } from "../settings/states.ts";
import type { Registry } from "../world/world.ts";

export const FORMAT = "parvi-scene";
export const VERSION = 1;

/** What a species sets and an agent may override. */
type Traits = Together<Serialized<Trait>>;

export interface SceneSpecies
  extends Traits,
    Partial<Totals>,
    Partial<Pick<Species, "target" | "color" | "shape" | "combine" | "hunts" | "follows" | "components">> {
  /** The state that its agents start in. Default: the first. */
  state?: string;
  states?: Record<string, Partial<StateSettings>>;
  catch?: Partial<CatchRule>;
  /** Those listed are on, unless they say `enabled: false`. */
  behaviors?: SceneBehaviors;
}

type Reserved = (typeof RESERVED_BEHAVIORS)[number];
type ReservedTunings = {
  [Each in Reserved as Each["name"]]?: Partial<
    Pick<Tuning, "enabled" | "weight" | "priority"> & Record<NonNullable<Each["keys"]>, Tuning[string]>
  >;
};

/** Any other name may be a user's behavior, with any parameters. */
export interface SceneBehaviors extends ReservedTunings {
  [name: string]: Partial<Tuning> | undefined;
}

export interface SavedSpecies extends Omit<SceneSpecies, "behaviors"> {
  behaviors?: Record<string, Partial<Tuning>>;
}

/** `target` is an index into the scene's targets; in a running simulation it is a target's id. */
export interface SceneAgent extends Together<Serialized<Exclude<Declared, { scenery: true }>>> {
  id?: number;
  /** Users' components, by name. Null does without one that its species has. */
  components?: CustomComponents;
  /** By behavior: its own weight, in place of its species'. Null takes one away. */
  weights?: Record<string, number | null>;
}

/** A number, or the ends of a uniform range. */
export type Range = number | [low: number, high: number];

export interface Spawn extends Pick<SceneAgent, "species" | "behaviors" | "target" | "leader" | "state"> {
  count: number;
  region?: Region;
  /** The name of the zone that they start in. */
  zone?: string;
  speed?: Range;
  mass?: Range;
  maxSpeed?: Range;
  /** Gives each agent a `maxForce` of this times its own `maxSpeed`. */
  maxForcePerSpeed?: number;
  /** Gives each agent a new target of its own, anywhere in the world. */
  ownTarget?: boolean;
}

declare module "../ecs/kinds.ts" {
  interface Kinds {
    agents: SceneAgent;
  }
}

export type SceneObstacle = Kinds["obstacles"];
export type ScenePath = Kinds["paths"];
export type SceneFlow = Kinds["flows"];
export type SceneEmitter = Kinds["emitters"];
export type SceneZone = Kinds["zones"];
export type SceneTarget = Kinds["targets"];
export type SceneEntities = { [K in Kind]?: Kinds[K][] } & { spawn?: Spawn[] };

/** By kind: the id of each in its list, and the least for a new one. Default: their places. */
export type SceneryIds = { [K in Kind]?: { ids: number[]; nextId: number } };

export interface Scene extends SceneEntities {
  $schema?: string;
  format?: typeof FORMAT;
  version?: number;
  name?: string;
  description?: string;
  seed?: number;
  step?: number;
  /** Simulated seconds so far. Default: `step` times `dt`. */
  time?: number;
  sceneryIds?: SceneryIds;
  emitterProgress?: EmitterProgress[];
  /** The species' order, which a tool that sorts keys would lose. */
  speciesOrder?: string[];
  /** The least id that a new agent may get. */
  nextId?: number;
  world?: Partial<WorldSettings>;
  species: Record<string, SceneSpecies>;
  systems?: Record<string, Partial<SystemSettings>>;
  page?: Presentation;
  /** What the page's Restart goes back to, if not this moment. */
  start?: SceneStart;
}

/** A scene's settings and scenery hold for its start too. */
export interface SceneStart
  extends Pick<Scene, "step" | "time" | "nextId" | "emitterProgress" | "agents" | "spawn" | "targets"> {
  /** The id that each of these targets has, or had, in the scene. */
  targetIds?: number[];
  /** By species. */
  totals?: Record<string, Partial<Totals>>;
}

export type SavedAgent = SceneAgent & Required<Pick<SceneAgent, "id" | "species" | "vx" | "vy" | "heading">>;

/** A scene that holds a simulation's whole state. */
export interface SavedScene extends Scene {
  step: number;
  world: WorldSettings;
  species: Record<string, SavedSpecies>;
  agents: SavedAgent[];
  obstacles: SavedObstacle[];
  targets: SavedTarget[];
  paths: ScenePath[];
  flows: SceneFlow[];
}

/** A scene that has passed every check, with its settings' defaults filled in. */
export interface CheckedScene extends Required<SceneEntities> {
  registry: Registry;
  settings: Settings;
  step: number;
  time: number;
  nextId: number;
  sceneryIds: SceneryIds;
  emitterProgress: readonly EmitterProgress[];
  totals: Map<string, Totals>;
}

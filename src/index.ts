/** The public API. Whatever is exported here must keep working in every later release, so add with care. */

export { SceneError } from "./ecs/errors.ts";
export * from "./plugins/library.ts";
export { presetNames } from "./scenes/preset-names.ts";
export { createSimulation } from "./simulation/create.ts";

// The types in their signatures.

export type { SavedObstacle } from "./components/obstacle.ts";
export type { SavedTarget } from "./components/target.ts";
export type { ComponentHandle } from "./ecs/component.ts";
export type { Points } from "./ecs/declaration.ts";
export type { Place } from "./ecs/errors.ts";
export type { Kind } from "./ecs/kinds.ts";
export type { Values } from "./ecs/parameters.ts";
export type { Point } from "./math/plane.ts";
export type { BehaviorDefinition } from "./plugins/behavior.ts";
export type { ColumnsFor, ComponentDefinition } from "./plugins/component.ts";
export type { ParameterDefinition, ParameterDefinitions } from "./plugins/definitions.ts";
export type { ParallelWorld, SeenAgent } from "./plugins/parallel-world.ts";
export type { PointLike, Queries, QueryFilter, RayFilter, RayHit, RouteOptions } from "./plugins/queries.ts";
export type { ParallelSystemDefinition, SystemDefinition } from "./plugins/system.ts";
export type { SystemWorld } from "./plugins/system-world.ts";
export type {
  Range,
  SavedAgent,
  SavedScene,
  SavedSpecies,
  Scene,
  SceneAgent,
  SceneBehaviors,
  SceneEmitter,
  SceneEntities,
  SceneFlow,
  SceneObstacle,
  ScenePath,
  SceneryIds,
  SceneSpecies,
  SceneTarget,
  SceneZone,
  Spawn,
} from "./scenes/scene.ts";
export type {
  CatchRule,
  CustomComponents,
  Presentation,
  Region,
  SystemSettings,
  Tuning,
  WorldSettings,
} from "./settings/settings.ts";
export type { StateSettings, Transition } from "./settings/states.ts";
export type { AddedIds, IdLists } from "./simulation/edits/entity-edits.ts";
export type { Changes } from "./simulation/edits/update.ts";
export type { AgentColumns } from "./simulation/reports/agent-columns.ts";
export type { SpeciesStats, Stats } from "./simulation/reports/statistics.ts";
export type { ZoneStats } from "./simulation/reports/zone-figures.ts";
export type { Simulation, SimulationOptions } from "./simulation/simulation.ts";
export type { Route } from "./space/queries/find-route.ts";
export type { Offset, SteeringAgent, SteeringForce } from "./world/agent-view.ts";
export type { Notes } from "./world/force.ts";
export type { Neighbor, NeighborColumns, Relation } from "./world/neighbor-view.ts";
export type { Events, StepEvent } from "./world/outcome.ts";

/** The public API. Whatever is exported here must keep working in every later release, so add with care. */
export type { ComponentHandle } from "./ecs/component.ts";
export { SceneError } from "./ecs/errors.ts";
export * from "./plugins/library.ts";
export type { ParallelWorld, SeenAgent } from "./plugins/parallel-world.ts";
export type { SystemWorld } from "./plugins/system-world.ts";
export { presetNames } from "./scenes/presets.ts";
export type { SavedScene, Scene } from "./scenes/scene.ts";
export { createSimulation } from "./simulation/create.ts";
export type { SpeciesStats, Stats } from "./simulation/reports/statistics.ts";
export type { AgentColumns, Simulation, SimulationOptions } from "./simulation/simulation.ts";
export type { SteeringAgent, SteeringForce } from "./world/agent-view.ts";
export type { Neighbor, NeighborColumns } from "./world/neighbor-view.ts";
export type { Events, StepEvent } from "./world/outcome.ts";

/** The public API. Whatever is exported here must keep working in every later release, so add with care. */
export { SceneError } from "./scenes/error.ts";
export { presetNames } from "./scenes/presets.ts";
export type { SavedScene, Scene } from "./scenes/scene.ts";
export { createSimulation } from "./simulation/create.ts";
export type { SteeringAgent } from "./simulation/own/agent-view.ts";
export type { SteeringForce } from "./simulation/own/behavior.ts";
export type { ComponentHandle } from "./simulation/own/component.ts";
export * from "./simulation/own/library.ts";
export type { Neighbor } from "./simulation/own/neighbor-lists.ts";
export type { SeenAgent, SystemWorld } from "./simulation/own/system-world.ts";
export type { SpeciesStats, Stats } from "./simulation/reports/statistics.ts";
export type { AgentColumns, Simulation, SimulationOptions } from "./simulation/simulation.ts";
export type { Events, StepEvent } from "./world/outcome.ts";

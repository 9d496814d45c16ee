import type { Scene } from "./scene.ts";

const SIGHT = 50;
const NEIGHBORS_IN_SIGHT = 20;

/** The scene that speed is measured on: the same density of uniformly placed boids at any count. */
export function benchmarkScene(count: number): Scene {
  const side = Math.sqrt((count * Math.PI * SIGHT ** 2) / NEIGHBORS_IN_SIGHT);
  const behaviors = { separation: { radius: 20 }, alignment: {}, cohesion: {} };
  const perception = { radius: SIGHT, fov: 360 };
  const boid = { minSpeed: 60, maxSpeed: 160, maxForce: 400, perception, behaviors };
  const world = { width: side, height: side, border: "wrap" } as const;
  return { name: "Benchmark", world, species: { boid }, spawn: [{ species: "boid", count }] };
}

/** The most that a scene may hold, or a run use. */
export const LIMITS = {
  agents: 2_000_000,
  obstacles: 100_000,
  /** Of all the obstacles together. */
  polygonPoints: 500_000,
  targets: 100_000,
  zones: 256,
  zonePoints: 20_000,
  species: 32,
  spawns: 10_000,
  /** As many as their points allow. */
  paths: 5000,
  pathPoints: 10_000,
  flows: 64,
  emitters: 1000,
  states: 32,
  threads: 64,
  worldSide: 100_000,
  fileBytes: 400_000_000,
  nesting: 32,
  /** Ids are stored as signed 32-bit integers. */
  id: 2 ** 31 - 2,
  /** Components are 32-bit floats; within this, the square of a distance or a speed stays finite. */
  magnitude: 1e15,
} as const;

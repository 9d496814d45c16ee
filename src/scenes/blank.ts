import { FLOOR_PLAN } from "../settings/settings.ts";
import { presetScene } from "./presets.ts";
import type { Scene } from "./scene.ts";

/** Scenes with nothing in them but one species. */

/** One species that flocks and keeps off walls, so that the first agents and obstacles already do something. */
const BLANK: Scene = {
  world: { width: 1280, height: 720, border: "bounce" },
  species: {
    boid: {
      radius: 5,
      minSpeed: 30,
      maxSpeed: 140,
      perception: { radius: 80, fov: 300 },
      behaviors: { separation: {}, alignment: {}, cohesion: {}, wander: {}, avoidObstacles: {} },
    },
  },
};

/** In metres, its species is the people of `evacuation`, and it looks like a floor plan. */
export function blankScene(unit?: string): Scene {
  if (unit !== "m") return structuredClone(BLANK);
  const { world, species } = presetScene("evacuation");
  return { world: { ...world, border: "bounce" }, species, page: { look: { ...FLOOR_PLAN } } };
}

/** A blank scene with some agents, to try a level in. */
export function sampleScene(unit?: string): Scene {
  return { ...blankScene(unit), spawn: [{ count: 100, ...(unit === "m" && { speed: 0 }) }] };
}

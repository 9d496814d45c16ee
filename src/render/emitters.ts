/** Emitters: a disc in the species' color, with rays in its middle while it runs and a pause sign while it waits. */

import { entitiesById } from "../ecs/by-id.ts";
import { countOf } from "../ecs/entities.ts";
import { LIMITS } from "../ecs/limits.ts";
import { countSpecies } from "../simulation/derived/species-counts.ts";
import type { MainWorld } from "../world/world.ts";
import { parseColor, STAGE } from "./colors.ts";
import type { Pen } from "./pen.ts";

const RAYS = 8;

/** The emitters that wait at a limit, each with that limit: its own, or the one for all agents. */
export function pausedEmitters(world: MainWorld): Map<number, number> {
  const { Emitter } = world;
  const { entities } = entitiesById(world, "emitters");
  if (entities.length === 0) return new Map();
  const counts = countSpecies(world);
  const isFull = countOf(world, "agents") >= LIMITS.agents;
  const paused = entities.filter((each) => isFull || counts[Emitter.species[each]] >= Emitter.limit[each]);
  return new Map(Array.from(paused, (each) => [each, isFull ? LIMITS.agents : Emitter.limit[each]]));
}

export function drawEmitters(pen: Pen, world: MainWorld, zoom: number): void {
  const { Emitter, Position, settings } = world;
  const paused = pausedEmitters(world);
  for (const emitter of entitiesById(world, "emitters").entities) {
    const color = parseColor(settings.species[Emitter.species[emitter]].color);
    pen.at(Position.x[emitter], Position.y[emitter]);
    drawEmitter(pen, Emitter.radius[emitter], color, zoom, paused.has(emitter));
  }
  pen.at(0, 0);
}

/** About the pen's origin. */
export function drawEmitter(pen: Pen, radius: number, color: number, zoom: number, isPaused = false): void {
  pen.ink(color, 0.45).capsule(0, 0, 0, 0, radius, 0.1);
  pen.ink(STAGE.floor, 0.7).ring(0, 0, 9, 1);
  pen.ink(color);
  if (isPaused) for (const x of [-2.5, 2.5]) pen.line(x / zoom, -4 / zoom, x / zoom, 4 / zoom, 2.2);
  for (let ray = 0; ray < RAYS && !isPaused; ray++) {
    const x = Math.cos((2 * Math.PI * ray) / RAYS) / zoom;
    const y = Math.sin((2 * Math.PI * ray) / RAYS) / zoom;
    pen.line(3.5 * x, 3.5 * y, 7.5 * x, 7.5 * y, 1.4);
  }
}

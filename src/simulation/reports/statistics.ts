/** A world's statistics, species by species. */

import { entitiesById } from "../../ecs/by-id.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { FIGURES, totalsOf, ZONE_FIGURES } from "../../settings/settings.ts";
import type { MainWorld, World } from "../../world/world.ts";
import { refreshZones } from "../derived/refresh.ts";
import { finish, type Work } from "../stepping/work.ts";
import { type CustomFigures, customFigures } from "./custom-figures.ts";
import { type Motion, type MotionFigures, motionFigure, motionFigures } from "./motion-figures.ts";
import { measureZones, type ZoneStats } from "./zone-figures.ts";

const GATHERED_AT_A_GO = 65_536;

export interface SpeciesStats extends MotionFigures, CustomFigures {
  /** How many of this species have been caught. */
  caught: number;
  /** By name, where any zone is for this species. */
  zones?: Record<string, ZoneStats>;
}

export interface Stats {
  step: number;
  /** Simulated seconds. */
  time: number;
  count: number;
  species: Record<string, SpeciesStats>;
}

/** Reused from call to call, so that watching the statistics makes no garbage for each agent. */
const spareOf = perWorld(() => ({ floats: new Float32Array(0) }));

export function measure(world: MainWorld): Stats {
  return finish(measuring(world));
}

export function* measuring(world: MainWorld): Work<Stats> {
  const { count } = entitiesById(world, "agents");
  refreshZones(world);
  // Taken, since the world may be measured again during a pause.
  const spare = spareOf(world);
  const scratch = spare.floats.length >= 5 * count ? spare.floats : new Float32Array(5 * count);
  spare.floats = new Float32Array(0);
  const species: [string, SpeciesStats][] = [];
  for (const [index, { name }] of world.settings.species.entries()) {
    const motion = yield* gather(world, index, scratch);
    const links = new Int32Array(scratch.buffer, 4 * 4 * count, count);
    const figures = yield* motionFigures(motion, world.rules, world.step, links);
    const { caught, entered } = totalsOf(world, name);
    const zones = measureZones(world.zones, index, motion, entered);
    species.push([name, { ...figures, caught, ...customFigures(world, index), ...(zones && { zones }) }]);
  }
  spare.floats = scratch;
  return { step: world.step, time: world.time, count, species: Object.fromEntries(species) };
}

/** One of `flatFigures` for one species, at a cost that suits every step. Null where it has no value. */
export function measureFigure(world: MainWorld, index: number, figure: string): number | null {
  const { count } = entitiesById(world, "agents");
  const spare = spareOf(world);
  if (spare.floats.length < 5 * count) spare.floats = new Float32Array(5 * count);
  const motion = finish(gather(world, index, spare.floats));
  const { caught, entered } = totalsOf(world, world.settings.species[index].name);
  if (figure === "caught") return caught;
  if (!figure.includes("."))
    return motionFigure(
      figure,
      motion,
      world.rules,
      world.step,
      new Int32Array(spare.floats.buffer, 4 * 4 * count, count),
    );
  refreshZones(world);
  const some = figure.startsWith("zones.")
    ? { zones: measureZones(world.zones, index, motion, entered) }
    : customFigures(world, index);
  return flatFigures(some as SpeciesStats).get(figure) ?? null;
}

/** A species' figures by dotted name, such as "milling", "states.graze" or "components.energy.level". */
export function flatFigures(stats: SpeciesStats): Map<string, number | null> {
  return new Map([
    ...FIGURES.map((figure) => [figure, stats[figure]] as const),
    ...Object.entries(stats.states ?? {}).map(([state, count]) => [`states.${state}`, count] as const),
    ...Object.entries(stats.components ?? {}).flatMap(([name, fields]) =>
      Object.entries(fields).map(([field, mean]) => [`components.${name}.${field}`, mean] as const),
    ),
    ...Object.entries(stats.zones ?? {}).flatMap(([name, figures]) =>
      ZONE_FIGURES.map((figure) => [`zones.${name}.${figure}`, figures[figure]] as const),
    ),
  ]);
}

function* gather(world: MainWorld, species: number, scratch: Float32Array): Work<Motion> {
  const { count, entities } = entitiesById(world, "agents");
  const part = (index: number, end = count): Float32Array =>
    scratch.subarray(index * count, index * count + end);
  const motion = { x: part(0), y: part(1), vx: part(2), vy: part(3) };
  let members = 0;
  for (let from = 0; from < count; from += GATHERED_AT_A_GO) {
    members = append(world, entities.subarray(from, from + GATHERED_AT_A_GO), species, motion, members);
    yield;
  }
  return { x: part(0, members), y: part(1, members), vx: part(2, members), vy: part(3, members) };
}

/** Adds those of one species after the first `held`, and returns how many are then held. */
function append(world: World, agents: Int32Array, species: number, motion: Motion, held: number): number {
  const { Position, Velocity, Species } = world;
  let count = held;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (Species.index[agent] !== species) continue;
    motion.x[count] = Position.x[agent];
    motion.y[count] = Position.y[agent];
    motion.vx[count] = Velocity.x[agent];
    motion.vy[count++] = Velocity.y[agent];
  }
  return count;
}

/** Debug drawing for all agents at once. */

import { entitiesById } from "../ecs/by-id.ts";
import { clamp, length, scratchPoint, shortest } from "../math/plane.ts";
import { takeNotes } from "../simulation/reports/explain.ts";
import { fold } from "../space/grid/grid-plan.ts";
import { bitOf } from "../world/behavior.ts";
import type { Notes } from "../world/force.ts";
import { courseOf } from "../world/maneuvers.ts";
import type { MainWorld, World } from "../world/world.ts";
import type { Camera } from "./camera.ts";
import { parseColor, STAGE } from "./colors.ts";
import type { Pen } from "./pen.ts";
import { isSampled } from "./sample.ts";

const OF_AGENTS = { sight: false, lookAhead: false, forces: false, velocities: false };
export const NO_OVERLAYS = { ...OF_AGENTS, cells: false, trails: false };
export type Overlays = typeof NO_OVERLAYS;

/** With more agents than this in view, an even sample of them gets overlays. */
const MAX_OVERLAID = 4000;
const MAX_CELLS = 40_000;
/** A velocity is drawn as the way that the agent goes in this many steps. */
export const VELOCITY_STEPS = 15;

const heading = scratchPoint();

/** Puts the pen's origin on an agent. */
export function penOnAgent(pen: Pen, { Position, Previous, rules }: World<"previous">, agent: number): Pen {
  const x = Position.x[agent];
  const y = Position.y[agent];
  const driftX = shortest(x - Previous.x[agent], rules.periodX);
  const driftY = shortest(y - Previous.y[agent], rules.periodY);
  return pen.at(x, y, driftX, driftY);
}

/** An agent at rest sees all round. */
export function fieldOfView({ Velocity, Perception }: World, agent: number): number {
  return Velocity.x[agent] === 0 && Velocity.y[agent] === 0 ? 360 : Perception.fov[agent];
}

/** Returns n when one agent in n got the overlays. */
export function drawAgentOverlays(pen: Pen, world: MainWorld, camera: Camera, overlays: Overlays): number {
  const { sight, lookAhead, forces, velocities } = overlays;
  if (!(sight || lookAhead || forces || velocities)) return 1;
  const { Velocity, Force, Perception, Id } = world;
  const { x, y } = world.Position;
  const { count, entities } = entitiesById(world, "agents");
  const { left, top, right, bottom } = camera.bounds(60);
  const isInView = (agent: number): boolean =>
    x[agent] > left && x[agent] < right && y[agent] > top && y[agent] < bottom;
  let inView = 0;
  for (let index = 0; index < count; index++) inView += isInView(entities[index]) ? 1 : 0;
  const stride = 2 ** Math.max(Math.ceil(Math.log2(inView / MAX_OVERLAID)), 0);
  // The more there are, the fainter each, so that a crowd stays readable.
  const faint = clamp(5 / Math.sqrt(inView / stride), 0.1, 0.5);
  const colors = world.settings.species.map(({ color }) => parseColor(color));
  const notes = corridorNotes(pen, faint);
  const avoidance = bitOf(world.registry, "avoidObstacles");
  const time = VELOCITY_STEPS * world.settings.world.dt;

  for (let index = 0; index < count; index++) {
    const agent = entities[index];
    if (!isInView(agent) || !isSampled(Id.value[agent], stride)) continue;
    penOnAgent(pen, world, agent);
    courseOf(world, agent, heading);
    if (sight)
      pen
        .ink(colors[world.Species.index[agent]], faint)
        .hairlineSector(heading.x, heading.y, Perception.radius[agent], fieldOfView(world, agent));
    if (lookAhead) takeNotes(world, agent, avoidance, notes);
    if (velocities)
      pen.ink(STAGE.ink, faint + 0.3).hairline(0, 0, Velocity.x[agent] * time, Velocity.y[agent] * time);
    // The change that the force would make to that line, if it lasted as long.
    const scale = (time * time) / world.Mass.value[agent];
    if (forces)
      pen.ink(STAGE.alarm, faint + 0.6).hairline(0, 0, Force.x[agent] * scale, Force.y[agent] * scale);
  }
  return stride;
}

function corridorNotes(pen: Pen, faint: number): Notes {
  return {
    point() {},
    corridor(dx, dy, halfWidth, isBlocked) {
      const scale = halfWidth / (length(dx, dy) || 1);
      const sideX = -dy * scale;
      const sideY = dx * scale;
      pen.ink(isBlocked ? STAGE.alarm : STAGE.calm, isBlocked ? faint + 0.25 : faint * 0.7);
      pen.hairline(sideX, sideY, dx + sideX, dy + sideY);
      pen.hairline(dx + sideX, dy + sideY, dx - sideX, dy - sideY);
      pen.hairline(dx - sideX, dy - sideY, -sideX, -sideY);
    },
    sector: (radius, degrees) => pen.hairlineSector(heading.x, heading.y, radius, degrees),
  };
}

/** Shades the grid's own cells by how many agents they hold. False if too many are in view to draw. */
export function drawCells(pen: Pen, world: MainWorld, camera: Camera): boolean {
  const { cellStart } = world.Grid;
  const { width, height } = world.settings.world;
  const view = camera.bounds();
  let areAllDrawn = true;
  for (const [species, { grid, count }] of world.counts.species.entries()) {
    const { firstCell, columns, rows, xScale, yScale } = grid;
    const firstColumn = Math.floor(Math.max(view.left, 0) * xScale);
    const endColumn = Math.ceil(Math.min(view.right, width) * xScale - 1e-6);
    const firstRow = Math.floor(Math.max(view.top, 0) * yScale);
    const endRow = Math.ceil(Math.min(view.bottom, height) * yScale - 1e-6);
    const traits = world.settings.species[species];
    if (count === 0 || !traits) continue;
    if ((endColumn - firstColumn) * (endRow - firstRow) > MAX_CELLS) {
      areAllDrawn = false;
      continue;
    }
    const gap = 0.5 / camera.zoom;
    const color = parseColor(traits.color);
    for (let row = firstRow; row < endRow; row++) {
      for (let column = firstColumn; column < endColumn; column++) {
        const cell = firstCell + fold(row, rows) * columns + fold(column, columns);
        const occupancy = cellStart[cell + 1] - cellStart[cell];
        if (occupancy === 0 && species > 0) continue;
        pen.ink(color, 0.035 + 0.5 * Math.sqrt(occupancy / Math.max(world.fullestCell, 4)));
        const left = column / xScale + gap;
        const top = row / yScale + gap;
        pen.box(left, top, (column + 1) / xScale - gap, (row + 1) / yScale - gap);
      }
    }
  }
  return areAllDrawn;
}

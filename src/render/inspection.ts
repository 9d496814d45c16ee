/** Debug drawing for one agent: what it sees, what its behaviors are looking at, and their forces. */

import { entitiesById, findEntity } from "../ecs/by-id.ts";
import { NONE } from "../ecs/kinds.ts";
import { length, type Point, scratchPoint } from "../math/plane.ts";
import { type Explanation, explain } from "../simulation/reports/explain.ts";
import { namesInMask } from "../world/behavior.ts";
import type { Notes } from "../world/force.ts";
import { courseOf, offsetBetween } from "../world/maneuvers.ts";
import type { MainWorld } from "../world/world.ts";
import type { Camera } from "./camera.ts";
import { categoryColor, parseColor, STAGE } from "./colors.ts";
import { fieldOfView, penOnAgent } from "./overlays.ts";
import type { Pen } from "./pen.ts";

const MAX_ARROW_PIXELS = 110;
/** Labels stand on a circle this large, with a thin line back to their arrows. */
const LABEL_PIXELS = 124;
const MAX_NEIGHBOR_LINES = 500;

export interface Inspection extends Explanation {
  /** The behaviors' notes, ready to be drawn about the agent. */
  notes: { behavior: string; draw(pen: Pen, heading: Point): void }[];
  /** What the behaviors have to say. */
  remarks: string[];
}

/** An arrow's name and size, and where its label goes, in pixels from the agent. */
export interface ArrowLabel extends Point {
  name: string;
  size: number;
  color: number;
}

/** Call it when a step has decided and not yet acted. */
export function inspect(world: MainWorld, id: number): Inspection | undefined {
  const notes: Inspection["notes"] = [];
  const remarks: string[] = [];
  const notesFor = (behavior: string): Notes => {
    const note = (draw: Inspection["notes"][number]["draw"]): void => void notes.push({ behavior, draw });
    return {
      point: (dx, dy) => note((pen) => pen.ring(dx, dy, 4, 0.3)),
      line: (dx, dy, dx2, dy2) => note((pen) => pen.line(dx, dy, dx2, dy2, 2)),
      say: (text) => void remarks.push(text),
      corridor: (dx, dy, halfWidth, isBlocked) =>
        note((pen) => pen.capsule(0, 0, dx, dy, halfWidth, isBlocked ? 0.35 : 0.05)),
      sector: (radius, degrees) =>
        note((pen, heading) => pen.hairlineSector(heading.x, heading.y, radius, degrees)),
    };
  };
  const explanation = explain(world, id, notesFor);
  return explanation && { ...explanation, notes, remarks };
}

const heading = scratchPoint();
const offset = scratchPoint();

/** `hasRun` leaves out the systems that have yet to run, when going one at a time. */
export function drawInspection(
  pen: Pen,
  world: MainWorld,
  camera: Camera,
  inspection: Inspection,
  hasRun: (system: string) => boolean,
): ArrowLabel[] {
  const byId = entitiesById(world, "agents");
  const agent = findEntity(byId, inspection.id);
  if (agent === NONE) return [];
  penOnAgent(pen, world, agent);
  courseOf(world, agent, heading);
  pen.ink(STAGE.ink, 0.4);
  pen.sector(heading.x, heading.y, world.Perception.radius[agent], fieldOfView(world, agent));
  for (const { id } of hasRun("neighbors") ? inspection.neighbors.slice(0, MAX_NEIGHBOR_LINES) : []) {
    const other = findEntity(byId, id);
    if (other === NONE) continue;
    offsetBetween(world, agent, other, offset);
    const { color } = world.settings.species[world.Species.index[other]];
    pen.ink(parseColor(color), 0.45).line(0, 0, offset.x, offset.y, 1);
  }

  // Colors go by place in the mask, so that one stays with its behavior while others come and go.
  const names = [...namesInMask(world, agent), "lure"];
  const colorOf = (name: string): number =>
    categoryColor([1, 2, 3, 4, 6, 7, 0][Math.max(names.indexOf(name), 0) % 7]);
  for (const { behavior, draw } of inspection.notes) {
    if (hasRun(behavior)) draw(pen.ink(colorOf(behavior), 0.6), heading);
  }

  const arrows = [
    ...inspection.forces
      .filter(({ name }) => hasRun(name))
      .map((force) => ({ ...force, color: colorOf(force.name) })),
    ...(hasRun("limiter") ? [{ name: "final force", ...inspection.total, color: STAGE.ink }] : []),
  ].map((arrow) => ({ ...arrow, size: length(arrow.x, arrow.y) }));
  const maxForce = world.Limits.maxForce[agent];
  const longest = Math.max(...arrows.map(({ size }) => size), maxForce < Infinity ? maxForce / 3 : 0, 1e-30);
  const scale = MAX_ARROW_PIXELS / longest;
  return arrows.map(({ name, x, y, size, color }) => {
    const [towardX, towardY] = size > 0 ? [x / size, y / size] : [1, 0];
    const toLabel = LABEL_PIXELS / camera.zoom;
    const toTip = (size * scale) / camera.zoom;
    pen.ink(color, 0.3).line(0, 0, towardX * toLabel, towardY * toLabel, 1);
    pen.ink(color).arrow(towardX * toTip, towardY * toTip, 10 / camera.zoom, color === STAGE.ink ? 3.5 : 2.5);
    return { name, size, color, x: towardX * LABEL_PIXELS, y: towardY * LABEL_PIXELS };
  });
}

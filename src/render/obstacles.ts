/** Circles, walls, polygons and doors. */

import { entitiesById } from "../ecs/by-id.ts";
import { has } from "../ecs/component.ts";
import { boundsOf, type Ring } from "../math/polygon.ts";
import { CAPSULE, imagesAlong } from "../space/grid/capsule-grid.ts";
import { DOOR, EDGE, isOpenDoor, listCapsules, ringsOfObstacle } from "../space/obstacles/list-capsules.ts";
import type { MainWorld } from "../world/world.ts";
import { mixColors, STAGE } from "./colors.ts";
import { grainOf, jitter } from "./ground.ts";
import type { Material } from "./looks.ts";
import { type Pen, triangulate } from "./pen.ts";
import type { Scheme } from "./scheme.ts";

/** By a polygon's list of corners, which is replaced and never changed. */
const triangulations = new WeakMap<object, { holes: unknown; triangles: number[][] }>();

/** Calls `draw` with the pen moved to wherever a wrapping world shows an outline. */
export function atEachImage(pen: Pen, { rules }: MainWorld, outline: Ring, draw: () => void): void {
  const { x, y, width, height } = boundsOf(outline);
  for (const top of imagesAlong(y, height, 0, rules.periodY)) {
    for (const left of imagesAlong(x, width, 0, rules.periodX)) {
      pen.at(left - x, top - y);
      draw();
    }
  }
  pen.at(0, 0);
}

/** Along one obstacle, and the most obstacles that get any. */
const MAX_DETAILS = 60;
const MAX_DETAILED = 500;

function plainMaterial(scheme: Scheme, color: number): Material {
  const rim = scheme.color(color);
  return { rim, inside: mixColors(scheme.color(STAGE.floor), rim, 0.24), detail: rim };
}

/** What `upper` draws covers what `lower` does, and so a polygon hides the walls that run into it. */
export function drawObstacles(lower: Pen, upper: Pen, world: MainWorld): void {
  const { capsules, roles, isOpen } = listCapsules(world);
  const { scheme } = lower;
  // A door looks like a door, whatever the walls are made of.
  const [door, solid] = [
    plainMaterial(scheme, STAGE.door),
    scheme.material ?? plainMaterial(scheme, STAGE.obstacle),
  ];
  // All the rims and then all the insides, so that obstacles that overlap read as one shape.
  for (const isRim of [true, false]) {
    for (const [index, role] of roles.entries()) {
      const [x, y, extentX, extentY, radius] = capsules.slice(index * CAPSULE, (index + 1) * CAPSULE);
      const ends = [x, y, x + extentX, y + extentY] as const;
      const { rim, inside } = role & DOOR ? door : solid;
      if (isOpen[index]) {
        if (isRim) lower.exactInk(rim, 0.3).capsule(...ends, radius, 0.1, 0.6);
      } else if (role & EDGE && radius === 0) {
        if (isRim) upper.exactInk(rim).line(...ends, 1.4);
      } else if (isRim) lower.exactInk(rim).capsule(...ends, radius, 1);
      else lower.exactInk(inside).inside(...ends, radius);
    }
  }
  lower.exactInk(solid.detail);
  for (const [index, role] of roles.length > MAX_DETAILED ? [] : roles.entries()) {
    const [x, y, extentX, extentY, radius] = capsules.slice(index * CAPSULE, (index + 1) * CAPSULE);
    if (!(role & (DOOR | EDGE)))
      drawDetails(lower.at(x, y), extentX, extentY, radius, grainOf(world.settings.world));
  }

  for (const obstacle of entitiesById(world, "obstacles").entities) {
    const rings = ringsOfObstacle(world, obstacle);
    if (!rings || isOpenDoor(world, obstacle)) continue;
    const [points = [], holes] = [world.Polygon.points[obstacle], world.Polygon.holes[obstacle]];
    let known = triangulations.get(points);
    if (!known || known.holes !== holes) known = { holes, triangles: triangulate(rings) };
    triangulations.set(points, known);
    upper.exactInk((has(world.Door, obstacle) ? door : solid).inside);
    atEachImage(upper, world, rings[0], () => upper.fill(rings, known.triangles));
  }
}

/** A rock's lit side, a hedge's leaves or a fence's posts, on a capsule that starts at the pen's origin. */
function drawDetails(pen: Pen, dx: number, dy: number, radius: number, grain: number): void {
  const kind = pen.scheme.look.obstacles;
  const disc = (x: number, y: number, size: number): void => pen.capsule(x, y, x, y, size, 1, 0);
  const piecesOf = (spacing: number): number =>
    Math.min(Math.ceil(Math.hypot(dx, dy) / spacing), MAX_DETAILS);
  if (kind === "rock") {
    const shift = -0.13 * radius;
    pen.inside(shift, shift, dx + shift, dy + shift, 0.74 * radius);
  } else if (kind === "wood" && radius < 6 * grain) {
    const pieces = piecesOf(36 * grain);
    for (let post = 0; post <= pieces; post++)
      disc((dx * post) / (pieces || 1), (dy * post) / (pieces || 1), 1.2 * radius);
  } else if (kind === "hedge") {
    const leaves = 7 + piecesOf(Math.max(1.5 * radius, 8 * grain));
    for (let leaf = 0; leaf < leaves; leaf++) {
      // By the golden angle, which spreads them evenly over a round bush too.
      const [along, angle] = [(leaf + 0.5) / leaves, 2.4 * leaf];
      const out = 0.6 * radius * Math.sqrt((along % 0.5) * 2);
      disc(
        dx * along + out * Math.cos(angle),
        dy * along + out * Math.sin(angle),
        radius * (0.22 + 0.12 * jitter(leaf, 0)),
      );
    }
  }
}

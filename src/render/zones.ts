/** Zones: a tint and an outline, with the pattern that the scene's look asks for. */

import { boundsOf, forEachEdge, isInside, type Ring } from "../math/polygon.ts";
import { entriesOf } from "../simulation/reports/entries.ts";
import type { MainWorld } from "../world/world.ts";
import { STAGE } from "./colors.ts";
import { grainOf, jitter } from "./ground.ts";
import { atEachImage } from "./obstacles.ts";
import type { Pen } from "./pen.ts";

/** Across one zone, however much larger than the world it is. */
const MAX_ROWS = 60;

export function zoneColor({ speed = 1, exit }: { speed?: number; exit?: boolean }): number {
  return exit ? STAGE.exit : speed < 1 ? STAGE.slowZone : speed > 1 ? STAGE.fastZone : STAGE.zone;
}

export function drawZones(pen: Pen, world: MainWorld): void {
  const style = pen.scheme.look.zones;
  for (const zone of entriesOf(world, "zones")) {
    const rings = [zone.points, ...(zone.holes ?? [])];
    const color = zoneColor(zone);
    const slowness = Math.max(1 - (zone.speed ?? 1), 0);
    const { width, height } = boundsOf(rings[0]);
    const spacing = Math.max(8 * grainOf(world.settings.world), (width + height) / MAX_ROWS);
    atEachImage(pen, world, rings[0], () => {
      pen.ink(color, (color === STAGE.zone ? 0.11 : 0.2) + 0.2 * slowness).fill(rings);
      pen.ink(color, color === STAGE.zone ? 0.2 : 0.4);
      if (style === "hatched" || (style === "ground" && zone.exit))
        forEachSpan(rings, 1, 1.4 * spacing, (x, y, length) => pen.hairline(x, y, x + length, y - length));
      else if (style === "ground") drawTerrain(pen, rings, spacing, zone.speed ?? 1);
      pen.ink(color, 0.85).outline(rings, 1.5);
    });
  }
}

/** Slow ground is streaked like a marsh on a map, fast ground is paved, and any other is gravel. */
function drawTerrain(pen: Pen, rings: readonly Ring[], spacing: number, speed: number): void {
  let mark = 0;
  forEachSpan(rings, 0, spacing, (left, y, length) => {
    if (speed > 1) pen.hairline(left, y, left + length, y);
    const stagger = (Math.round(y / spacing) & 1) * spacing;
    const first = Math.ceil((left - stagger) / (2 * spacing)) * 2 * spacing + stagger;
    for (let piece = 0; (2 * piece + 1) * spacing + first < left + length; piece++) {
      const x = first + 2 * piece * spacing;
      const shift = spacing * jitter(mark++, 0);
      if (speed < 1) pen.hairline(x + 0.4 * shift, y, x + spacing, y);
      else if (speed === 1) pen.hairline(x + 0.8 * shift, y, x + 0.8 * shift + 0.2 * spacing, y);
      else if (isInside(rings, { x, y: y + spacing })) pen.hairline(x, y, x, y + spacing);
    }
  });
}

/** Visits the parts of evenly spaced lines that are inside a polygon, by their left end and their width. */
function forEachSpan(
  rings: readonly Ring[],
  rise: number,
  spacing: number,
  visit: (x: number, y: number, width: number) => void,
): void {
  // Sheared, the lines are level.
  const sheared = rings.map((ring) => ring.map(([x, y]) => [x, y + rise * x] as const));
  const { y: top, height } = boundsOf(sheared[0]);
  const first = Math.ceil(top / spacing) * spacing;
  for (let row = 0; row * spacing < height; row++) {
    const level = first + row * spacing;
    const crossings: number[] = [];
    forEachEdge(sheared, (x, y, dx, dy) => {
      if (y > level !== y + dy > level) crossings.push(x + (dx * (level - y)) / dy);
    });
    crossings.sort((one, other) => one - other);
    for (let at = 0; at + 1 < crossings.length; at += 2)
      visit(crossings[at], level - rise * crossings[at], crossings[at + 1] - crossings[at]);
  }
}

/** The marks that a backdrop strews over the world: bubbles, grass, pebbles or a grid. */

import { random } from "../math/random.ts";
import type { WorldSettings } from "../settings/settings.ts";
import type { Pen } from "./pen.ts";

/** A number from 0 to 1 that is always the same for one mark and one use. */
export const jitter = (mark: number, use: number): number => random(1, mark, use, 0);

/** The size of a small detail, which is about a pixel when the whole world is in view. */
export const grainOf = ({ width, height }: WorldSettings): number => (width + height) / 1600;

export function drawGround(pen: Pen, world: WorldSettings): void {
  const { look, backdrop, theme } = pen.scheme;
  if (!backdrop) return;
  const grain = grainOf(world);
  const strew = (count: number, opacity: number, draw: (size: number) => void): void => {
    pen.exactInk(backdrop.detail, opacity);
    const margin = Math.min(20 * grain, world.width / 2, world.height / 2);
    for (let mark = 0; mark < count; mark++) {
      pen.at(
        margin + jitter(mark, 0) * (world.width - 2 * margin),
        margin + jitter(mark, 1) * (world.height - 2 * margin),
      );
      draw(grain * (0.6 + 0.7 * jitter(mark, 2)));
    }
    pen.at(0, 0);
  };
  if (look.backdrop === "water") strew(40, theme === "light" ? 0.9 : 0.17, (size) => drawBubbles(pen, size));
  else if (look.backdrop === "meadow") strew(130, 0.3, (size) => drawTuft(pen, size));
  else if (look.backdrop === "sand") strew(240, 0.2, (size) => pen.capsule(0, 0, size, 0, size, 1, 0));
  else if (look.backdrop === "plan") drawGrid(pen, world, backdrop.detail);
}

function drawBubbles(pen: Pen, size: number): void {
  pen.capsule(0, 0, 0, 0, 3.6 * size, 0.2, 0);
  pen.capsule(4 * size, -10 * size, 4 * size, -10 * size, 2 * size, 0.2, 0);
}

function drawTuft(pen: Pen, size: number): void {
  for (const lean of [-1, 0, 1])
    pen.line(1.5 * lean * size, 0, 4 * lean * size, (2 * lean * lean - 7) * size, 1);
}

/** Squares of a round size, such as 1 m, with every fifth line stronger. */
function drawGrid(pen: Pen, { width, height }: WorldSettings, color: number): void {
  const least = Math.max(width, height) / 64;
  const decade = 10 ** Math.floor(Math.log10(least));
  const spacing = decade * ([1, 2, 5].find((step) => step * decade > least) ?? 10);
  const inkFor = (line: number): Pen => pen.exactInk(color, line % 5 === 0 ? 0.22 : 0.1);
  for (let line = 1; line * spacing < width; line++)
    inkFor(line).hairline(line * spacing, 0, line * spacing, height);
  for (let line = 1; line * spacing < height; line++)
    inkFor(line).hairline(0, line * spacing, width, line * spacing);
}

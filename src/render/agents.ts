/** The agents: one triangle each, placed, turned and colored by the vertex shader. */

import type { IUniform } from "three";
import { length, type Point } from "../math/plane.ts";
import { cosTurns, sinTurns } from "../math/trigonometry.ts";
import { colorableFields } from "../scenes/page.ts";
import { SPECIES } from "../settings/settings.ts";
import { namesInMask } from "../world/behavior.ts";
import type { World } from "../world/world.ts";
import { BEAT_CYCLE, DART } from "./agent-shapes.ts";
import { Batches, type FrameUniforms } from "./batches.ts";
import { AMOUNT_RAMP, categoryColor, HEADING_RAMP } from "./colors.ts";
import { fieldPalette, speciesPalette } from "./palettes.ts";
import { Scheme } from "./scheme.ts";

export const MAX_MASK_COLORS = 7;
/** Keeps a direction in the velocity that the shader gets for an agent at rest. */
const MIN_DRAWN_SPEED = 1e-12;

/** The places of one agent's floats in its two texels. */
const [X, Y, PREVIOUS_X, PREVIOUS_Y, VX, VY, SIZE, COLOR] = [0, 1, 2, 3, 4, 5, 6, 7];
const ITEM = 8;

const COLORING_CODES: Record<string, number> = { species: 0, mask: 0, speed: 1, heading: 2, crowding: 3 };

/** Half an agent's width on screen, in the world's units. Its area grows with its mass. */
export function drawnSize({ Body, Mass, settings }: World, agent: number): number {
  const size = Body.radius[agent] * Math.min(Math.max(Math.sqrt(Mass.value[agent]), 0.4), 3);
  return Math.min(Math.max(size, 1e-20), largestDrawn(settings.world));
}

/** The default radius would fill a world that is measured in small units. */
export function largestDrawn({ width, height }: World["settings"]["world"]): number {
  return (width + height) / 100;
}

export class AgentLayer {
  scheme = new Scheme();
  readonly batches: Batches;
  /** For a legend: the speed or flockmates at the ramp's ends, and each distinct mask's behaviors, by color. */
  readonly key = { least: 0, most: 1, masks: [] as string[][] };

  private readonly uniforms: Record<string, IUniform> = {
    period: { value: [0, 0] },
    range: { value: [0, 1] },
    stops: { value: AMOUNT_RAMP },
    coloring: { value: 0 },
    leastSize: { value: 1 },
    beat: { value: 0 },
    focus: { value: [0, 0, 1] },
  };
  private styledFrom: unknown[] = [];

  constructor(frame: FrameUniforms) {
    this.batches = new Batches(DART, { ...frame, ...this.uniforms });
  }

  /** Copies a list of agents. `revision` changes whenever the list or the agents' traits do. */
  sync(world: World<"neighbors" | "previous">, agents: Int32Array, coloring: string, revision: string): void {
    const { batches, uniforms, scheme } = this;
    const count = agents.length;
    batches.reserve(count);
    batches.count = count;
    const { data } = batches;
    const { Position, Previous, Velocity, Heading, rules } = world;
    for (let item = 0; item < count; item++) {
      const agent = agents[item];
      const at = ITEM * item;
      data[at + X] = Position.x[agent];
      data[at + Y] = Position.y[agent];
      data[at + PREVIOUS_X] = Previous.x[agent];
      data[at + PREVIOUS_Y] = Previous.y[agent];
      data[at + VX] = Velocity.x[agent];
      data[at + VY] = Velocity.y[agent];
      if (Number.isNaN(Heading.angle[agent])) continue;
      const speed = Math.max(length(data[at + VX], data[at + VY]), MIN_DRAWN_SPEED);
      data[at + VX] = speed * cosTurns(Heading.angle[agent] / 360);
      data[at + VY] = speed * sinTurns(Heading.angle[agent] / 360);
    }
    const from = [world.settings, revision, count, coloring, scheme];
    if (from.some((source, index) => source !== this.styledFrom[index])) this.style(world, agents, coloring);
    this.styledFrom = from;
    if (coloring === "crowding") this.copyCrowding(world, agents);
    const field = colorableFields(world.registry).get(coloring);
    if (field) {
      const colorOf = fieldPalette(world, field, scheme);
      for (let item = 0; item < count; item++) data[ITEM * item + COLOR] = colorOf(agents[item]);
    }

    uniforms.period.value = rules.periodX === Infinity ? [0, 0] : [rules.periodX, rules.periodY];
    uniforms.beat.value = world.step % BEAT_CYCLE;
    uniforms.range.value = [this.key.least, this.key.most];
    uniforms.stops.value = (coloring === "heading" ? HEADING_RAMP : AMOUNT_RAMP).map((stop) =>
      scheme.color(stop),
    );
    uniforms.coloring.value = COLORING_CODES[coloring] ?? 0;
    uniforms.leastSize.value = count > 60_000 ? 0.6 : count > 10_000 ? 0.9 : 1.7;
    batches.commit();
  }

  /** Dims every agent but the one at this place, or none. */
  focusOn(place: Point | undefined): void {
    this.uniforms.focus.value = place ? [place.x, place.y, 0.5] : [0, 0, 1];
  }

  private style(world: World, agents: Int32Array, coloring: string): void {
    const { data, count } = this.batches;
    const { Species, Limits } = world;
    const colorOf = speciesPalette(world);
    const signs = world.rules.species.map(({ prey }) => (prey.length > 0 ? -1 : 1));
    const shapes = world.settings.species.map(({ shape }) => SPECIES.shape.options.indexOf(shape));
    const bits = new Int32Array(data.buffer);
    let slowest = Infinity;
    let fastest = 0;
    const samples: number[] = [];
    for (let item = 0; item < count; item++) {
      const agent = agents[item];
      const species = Species.index[agent];
      data[ITEM * item + SIZE] = signs[species] * drawnSize(world, agent);
      const phase = (world.Id.value[agent] * 37) & 63;
      bits[ITEM * item + SIZE] = (bits[ITEM * item + SIZE] & ~255) | (phase << 2) | shapes[species];
      data[ITEM * item + COLOR] = this.scheme.color(
        coloring === "mask" ? maskColor(world, agent, samples) : colorOf(agent),
      );
      slowest = Math.min(slowest, Limits.minSpeed[agent]);
      fastest = Math.max(fastest, Limits.maxSpeed[agent]);
    }
    this.key.masks = samples.map((agent) => namesInMask(world, agent));
    if (coloring === "speed")
      Object.assign(this.key, { least: slowest < fastest ? slowest : 0, most: fastest || 1 });
  }

  private copyCrowding({ Neighborhood }: World<"neighbors">, agents: Int32Array): void {
    const { data, count } = this.batches;
    let total = 0;
    for (let item = 0; item < count; item++) {
      data[ITEM * item + COLOR] = Neighborhood.flock.count[agents[item]];
      total += data[ITEM * item + COLOR];
    }
    // The scale moves only in doublings, and reluctantly, so that the colors do not flicker.
    const wanted = Math.max((2 * total) / (count || 1), 5);
    const isOff = this.key.least !== 0 || wanted > 1.3 * this.key.most || wanted < 0.45 * this.key.most;
    if (isOff) Object.assign(this.key, { least: 0, most: 5 * 2 ** Math.round(Math.log2(wanted / 5)) });
  }
}

/** `samples` gathers one agent for each distinct mask. */
function maskColor({ BehaviorMask: { low, middle, high } }: World, agent: number, samples: number[]): number {
  let index = 0;
  for (; index < samples.length; index++) {
    const other = samples[index];
    if (low[other] === low[agent] && middle[other] === middle[agent] && high[other] === high[agent]) break;
  }
  if (index === samples.length && index <= MAX_MASK_COLORS) samples.push(agent);
  return categoryColor(Math.min(index, MAX_MASK_COLORS));
}

/** The agents: one triangle each, placed, turned and colored by the vertex shader. */

import type { IUniform } from "three";
import { length, type Point } from "../math/plane.ts";
import { cosTurns, sinTurns } from "../math/trigonometry.ts";
import { colorableFields } from "../scenes/page.ts";
import { SPECIES } from "../settings/settings.ts";
import { namesInMask } from "../world/behavior.ts";
import type { World } from "../world/world.ts";
import { Batches, type FrameUniforms, type Shape } from "./batches.ts";
import { AMOUNT_RAMP, categoryColor, HEADING_RAMP } from "./colors.ts";
import { fieldPalette, speciesPalette } from "./palettes.ts";
import { BEAT_CYCLE, MIN_OUTLINED, OUTLINES } from "./shapes.ts";

/** One of `colorings()`. */
export type Coloring = string;

/** What a legend needs to know about the colors on screen. */
export interface ColorKey {
  /** The speed or the number of flockmates at the ramp's ends. */
  least: number;
  most: number;
  /** The behaviors of each distinct mask, in the order of their colors. */
  masks: string[][];
}

export const MAX_MASK_COLORS = 7;
/** Keeps a direction in the velocity that the shader gets for an agent at rest. */
const MIN_DRAWN_SPEED = 1e-12;

const ramp = (colors: number[]): string => `float[](${colors.map((color) => `${color}.0`).join(", ")})`;

/**
 * Texel 0 is the position and the one before.
 * Texel 1 is the velocity, turned to the heading, the size (below 0 for a predator) and the color.
 * The size's lowest byte holds the shape in two bits, and in six where the agent is in its beat.
 */
const DART: Shape = {
  texels: 2,
  indices: [0, 1, 2],
  vertexShader: `
uniform vec2 period, range;
uniform int coloring;
uniform float leastSize, beat;
uniform vec3 focus;
out vec2 local;
flat out vec4 outline;
flat out vec4 tint;
flat out int shape;

vec3 along(float[5] stops, float share) {
  float place = clamp(share, 0.0, 0.9999) * 4.0;
  return mix(unpackColor(stops[int(place)]), unpackColor(stops[int(place) + 1]), fract(place));
}

vec2 place(int corner) {
  vec4 places = texel(0);
  vec4 looks = texel(1);
  // The shortest way, so that an agent that has wrapped is not dragged across the world.
  vec2 move = places.xy - places.zw;
  if (period.x > 0.0) move -= period * round(move / period);
  float speed = length(looks.xy);
  vec2 heading = speed > 0.0 ? looks.xy / speed : vec2(1.0, 0.0);
  bool isPredator = looks.z < 0.0;

  if (coloring == 1) tint.rgb = along(${ramp(AMOUNT_RAMP)}, (speed - range.x) / (range.y - range.x));
  else if (coloring == 2 && !isPredator) tint.rgb = along(${ramp(HEADING_RAMP)}, fract(atan(heading.y, heading.x) / 6.2831853));
  else if (coloring == 3) tint.rgb = along(${ramp(AMOUNT_RAMP)}, looks.w / range.y);
  else tint.rgb = unpackColor(looks.w);

  // In device pixels. One too small to see is drawn larger and fainter.
  float trueSize = abs(looks.z) / pixel;
  float size = max(trueSize, (isPredator ? 4.5 : leastSize) * point / pixel);
  tint.a = isPredator ? -1.0 : clamp(trueSize / size, 0.6, 1.0);
  if (places.xy != focus.xy) tint.a *= focus.z;
  // A predator has swept wings, where the others are slim darts.
  vec3 form = size * (isPredator ? vec3(1.5, 1.3, 1.45) : vec3(1.9, 1.2, 0.95));
  int bits = floatBitsToInt(looks.z);
  shape = bits & 3;
  vec2 pose = vec2(0.0);
  if (shape == 3) form = size * vec3(2.0, 1.0, 1.74);
  else if (shape != 0) {
    float steps = (shape == 1 ? 20.0 : 30.0) * (isPredator ? 2.0 : 1.0);
    float wave = sin(6.2831853 * ((beat - lag) / steps + float((bits >> 2) & 63) / 64.0));
    if (size < ${MIN_OUTLINED}) {
      if (shape == 1) form.z *= 1.05 + 0.35 * wave;
      else heading = normalize(heading + 0.14 * wave * vec2(-heading.y, heading.x));
      shape = 0;
    } else if (shape == 1) {
      pose = vec2(1.55 + 0.45 * wave, 0.85 - 0.25 * wave);
      form = size * vec3(2.6, 1.5, 1.45 * pose.x);
    } else {
      pose.x = 0.07 * wave;
      form = size * vec3(3.2, 1.8, 1.55);
    }
  }
  float slope = form.z / (form.x + form.y);
  float secant = sqrt(1.0 + slope * slope);
  outline = shape == 0 ? vec4(form.x, slope, 1.0 / secant, size) : vec4(pose, 0.0, size);
  // Half a pixel larger all round, for the soft edge.
  float tip = form.x + 0.5 * secant / slope;
  float tail = -form.y - 0.5;
  local = corner == 0 ? vec2(tip, 0.0) : vec2(tail, (tip - tail) * slope * (corner == 1 ? 1.0 : -1.0));
  return places.xy - lag * move + pixel * (local.x * heading + local.y * vec2(-heading.y, heading.x));
}`,
  fragmentShader: `
in vec2 local;
flat in vec4 outline;
flat in vec4 tint;
flat in int shape;
${OUTLINES}

vec4 shade() {
  bool isPredator = tint.a < 0.0;
  float across = abs(local.y);
  float size = outline.w;
  float flank = ((outline.x - local.x) * outline.y - across) * outline.z;
  float notch = isPredator ? (local.x + 0.25 * size + 0.72 * across) * 0.81 : (local.x + 0.65 * size + 0.58 * across) * 0.87;
  float edge = min(flank, notch);
  if (shape == 1) edge = size * birdEdge(local / size, outline.x, outline.y);
  else if (shape == 2) edge = size * fishEdge(local / size, outline.x);
  else if (shape == 3) edge = size - length(local);
  float eye = isPredator ? clamp(0.26 * size - distance(local, vec2(0.35 * size, 0.0)) + 0.5, 0.0, 1.0) : 0.0;
  return vec4(mix(tint.rgb, vec3(1.0), eye), abs(tint.a) * clamp(edge + 0.5, 0.0, 1.0));
}`,
};

/** The places of one agent's floats in its two texels. */
const [X, Y, PREVIOUS_X, PREVIOUS_Y, VX, VY, SIZE, COLOR] = [0, 1, 2, 3, 4, 5, 6, 7];
const ITEM = 8;

const COLORING_CODES: Record<Coloring, number> = { species: 0, mask: 0, speed: 1, heading: 2, crowding: 3 };

/** Half an agent's width on screen, in the world's units. Its area grows with its mass. */
export function drawnSize({ Body, Mass, settings }: World, agent: number): number {
  const size = Body.radius[agent] * Math.min(Math.max(Math.sqrt(Mass.value[agent]), 0.4), 3);
  // The default radius would fill a world that is measured in small units.
  return Math.min(Math.max(size, 1e-20), (settings.world.width + settings.world.height) / 100);
}

export class AgentLayer {
  readonly batches: Batches;
  readonly key: ColorKey = { least: 0, most: 1, masks: [] };

  private readonly uniforms: Record<string, IUniform> = {
    period: { value: [0, 0] },
    range: { value: [0, 1] },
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
  sync(
    world: World<"neighbors" | "previous">,
    agents: Int32Array,
    coloring: Coloring,
    revision: string,
  ): void {
    const { batches, uniforms } = this;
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
    const from = [world.settings, revision, count, coloring];
    if (from.some((source, index) => source !== this.styledFrom[index])) this.style(world, agents, coloring);
    this.styledFrom = from;
    if (coloring === "crowding") this.copyCrowding(world, agents);
    const field = colorableFields(world.registry).get(coloring);
    if (field) {
      const colorOf = fieldPalette(world, field);
      for (let item = 0; item < count; item++) data[ITEM * item + COLOR] = colorOf(agents[item]);
    }

    uniforms.period.value = rules.periodX === Infinity ? [0, 0] : [rules.periodX, rules.periodY];
    uniforms.beat.value = world.step % BEAT_CYCLE;
    uniforms.range.value = [this.key.least, this.key.most];
    uniforms.coloring.value = COLORING_CODES[coloring] ?? 0;
    uniforms.leastSize.value = count > 60_000 ? 0.6 : count > 10_000 ? 0.9 : 1.7;
    batches.commit();
  }

  /** Dims every agent but the one at this place, or none. */
  focusOn(place: Point | undefined): void {
    this.uniforms.focus.value = place ? [place.x, place.y, 0.5] : [0, 0, 1];
  }

  private style(world: World, agents: Int32Array, coloring: Coloring): void {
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
      data[ITEM * item + COLOR] = coloring === "mask" ? maskColor(world, agent, samples) : colorOf(agent);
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

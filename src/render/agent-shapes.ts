/** The shaders that draw an agent as a dart, a bird, a fish or a disc. */
import type { Shape } from "./batches.ts";

/** Every beat's length in steps divides this, so the clock can start over unseen. */
export const BEAT_CYCLE = 120;

/** Below this size in device pixels an outline cannot be made out, and a dart that moves stands in. */
const MIN_OUTLINED = 2.4;

/** Lengths are in the agent's size, with x forward; an edge is positive inside. */
const OUTLINES = `
float birdEdge(vec2 at, float span, float sweep) {
  float across = abs(at.y);
  float share = across / span;
  float wing = 0.5 * (1.0 - share * share) - abs(at.x - 0.35 + sweep * share * share);
  float along = (at.x - 0.2) / 1.25;
  float body = 0.33 * (1.0 - along * along) - across;
  float tail = min(0.08 - 0.4 * (at.x + 0.55) - across, at.x + 1.3 + 0.3 * across);
  return max(0.75 * wing, max(body, tail));
}

float fishEdge(vec2 at, float swing) {
  float behind = max(0.9 - at.x, 0.0);
  float across = abs(at.y - swing * behind * behind);
  float along = (at.x - 0.35) / 1.45;
  float body = 0.6 * (1.0 - along * along) - across;
  float tail = min(0.8 * (-0.75 * (at.x + 0.8) - across), at.x + 1.45 + 0.45 * across);
  return max(0.9 * body, tail);
}`;

/**
 * Texel 0 is the position and the one before.
 * Texel 1 is the velocity, turned to the heading, the size (below 0 for a predator) and the color.
 * The size's lowest byte holds the shape in two bits, and in six where the agent is in its beat.
 */
export const DART: Shape = {
  texels: 2,
  indices: [0, 1, 2],
  vertexShader: `
uniform vec2 period, range;
uniform int coloring;
uniform float leastSize, beat;
uniform float stops[5];
uniform vec3 focus;
out vec2 local;
flat out vec4 outline;
flat out vec4 tint;
flat out int shape;

vec3 along(float share) {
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

  if (coloring == 1) tint.rgb = along((speed - range.x) / (range.y - range.x));
  else if (coloring == 2 && !isPredator) tint.rgb = along(fract(atan(heading.y, heading.x) / 6.2831853));
  else if (coloring == 3) tint.rgb = along(looks.w / range.y);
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

/** The shaders of what a pen draws. */

import type { Shape } from "./batches.ts";

export const Style = { solid: 0, rimmed: 1, box: 2, sector: 3, inside: 4 } as const;

/** Texel 0 is the two ends; 1 is radius, color, opacity and style; 2 is drift, least width and a style's own number. */
export const MARK: Shape = {
  texels: 3,
  indices: [0, 1, 2, 2, 1, 3],
  vertexShader: `
out vec2 local;
flat out vec4 form;
flat out vec4 tint;

vec2 place(int corner) {
  vec4 ends = texel(0), looks = texel(1), extra = texel(2);
  vec2 side = vec2(corner & 1, corner >> 1);
  tint = vec4(unpackColor(looks.y), looks.z);
  float radius = max(looks.x, extra.z * point) / pixel;
  float span = distance(ends.xy, ends.zw);
  vec2 along = span > 0.0 ? (ends.zw - ends.xy) / span : vec2(1.0, 0.0);
  form = vec4(looks.w == ${Style.sector}.0 ? 0.0 : span / pixel, radius, looks.w, extra.w);
  local = mix(vec2(-radius - 1.0), vec2(form.x + radius + 1.0, radius + 1.0), side);
  if (looks.w == ${Style.box}.0) return mix(ends.xy, ends.zw, side);
  return ends.xy - lag * extra.xy + pixel * (local.x * along + local.y * vec2(-along.y, along.x));
}`,
  fragmentShader: `
in vec2 local;
flat in vec4 form;
flat in vec4 tint;

vec4 shade() {
  if (form.z == ${Style.box}.0) return tint;
  float depth = form.y - length(vec2(local.x - clamp(local.x, 0.0, form.x), local.y));
  float rimWidth = 1.3 * point / pixel;
  if (form.z == ${Style.inside}.0) return vec4(tint.rgb, clamp(depth - rimWidth + 0.5, 0.0, 1.0));
  float fill = form.z == ${Style.solid}.0 ? 1.0 : form.w;
  if (form.z == ${Style.sector}.0) {
    float spare = form.w - atan(abs(local.y), local.x);
    if (form.w < 3.14) depth = min(depth, length(local) * sin(clamp(spare, -1.57, 1.57)));
    fill = 0.16;
  }
  float rim = clamp(rimWidth - depth + 0.5, 0.0, 1.0);
  return vec4(tint.rgb, tint.a * clamp(depth + 0.5, 0.0, 1.0) * mix(fill, 1.0, rim));
}`,
};

/** Texel 0 is the two ends; 1 is color, opacity and drift. */
export const HAIRLINE: Shape = {
  texels: 2,
  indices: [0, 1],
  vertexShader: `
flat out vec4 tint;

vec2 place(int corner) {
  vec4 ends = texel(0), looks = texel(1);
  // A line is one device pixel wide, so a dense screen needs it stronger.
  tint = vec4(unpackColor(looks.x), min(looks.y * sqrt(point / pixel), 1.0));
  return (corner == 0 ? ends.xy : ends.zw) - lag * looks.zw;
}`,
  fragmentShader: "flat in vec4 tint;\nvec4 shade() { return tint; }",
};

/** Texel 0 is two corners; 1 is the third, color and opacity. */
export const TRIANGLE: Shape = {
  texels: 2,
  indices: [0, 1, 2],
  vertexShader: `
flat out vec4 tint;
vec2 place(int corner) {
  vec4 two = texel(0), rest = texel(1);
  tint = vec4(unpackColor(rest.z), rest.w);
  return corner == 0 ? two.xy : corner == 1 ? two.zw : rest.xy;
}`,
  fragmentShader: HAIRLINE.fragmentShader,
};

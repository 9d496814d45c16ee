/**
 * The view's colors, as 0xRRGGBB. Code names the dark theme's, and `themedColor` turns them into the other's.
 * The ramps run one way in lightness or avoid red against green, for color-blind eyes.
 */
import { SPECIES_COLORS } from "../scenes/check-scene.ts";

export const THEMES = ["dark", "light"] as const;
export type Theme = (typeof THEMES)[number];

export const STAGE = {
  floor: 0x0c111c,
  outside: 0x06080e,
  edge: 0x2b3750,
  obstacle: 0x6f81a3,
  door: 0xe8b15a,
  zone: 0x9aa7c2,
  slowZone: 0xb9824a,
  fastZone: 0x5fb4e8,
  exit: 0x4fd69c,
  target: 0xffe9a8,
  flow: 0x8fa6cf,
  ink: 0xffffff,
  alarm: 0xff8a3d,
  calm: 0x8fb7e8,
} as const;

const LIGHT_STAGE: Record<keyof typeof STAGE, number> = {
  floor: 0xfafbfd,
  outside: 0xe6eaf1,
  edge: 0xa6b1c5,
  obstacle: 0x55658a,
  door: 0xa86400,
  zone: 0x5a6890,
  slowZone: 0x94591c,
  fastZone: 0x1673b1,
  exit: 0x0b8352,
  target: 0x8f6400,
  flow: 0x4d6699,
  ink: 0x141a28,
  alarm: 0xd24e00,
  calm: 0x3a6fb5,
};

/** For an agent that lacks the component that the others are colored by. */
export const LACKING = 0x56607a;

/** From least to most. */
export const AMOUNT_RAMP = [0x4b4fc9, 0x2f8fd8, 0x35d0b5, 0xb5e55c, 0xfff3a0];
/** Right, down, left, up, and right again. */
export const HEADING_RAMP = [0x4fd8ee, 0x5b8dff, 0xd58cf5, 0xffd08a, 0x4fd8ee];

export function parseColor(hex: string): number {
  return Number.parseInt(hex.length === 4 ? hex.slice(1).replace(/./g, "$&$&") : hex.slice(1), 16);
}

export function cssColor(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

/** `share` of the way from one color to another. */
export function mixColors(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** The color at `share` of the way along evenly spaced stops. */
export function alongRamp(stops: readonly number[], share: number): number {
  const place = share * (stops.length - 1);
  const stop = Math.floor(place);
  return mixColors(stops[stop], stops[stop + 1] ?? 0, place - stop);
}

const CATEGORIES = SPECIES_COLORS.map(parseColor);

export function categoryColor(index: number): number {
  return CATEGORIES[index % CATEGORIES.length];
}

const pairs = (dark: number[], light: number[]): [number, number][] =>
  dark.map((color, index) => [color, light[index]]);

/** Chosen one by one, since darkening them all alike would lose the steps in lightness that tell them apart. */
const ON_LIGHT = new Map([
  ...pairs(Object.values(STAGE), Object.values(LIGHT_STAGE)),
  ...pairs(CATEGORIES, [0x167be0, 0xd24e00, 0x684a00, 0x007267, 0xb34ba5, 0x273145, 0x532bbd, 0x68000a]),
  ...pairs(AMOUNT_RAMP, [0xc26a00, 0xc93f4a, 0xa01f7d, 0x5c1a9e, 0x14105e]),
  ...pairs(HEADING_RAMP, [0x00839b, 0x2447d6, 0xa12fb8, 0xbf6200, 0x00839b]),
  [LACKING, 0xaab2c4],
]);

/** These are meant to recede. */
const FAINT = new Set<number>([STAGE.floor, STAGE.outside, STAGE.edge, LACKING, AMOUNT_RAMP[0]]);

/** What a color must stand out from: the dark floor, and the darkest that a light backdrop may be. */
const GROUND_LUMINANCE = { dark: luminance(STAGE.floor), light: 0.7 };

function channelsOf(color: number): number[] {
  return [16, 8, 0].map((shift) => ((color >> shift) & 255) / 255);
}

/** Relative luminance, as WCAG 2 defines it. */
function luminance(color: number): number {
  const [red, green, blue] = channelsOf(color).map((value) =>
    value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The power deepens a pastel as it darkens, which would otherwise turn gray. */
function darken(color: number, share: number): number {
  return channelsOf(color).reduce(
    (packed, value) => (packed << 8) | Math.round(255 * value ** (1 + 2.5 * share) * (1 - share)),
    0,
  );
}

/** The color itself if it has this WCAG contrast with the theme's ground, or else the nearest shade that has. */
function withContrast(color: number, theme: Theme, contrast: number): number {
  const ground = GROUND_LUMINANCE[theme] + 0.05;
  for (let share = 0; ; share += 1 / 64) {
    const shade = theme === "light" ? darken(color, share) : mixColors(color, 0xffffff, share);
    const ratio = (luminance(shade) + 0.05) / ground;
    if (share === 1 || (theme === "light" ? 1 / ratio : ratio) >= contrast) return shade;
  }
}

/** What the stage draws for a color: one of `STAGE`, a ramp's stop, or any species'. Text needs a contrast of 4.5. */
export function themedColor(color: number, theme: Theme, contrast = 3): number {
  const chosen = theme === "light" ? (ON_LIGHT.get(color) ?? color) : color;
  return FAINT.has(color) ? chosen : withContrast(chosen, theme, contrast);
}

/** `themedColor` for CSS, from "#rgb" or "#rrggbb". A legend that uses it matches the stage. */
export function readableColor(css: string, theme: Theme, contrast?: number): string {
  return cssColor(themedColor(parseColor(css), theme, contrast));
}

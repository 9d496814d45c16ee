/** The view's colors, as 0xRRGGBB. The ramps rise in lightness or avoid red against green, for color-blind eyes. */
import { SPECIES_COLORS } from "../scenes/check-scene.ts";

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

const CATEGORIES = SPECIES_COLORS.map(parseColor);

export function categoryColor(index: number): number {
  return CATEGORIES[index % CATEGORIES.length];
}

/** Apart from the presets themselves, which a program loads only if it opens one. */

const NAMES = [
  "flock",
  "predator-hunt",
  "obstacle-pen",
  "murmuration",
  "workbench",
  "stormi",
  "seekers",
  "aviary",
  "fish-tank",
  "vicsek",
  "milling",
  "formation",
  "commute",
  "maze",
  "crossing",
  "evacuation",
  "wind",
  "hide-and-seek",
  "food-chain",
  "feeder",
  "ecosystem",
  "sheepdog",
  "castle",
  "three-rules",
  "order-from-noise",
  "door",
] as const;

export type PresetName = (typeof NAMES)[number];
export const presetNames: readonly string[] = Object.freeze(NAMES);

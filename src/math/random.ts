/**
 * Random numbers as a hash of (seed, id, tick, purpose). There is no generator and so no state:
 * no result can depend on the order of the work, the thread count or a save in between.
 */

/** Keeps apart the numbers that one agent draws in one step. Changing these changes every result. */
export const Purpose = {
  heading: 1,
  speed: 2,
  mass: 3,
  maxSpeed: 4,
  parting: 5,
  wander: 6,
  wanderPhase: 7,
  vicsek: 8,
  flow: 9,
  sampling: 10,
  pairs: 11,
  seed: 12,
  swap: 13,
  /** These three are the starts of ranges. */
  own: 1 << 20,
  place: 1 << 24,
  targetPlace: 1 << 28,
} as const;

/** Folds a scene's seed, which may be any safe integer, into the 30 bits that `random` takes. */
export function foldSeed(seed: number): number {
  return randomBits(0, seed | 0, Math.floor(seed / 2 ** 32), Purpose.seed);
}

/** `randomBits` gives a whole number below this. */
export const RANDOM_RANGE = 2 ** 30;

/** 30 random bits: small enough that no engine allocates to return them. */
export function randomBits(seed: number, id: number, tick: number, purpose: number): number {
  // MurmurHash3's mixer, once for each input. A helper would pass 32 bits, and allocate unless inlined.
  let hash = seed ^ Math.imul(purpose, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  hash ^= (hash >>> 16) ^ id;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  hash ^= (hash >>> 16) ^ tick;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 2;
}

/** Uniform in [0, 1). */
export function random(seed: number, id: number, tick: number, purpose: number): number {
  return randomBits(seed, id, tick, purpose) / RANDOM_RANGE;
}

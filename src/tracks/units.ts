const METRES: Record<string, number> = { m: 1, cm: 0.01, mm: 0.001 };

const SPELLINGS: [unit: string, pattern: RegExp][] = [
  ["m", /^(m|met(er|re)s?)$/i],
  ["cm", /^(cm|centimet(er|re)s?)$/i],
  ["mm", /^(mm|millimet(er|re)s?)$/i],
  ["px", /^(px|pixels?)$/i],
];

export const LENGTH_UNITS = SPELLINGS.map(([unit]) => unit);

/** One of `LENGTH_UNITS`, if the word is a spelling of it. */
export function lengthUnitNamed(word: string): string | undefined {
  return SPELLINGS.find(([, pattern]) => pattern.test(word))?.[0];
}

/** Undefined for pixels, and for any other unit of no known length. */
export function metresIn(unit = ""): number | undefined {
  return Object.hasOwn(METRES, unit) ? METRES[unit] : undefined;
}

/** Which entries a query finds, and in what order. */

export interface Searchable {
  title: string;
  /** Where it is, such as "Species › boid". */
  context: string;
  /** Its help, its options and its path. A word that is found only here counts least. */
  keywords?: string;
  /** For one that has no effect as things stand, which goes after its equals. */
  isDormant?: boolean;
}

/** In lower case, without accents, and with "maxSpeed" as two. */
function wordsOf(text: string): string[] {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "");
  const spaced = plain.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** 0 unless every word of the query begins a word of the entry. */
function score({ title, context, keywords = "", isDormant }: Searchable, query: string[]): number {
  const fields = [title, context, keywords].map(wordsOf);
  const points = query.map((wanted) => {
    // So that "share" finds "sharing", and "weights" finds "weight".
    const stem = wanted.length > 4 ? wanted.replace(/[es]$/, "") : wanted;
    const field = fields.findIndex((words) => words.some((word) => word.startsWith(stem)));
    return field < 0 ? 0 : [8, 4, 1][field] + (fields[field].includes(wanted) ? 1 : 0);
  });
  if (points.includes(0)) return 0;
  const isExact = fields[0].join() === query.join();
  const total = points.reduce((sum, each) => sum + each, isExact ? 4 : 0);
  return total * (isDormant ? 0.7 : 1);
}

/** The best first, and equals in the order given. An empty query finds all. */
export function rank<Entry extends Searchable>(entries: readonly Entry[], query: string): Entry[] {
  const words = wordsOf(query);
  if (words.length === 0) return [...entries];
  return entries
    .map((entry) => ({ entry, points: score(entry, words) }))
    .filter(({ points }) => points > 0)
    .sort((one, other) => other.points - one.points)
    .map(({ entry }) => entry);
}

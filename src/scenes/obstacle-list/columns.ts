/** Recognizes the columns of an obstacle list by their names. */
import { distance } from "fastest-levenshtein";

export const COLUMNS = ["x", "y", "radius", "x2", "y2"] as const;
export type ColumnName = (typeof COLUMNS)[number];

type Aliases = Partial<Record<ColumnName, string[]>>;

const ALIASES: Aliases = { x: ["cx"], y: ["cy"], radius: ["r", "rad", "radii"] };
/** Some number a wall's ends 1 and 2, and others 0 and 1. */
const FROM_ONE: Aliases = { x: ["x1"], y: ["y1"] };
const FROM_ZERO: Aliases = { x: ["x0"], y: ["y0"], x2: ["x1"], y2: ["y1"] };

/** "X (px)", "pos_x" and "centerX" all come down to the one word x. */
function wordsOf(cell: string): string[] {
  return (
    cell
      .slice(0, 64)
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .replace(/[([].*|obstacle|position|pos|coordinate|coord|center|centre|px$/g, " ")
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** The column that each cell of a header names. "x_m" or "Y value" counts only where no cell is plainly x or y. */
export function columnsNamed(cells: readonly string[]): (ColumnName | undefined)[] {
  const words = cells.map(wordsOf);
  const ends = words.some(([word]) => word === "x0") ? FROM_ZERO : FROM_ONE;
  const nameOf = (word: string): ColumnName | undefined =>
    COLUMNS.find((name) => name === word || ALIASES[name]?.includes(word) || ends[name]?.includes(word)) ??
    (word.length > 4 && distance(word, "radius") <= 1 ? "radius" : undefined);
  const plain = words.map((cell) => nameOf(cell.join("")));
  const loose = (cell: string[]): ColumnName | undefined =>
    cell.length <= 3 ? cell.map(nameOf).find((name) => name && !plain.includes(name)) : undefined;
  return words.map((cell, index) => plain[index] ?? loose(cell));
}

export function isHeader({ cells }: { cells: readonly string[] }): boolean {
  // The first test spares the rows of data the rest.
  if (!cells.some((cell) => /x/i.test(cell))) return false;
  const names = columnsNamed(cells);
  return names.includes("x") && names.includes("y");
}

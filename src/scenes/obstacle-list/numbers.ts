/** Numbers as editors, scripts and spreadsheets in any country write them. */

type Mark = "." | ",";

/** What a cell is worth if the decimal mark is a point, and if it is a comma. Absent: it cannot be read so. */
type Readings = Partial<Record<Mark, number>>;

const FORMS: Record<Mark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+),\d+|\d+|[1-9]\d{0,2}(?:[. ']\d{3})+|,\d+)(?:e[+-]?\d+)?$/,
};

function readingsOf(cell: string): Readings {
  if (cell.length > 64) return {};
  const text = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    // A spreadsheet's marks for "keep this as text", and the one unit that there is.
    .replace(/^'|^="?|"$|\s*px$/g, "");
  const digits = (mark: Mark): number =>
    Number(text.replace(mark === "." ? /[, ']/g : /[. ']/g, "").replace(",", "."));
  return {
    ...(FORMS["."].test(text) && { ".": digits(".") }),
    ...(FORMS[","].test(text) && { ",": digits(",") }),
  };
}

export function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && Object.keys(readingsOf(cell)).length > 0;
}

/**
 * Makes the reader for one file's cells. "1,234" and "1.234" have two readings, and the file's other
 * numbers choose between them. Where they do not, a point is decimal and a comma is left undecided.
 */
export function numberReader(cells: readonly string[]): (cell: string) => number | "ambiguous" | undefined {
  const marks = new Set<string>();
  for (const cell of cells) {
    const possible = Object.keys(readingsOf(cell));
    if (possible.length === 1) marks.add(possible[0]);
  }
  return (cell) => {
    const { ".": withPoint, ",": withComma } = readingsOf(cell);
    if (withPoint === undefined || withComma === undefined || withPoint === withComma)
      return withPoint ?? withComma;
    if (marks.size === 1) return marks.has(".") ? withPoint : withComma;
    return marks.size === 0 && cell.includes(".") ? withPoint : "ambiguous";
  };
}

/** Works out from a file's first lines how the rest is to be read. */

import { fromSource, SceneError } from "../../ecs/errors.ts";
import { isNumber, numberReader } from "../../scenes/obstacle-list/numbers.ts";
import { type Row, readTable, type Table } from "../../scenes/obstacle-list/table.ts";
import { atLine } from "../../scenes/text.ts";
import { TRAJECTORY_HEADER } from "../../simulation/reports/csv.ts";
import { lengthUnitNamed } from "../units.ts";
import { type Columns, findColumns, namesPlaces } from "./columns.ts";

/** Who wrote it: `parvi run`, a program of the PeTrack family, whose y runs up, or any other. */
export type Format = "parvi" | "pedpy" | "table";

export interface Layout {
  format: Format;
  separator: string;
  /** The line of the first row of data. */
  firstLine: number;
  /** Absent if the columns go by PedPy's order. */
  header?: string[];
  /** The most cells that a row may have. */
  width: number;
  columns: Columns;
  readNumber: ReturnType<typeof numberReader>;
  fps?: number;
  unit?: string;
}

const PEDPY_COLUMNS = ["id", "frame", "x", "y"];
const NAME_THEM = "Name them in a first line, or with --columns, as in frame,id,x,y.";

/** Enough to tell the separator and the decimal mark. */
const SAMPLE_CHARACTERS = 50_000;
const MIN_SAMPLE_LINES = 20;

const countNumbers = ({ cells }: Row): number => cells.filter(isNumber).length;

/** Of the first few, since any one may be cut short. */
const widestOf = (rows: readonly Row[]): number =>
  Math.max(0, ...rows.slice(0, 20).map(({ cells }) => cells.length));

/** A title may have a number or two in it. */
function isMostlyNumbers(row: Row): boolean {
  return countNumbers(row) >= 2 && (isNumber(row.cells[0]) || 2 * countNumbers(row) > row.cells.length);
}

function sampleOf(lines: readonly string[]): string {
  let [end, size, quotes] = [0, 0, 0];
  for (
    ;
    end < lines.length && (size < SAMPLE_CHARACTERS || end < MIN_SAMPLE_LINES || quotes % 2 > 0);
    end++
  ) {
    if (lines[end].startsWith("#")) continue;
    size += lines[end].length;
    quotes += lines[end].split('"').length - 1;
  }
  return lines.slice(0, end).join("\n");
}

/** `given` names the columns in order, in place of whatever the file says. */
export function findLayout(lines: readonly string[], given?: readonly string[]): Layout {
  const table = readTable(sampleOf(lines));
  const { rows, separator } = table;
  const named = findHeader(table);
  const first = named?.isRow
    ? rows.find((row) => row.line > named.line && countNumbers(row) > 0)
    : rows.find(isMostlyNumbers);
  if (!first) throw new SceneError(rows.length > 0 ? "has no rows of tracks" : "is empty");
  const data = rows.filter(({ line }) => line >= first.line);
  const isBlankSeparated = /\s/.test(separator);
  if (!given && !named) {
    const above = rows.findLast(({ line }) => line < first.line);
    if (
      !isBlankSeparated ||
      first.cells.length < PEDPY_COLUMNS.length ||
      above?.cells.length === first.cells.length
    )
      throw atLine((above ?? first).line, `nothing says which columns are x and y. ${NAME_THEM}`);
  }

  const header = given ? [...given] : named?.cells;
  const names = given ?? (named ? namesOfCells(named, table, data) : PEDPY_COLUMNS);
  const columns = fromSource(given ? "--columns" : `line ${named?.line}`, () => {
    try {
      return findColumns(names);
    } catch (error) {
      throw error instanceof SceneError && !given ? new SceneError(`${error.reason}. ${NAME_THEM}`) : error;
    }
  });
  const preamble = lines.slice(0, first.line - 1).join("\n");
  const isParvi = `${named?.cells}\n` === TRAJECTORY_HEADER;
  const places = columns.bodies.flatMap(({ x, y }) => [x, y]);
  return {
    format: isParvi ? "parvi" : isBlankSeparated && !named?.isRow ? "pedpy" : "table",
    separator,
    firstLine: first.line,
    header,
    width: named?.isRow
      ? Math.max(names.length, named.cells.length)
      : Math.max(widestOf(data), ...places.map((at) => at + 1)),
    columns,
    readNumber: numberReader(
      data.flatMap(({ cells }) => [columns.time, ...places].map((at) => cells[at] ?? "")),
    ),
    fps: rateIn(preamble),
    unit: columns.unit ?? unitIn(preamble),
  };
}

type Header = Row & { isRow: boolean };

function findHeader({ rows, comments }: Table): Header | undefined {
  const first = rows.find(isMostlyNumbers);
  const widest = widestOf(rows.filter(({ line }) => first && line >= first.line));
  const isAbove = (row: Row): boolean => row.line < (first?.line ?? Infinity) && namesPlaces(row.cells);
  // Prose that mentions x and y has more words than the data has cells, or nothing to tell rows apart by.
  const fits = ({ cells }: Row): boolean => cells.length >= 3 && cells.length <= widest + 1;
  const isComplete = ({ cells }: Row): boolean =>
    cells.some((cell) => /^(fr|frame|step|time|t|seconds|x_?\d+)\b/i.test(cell));
  const row = rows.findLast((each) => isAbove(each) && fits(each)) ?? rows.findLast(isAbove);
  const comment = comments.findLast((each) => isAbove(each) && fits(each) && isComplete(each));
  const header =
    (row && (fits(row) || !comment) ? row : comment) ?? rows.find(({ cells }) => namesPlaces(cells));
  return header && { ...header, isRow: header !== comment };
}

/** A name for each cell of a row of data. */
function namesOfCells(
  { cells, line, isRow }: Header,
  { rows, separator }: Table,
  data: readonly Row[],
): string[] {
  if (!isRow) return cells;
  const units = rows.findLast((row) => row.line > line && row.line < data[0].line)?.cells ?? [];
  const names = cells.map((cell, index) => (units[index] ? `${cell} (${units[index]})` : cell));
  // R and pandas print a row's number before it, and no name above that.
  const isNumbered = /\s/.test(separator) && data.every((row) => row.cells.length === cells.length + 1);
  const counts = data.every((row, index) => Number(row.cells[0]) - index === Number(data[0].cells[0]));
  return isNumbered && counts ? ["", ...names] : names;
}

function rateIn(preamble: string): number | undefined {
  const match =
    /(?:frame[ _-]?rate|\bfps|frames per second)[^\d\n]{0,12}(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)/i.exec(
      preamble,
    ) ?? /(?<![\w.,])(\d+(?:[.,]\d+)?) ?(?:fps|frames per second)\b/i.exec(preamble);
  return Number(match?.[1].replace(",", ".")) || undefined;
}

/** From "x/cm", "unit: cm" or "X,Y,Z: the coordinates (in cm)". */
function unitIn(preamble: string): string | undefined {
  const mentions = preamble.matchAll(
    /(?:\bx\/|\bunits?\W{1,4}|(?:\bx\b|coordinates|positions).{0,60}?\bin )(\w+)\b(?!\/)/gi,
  );
  return Array.from(mentions, ([, word]) => lengthUnitNamed(word)).find(Boolean);
}

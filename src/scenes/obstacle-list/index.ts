/** Obstacle lists: one `x;y` or `x;y;radius` a line, in any of the forms that such a table gets saved in. */

import { fromSource, overLimit, SceneError, show, withCommas } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import type { SceneObstacle } from "../scene.ts";
import { atLine, decodeText } from "../text.ts";
import { COLUMNS, type ColumnName, columnsNamed, isHeader } from "./columns.ts";
import { isNumber, numberReader } from "./numbers.ts";
import { isData, type Row, readTable, type Table } from "./table.ts";

/** Room for a blank line and a comment beside each obstacle, checked before the text is cut up. */
const MAX_LINES = 4 * LIMITS.obstacles;
const MAX_LINE_LENGTH = 10_000;

/** The cell that each column is in, or -1. */
type Positions = Record<ColumnName, number>;

interface Layout {
  positions: Positions;
  width: number;
  hasHeader: boolean;
  data: Row[];
}

export function readObstacleList(bytes: Uint8Array, name: string): SceneObstacle[] {
  return fromSource(name, () => {
    const text = decodeText(bytes, true);
    // It would clear every obstacle, and is more likely an export that failed.
    if (text.trim() === "")
      throw new SceneError("is empty. A list with no obstacles has just the header x;y.");
    checkLineLimits(text);
    const table = readTable(text);
    const layout = layoutFromHeader(table) ?? layoutByPosition(table);
    if (layout.data.length > LIMITS.obstacles) throw overLimit("obstacles", LIMITS.obstacles);
    const used = Object.values(layout.positions);
    const read = numberReader(
      layout.data.flatMap(({ cells }) => cells.filter((_, index) => used.includes(index))),
    );
    return layout.data.map((row) => fromSource(`line ${row.line}`, () => readObstacle(row, layout, read)));
  });
}

function checkLineLimits(text: string): void {
  const lineEnds = /\r\n|[\n\r\u0085\u2028]|$/g;
  for (let line = 1, start = 0; start < text.length; line++, start = lineEnds.lastIndex) {
    lineEnds.test(text);
    if (line > MAX_LINES) throw overLimit("obstacles", LIMITS.obstacles);
    if (lineEnds.lastIndex - start > MAX_LINE_LENGTH)
      throw atLine(line, `is over the limit of ${withCommas(MAX_LINE_LENGTH)} characters for a line`);
  }
}

function layoutFromHeader({ rows, comments, separator }: Table): Layout | undefined {
  const first = rows.find(isData) ?? rows.at(-1);
  // Prose that merely mentions x and y has other words too, and so the wrong number of cells.
  const fits = (row: Row): boolean =>
    row.cells.length === first?.cells.length || columnsNamed(row.cells).every(Boolean);
  const before = (row: Row): boolean => row.line <= (first?.line ?? Infinity) && isHeader(row);
  const header =
    rows.findLast((row) => before(row) && fits(row)) ??
    rows.find(before) ??
    comments.findLast((row) => before(row) && fits(row));
  if (!header) return undefined;

  const names = columnsNamed(header.cells);
  const twice = names.find((name, index) => name && names.indexOf(name) !== index);
  if (twice) throw atLine(header.line, `can be read two ways: two columns are named ${twice}`);
  const positions = Object.fromEntries(COLUMNS.map((name) => [name, names.indexOf(name)])) as Positions;
  const ambiguous = comments.find(
    ({ line, cells }) =>
      line > header.line &&
      !names[0] &&
      cells.length === names.length &&
      isNumber(cells[positions.x]) &&
      isNumber(cells[positions.y]),
  );
  if (ambiguous)
    throw atLine(
      ambiguous.line,
      "can be read two ways: as a comment, or as an obstacle whose first cell starts with a comment mark",
    );
  // Files that were joined end to end repeat their header.
  const firstUse = rows.find((row) => `${row.cells}` === `${header.cells}`) ?? header;
  const data = rows.filter((row) => row.line > firstUse.line && `${row.cells}` !== `${header.cells}`);
  // R and pandas print a row number before each row, and no name above it.
  const isNumbered =
    separator === " " &&
    data.every(
      ({ cells }, index) =>
        cells.length === names.length + 1 && Number(cells[0]) - index === Number(data[0].cells[0] === "1"),
    );
  const unnumbered = isNumbered ? data.map(({ line, cells }) => ({ line, cells: cells.slice(1) })) : data;
  return { positions, width: names.length, hasHeader: true, data: unnumbered };
}

function layoutByPosition({ rows, separator }: Table): Layout {
  // A mistyped first obstacle must not pass for a title.
  const isTitle = ({ cells }: Row): boolean => {
    const filled = cells.filter((cell) => cell !== "");
    const looksNumeric = (cell: string): boolean =>
      isNumber(cell) || /^([+-]?\d|nan$|-?inf|null$|n\/?a$)/i.test(cell);
    if (separator === " ")
      return /^\p{L}/u.test(filled[0]) && filled.filter(isNumber).length <= (filled.length > 2 ? 1 : 0);
    return filled.length === 1
      ? !isNumber(filled[0]) && !/^[+-]?\d[\d\s.,;|+-]*$/.test(filled[0])
      : !filled.some(looksNumeric);
  };
  const start = rows.findIndex((row) => !isTitle(row));
  if (start < 0 && rows.length > 0)
    throw atLine(rows[0].line, "there is no obstacle here or below. A line should read x;y or x;y;radius.");
  const data = rows.slice(Math.max(start, 0));
  const indents = data.map(({ cells }) => cells.findIndex((cell) => cell !== ""));
  const indent = indents.reduce((least, each) => Math.min(least, each), Infinity);
  const title = rows[start - 1];
  const isUnknownHeader = title?.cells.length === data[0]?.cells.length && title?.cells.length > 1;
  const named = columnsNamed(title?.cells.slice(indent) ?? []);
  const hasUnknownThird = named.length > 2 && separator !== " " && named[2] !== "radius";
  if (isUnknownHeader && (hasUnknownThird || named.some((name, index) => name && name !== COLUMNS[index]))) {
    throw atLine(title.line, "this header does not say which columns to read. Name them x, y and radius.");
  }
  const positions = { x: indent, y: indent + 1, radius: indent + 2, x2: -1, y2: -1 };
  return { positions, width: indent + 3, hasHeader: false, data };
}

function readObstacle({ cells }: Row, layout: Layout, read: ReturnType<typeof numberReader>): SceneObstacle {
  const { positions, width, hasHeader } = layout;
  if (cells.length > width) {
    const expected = hasHeader
      ? `the header has ${width}`
      : "x, y and radius make 3. Add a header that names the columns";
    throw new SceneError(
      `has ${cells.length} values, but ${expected}. If a comma is a decimal mark, separate the values with ;`,
    );
  }
  const summary = cells.find((cell) => /^((grand |sub)?totals?|sum|average|mean):?$/i.test(cell));
  if (summary)
    throw new SceneError(
      `can be read two ways: as an obstacle named ${show(summary)}, or as a summary. Remove or rename it.`,
    );
  const obstacle: Partial<SceneObstacle> = {};
  for (const name of COLUMNS) {
    const cell = cells[positions[name]] ?? "";
    if (cell === "" && (name === "x" || name === "y")) throw new SceneError(`${name} is missing`);
    if (cell === "") continue;
    const value = read(cell);
    if (value === undefined)
      throw new SceneError(
        `${name} must be a number, not ${show(cell)}. If the line is no obstacle, start it with "# ".`,
      );
    if (value === "ambiguous") {
      throw new SceneError(
        `${name} can be read two ways: the mark in ${show(cell)} may be decimal or may group thousands. Write it with a decimal point and no grouping.`,
      );
    }
    if (!(Math.abs(value) <= LIMITS.magnitude))
      throw new SceneError(`${name} is over the limit of ${LIMITS.magnitude.toExponential()}`);
    if (name === "radius" && value < 0) throw new SceneError(`radius must be at least 0, not ${value}`);
    obstacle[name] = value;
  }
  if ((obstacle.x2 === undefined) !== (obstacle.y2 === undefined))
    throw new SceneError("a wall needs both x2 and y2");
  return obstacle as SceneObstacle;
}

/** Plain `x;y;radius` lines. Walls need two more columns, and so a header. */
export function writeObstacleList(obstacles: readonly SceneObstacle[]): string {
  if (obstacles.some(({ points, open }) => points || open !== undefined))
    throw new SceneError("An obstacle list cannot hold polygons or doors. Save the scene instead.");
  const hasWalls = obstacles.some(({ x2 }) => x2 !== undefined);
  const columns = hasWalls ? COLUMNS : COLUMNS.slice(0, 3);
  const lines = obstacles.map((obstacle) => columns.map((name) => obstacle[name] ?? "").join(";"));
  return [...(hasWalls || lines.length === 0 ? [columns.join(";")] : []), ...lines]
    .map((line) => `${line}\n`)
    .join("");
}

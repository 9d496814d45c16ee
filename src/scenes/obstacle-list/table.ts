/** Cuts text into rows and cells, working out what separates them. */

import Papa from "papaparse";
import { SceneError } from "../../ecs/errors.ts";
import { atLine } from "../text.ts";
import { isHeader } from "./columns.ts";
import { isNumber } from "./numbers.ts";

export interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
}

export const LINE_END = /\r\n|[\n\r\u0085\u2028]/;
/** In order of preference. A space stands for any run of blanks. */
const SEPARATORS = [";", "\t", "|", ",", " "];
const SAMPLE_LINES = 500;
/** A header outweighs any number of lines. */
const HEADER_SCORE = 3 * SAMPLE_LINES;
const COMMENT = /^\s*"?(#+|\/\/+|%+|```)/;
/** A spreadsheet's error value in any language, such as #DIV/0! or #NV. It is no comment, but a cell to refuse. */
const ERROR_VALUE = /^\s*"?#(#{3,}|[¡¿]?\p{Lu}[\p{Lu}/0!?]+)"?[;,\t|]\s*"?[-+#\d]/u;
const TRAILING_COMMENT = /(?<=\d)\s+(#|\/\/|%\s*\S).*/;

export function isComment(line: string): boolean {
  return COMMENT.test(line) && !ERROR_VALUE.test(line);
}

/** A comment may be cut by another separator than the data's. */
function cutComment(line: string): string[] {
  const text = line
    .replace(COMMENT, "")
    .replace(/^\s*\w+:\s/, "")
    .replaceAll('"', "");
  return cut([text], SEPARATORS.find((separator) => text.trim().includes(separator)) ?? ";")[0]?.cells ?? [];
}

export interface Table {
  separator: string;
  /** Without the blank ones. */
  rows: Row[];
  /** The comment lines, cut into cells, for scripts that write their header as one. */
  comments: Row[];
}

export function readTable(text: string): Table {
  const lines = text.split(LINE_END);
  const declared = /^"?sep=(.)"?\W*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const separator =
    declared ??
    chooseSeparator(lines.filter((line) => line.trim() !== "" && !isComment(line)).slice(0, SAMPLE_LINES));
  const comments = lines.flatMap((line, index) =>
    isComment(line) ? [{ line: index + 1, cells: cutComment(line) }] : [],
  );
  return { separator, rows: readRows(lines, separator), comments };
}

/** Without comments and blank lines. The lines may be part of a file, from its line `firstLine` on. */
export function readRows(lines: readonly string[], separator: string, firstLine = 1): Row[] {
  const content = lines.map((line) => (isComment(line) ? "" : line));
  return cut(content, separator, true, firstLine);
}

/** Two numbers or more, and nothing else. */
export function isData({ cells }: Row): boolean {
  return cells.filter(isNumber).length >= 2 && cells.every((cell) => cell === "" || isNumber(cell));
}

/** The separator under which the most lines make sense. */
function chooseSeparator(lines: string[]): string {
  const scores = SEPARATORS.map((separator) => {
    const rows = cut(lines, separator);
    const pairs = rows.filter(({ cells }) => cells.filter(isNumber).length >= 2);
    return pairs.length + pairs.filter(isData).length + (rows.some(isHeader) ? HEADER_SCORE : 0);
  });
  const best = Math.max(...scores);
  const separator = SEPARATORS[scores.indexOf(best)];
  if (separator === "," && best > 0 && best < HEADER_SCORE && scores.at(-1) === best)
    throw new SceneError(
      "can be read two ways: either the commas or the spaces separate x from y. Put a ; between them.",
    );
  return best > 0 ? separator : (SEPARATORS.find((candidate) => lines.at(-1)?.includes(candidate)) ?? ";");
}

function cut(lines: readonly string[], separator: string, isStrict = false, firstLine = 1): Row[] {
  const rows: Row[] = [];
  const tidied = lines.map((line) => {
    const bare = line.includes('"') ? line : line.replace(TRAILING_COMMENT, "");
    // A unit in brackets belongs to the name before it.
    if (separator === " ")
      return bare
        .trim()
        .replace(/\s+/g, " ")
        .replace(/(?<=\p{L}) (?=[([])/gu, "");
    // Papa Parse takes a quote for one only at the very start of a cell.
    return bare.includes('"') ? bare.replace(/(^|[;,|\t]) +(?=")/g, "$1").trimEnd() : bare;
  });
  let line = firstLine;
  Papa.parse<string[]>(tidied.join("\n"), {
    delimiter: separator,
    newline: "\n",
    step({ data, errors }) {
      if (isStrict && errors.length > 0) throw atLine(line, "a quote is not closed where its cell ends");
      const cells = data.map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) rows.push({ line, cells });
      line += data.some((cell) => cell.includes("\n")) ? data.join("").split("\n").length : 1;
    },
  });
  return rows;
}

/** What the cells of a track file are worth. A value that was not recorded is NaN. */

import { SceneError, show } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import type { Layout } from "./layout.ts";

const MISSING = /^([+-]?(nan|inf|infinity)|#?n\/?a|<na>|null|none|[-–—.?])$/i;
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const CLOCK = /^(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)$/;
const DATE = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)?(Z|[+-]\d\d:?\d\d)?$/;

type CellReader = (cell: string | undefined, what: string) => number;

export function cellReader({ readNumber }: Layout): CellReader {
  const hasDecimalCommas = readNumber("1,234") === 1.234;
  return (cell, what) => {
    if (cell === undefined || cell === "") return Number.NaN;
    // Nearly every cell is plain, and trying all the spellings would take ten times as long.
    const plain = !hasDecimalCommas
      ? Number(cell)
      : cell.includes(".")
        ? Number.NaN
        : Number(cell.replace(",", "."));
    if (Math.abs(plain) <= LIMITS.magnitude) return plain;
    if (MISSING.test(cell)) return Number.NaN;
    // Lengths and times are hardly ever whole thousands, so this is more likely a column with the other decimal mark.
    const value = what !== "the frame" && ONE_GROUP.test(cell) ? "ambiguous" : readNumber(cell);
    if (value === undefined)
      throw new SceneError(
        `${what} must be a number, not ${show(cell)}. If the line is no data, start it with "# ".`,
      );
    if (value === "ambiguous")
      throw new SceneError(
        `${what} can be read two ways: the mark in ${show(cell)} may be decimal or may group thousands. Write it with a decimal point and no grouping.`,
      );
    if (Math.abs(value) <= LIMITS.magnitude) return value;
    throw new SceneError(`${what} is over the limit of ${LIMITS.magnitude.toExponential()}`);
  };
}

/** The seconds in a time such as 0:01:02.5 or 2024-05-01T10:00:00.04, or undefined for any other cell. */
export function secondsOnClock(cell = ""): number | undefined {
  if (!cell.includes(":")) return undefined;
  const decimal = (text = "0"): number => Number(text.replace(",", "."));
  const clock = CLOCK.exec(cell);
  if (clock) return 3600 * decimal(clock[1]) + 60 * decimal(clock[2]) + decimal(clock[3]);
  const date = DATE.exec(cell);
  return date ? Date.parse(`${date[1]}T${date[2]}${date[4] ?? "Z"}`) / 1000 + decimal(date[3]) : undefined;
}

/** Track files: PedPy and PeTrack text, and long and wide tables, in any of the forms that they get saved in. */

import { SceneError, sourceOf, unlessThrown } from "../../ecs/errors.ts";
import { columnsNamed } from "../../scenes/obstacle-list/columns.ts";
import { readRows } from "../../scenes/obstacle-list/table.ts";
import type { TrackFile } from "../recording.ts";
import { cellReader, secondsOnClock } from "./cells.ts";
import { findLayout, type Layout } from "./layout.ts";
import { batchesOfLines } from "./lines.ts";
import { SightingList } from "./sightings.ts";

/** The species of a file that names none. */
const ANY_SPECIES = "recorded";

/** `columns` names the columns in order, for a file whose header does not. */
export async function readTrackFile(
  pieces: AsyncIterable<Uint8Array>,
  name: string,
  columns?: readonly string[],
): Promise<TrackFile> {
  const list = new SightingList();
  try {
    let reading: { layout: Layout; take: (cells: string[]) => void } | undefined;
    let linesRead = 0;
    for await (const lines of batchesOfLines(pieces)) {
      if (!reading) {
        const layout = findLayout(lines, columns);
        reading = { layout, take: rowReader(layout, list) };
        lines.fill("", 0, layout.firstLine - 1);
      }
      const { separator, header = [] } = reading.layout;
      for (const { line, cells } of readRows(lines, separator, linesRead + 1)) {
        // Files that were joined end to end repeat their header.
        if (cells[0] === header[0] && `${cells}` === `${header}`) continue;
        try {
          reading.take(cells);
        } catch (error) {
          throw sourceOf(error, `line ${line}`);
        }
      }
      linesRead += lines.length;
    }
    return finish((reading as NonNullable<typeof reading>).layout, list, name);
  } catch (error) {
    throw sourceOf(error, name);
  }
}

function finish({ columns, format, header, fps, unit }: Layout, list: SightingList, name: string): TrackFile {
  const isByTime = columns.frame < 0 && columns.time >= 0;
  const describeTwice = (id: string, key: number): string => {
    const when = isByTime ? `at time ${key}` : `in frame ${key}`;
    return columns.id < 0 && columns.bodies.length === 1
      ? `has two rows ${when}, and no column that tells individuals apart. Name that one id, in the file or with --columns.`
      : `has two positions for ${id} ${when}. Remove one${header ? "" : ", or give the columns' order with --columns"}.`;
  };
  return { ...list.sort(describeTwice), name, format, isByTime, hasHeader: header !== undefined, fps, unit };
}

function rowReader(layout: Layout, list: SightingList): (cells: string[]) => void {
  const { columns, width, separator } = layout;
  const { bodies } = columns;
  const read = cellReader(layout);
  const hasVelocities = bodies.every(({ vx, vy }) => vx >= 0 && vy >= 0);
  // Between blanks no cell can be empty, so a short row has lost one, and nothing says which.
  const least = separator === " " || layout.format === "pedpy" ? width : 0;
  let rows = 0;

  const readTime = (cell: string): number =>
    secondsOnClock(cell) ?? read(cell, "the time") * columns.secondsPerUnit;
  const moveToMoment = (cells: string[]): void => {
    const time = columns.time < 0 ? undefined : readTime(cells[columns.time]);
    const frame = columns.frame < 0 ? undefined : read(cells[columns.frame], "the frame");
    const key = frame ?? time ?? rows++;
    if (Number.isNaN(key)) throw new SceneError(`the ${frame === undefined ? "time" : "frame"} is missing`);
    if (frame !== undefined && !Number.isInteger(frame))
      throw new SceneError(
        `the frame must be a whole number, not ${frame}. If it is in seconds, name its column time, in the file or with --columns.`,
      );
    list.moveTo(key, frame === undefined ? undefined : time);
  };
  if (columns.id >= 0 && columns.frame < 0 && columns.time < 0)
    throw new SceneError(
      "has no column of frames or times. Name it frame or time, in the file or with --columns.",
    );

  return (cells) => {
    if (cells.length > width || cells.length < least) {
      const advice = separator === "," ? " If a comma is a decimal mark, separate the values with ;" : "";
      throw new SceneError(`has ${cells.length} values, where ${width} were expected.${advice}`);
    }
    moveToMoment(cells);
    const species = (columns.species >= 0 && cells[columns.species]) || ANY_SPECIES;
    for (const body of bodies) {
      const x = read(cells[body.x], "x");
      const y = read(cells[body.y], "y");
      if (Number.isNaN(x) || Number.isNaN(y)) {
        const isHalf = Number.isNaN(x) ? !cells[body.x] && !Number.isNaN(y) : !cells[body.y];
        if (isHalf) throw new SceneError(Number.isNaN(x) ? "has a y, but no x" : "has an x, but no y");
        continue;
      }
      const id = columns.id < 0 ? body.label || "0" : cells[columns.id];
      if (!id) throw new SceneError("the id is missing");
      list.add(list.trackOf(species, id), x, y);
      if (hasVelocities) list.addVelocity(read(cells[body.vx], "vx"), read(cells[body.vy], "vy"));
    }
  };
}

/** Whether a file starts as tracks do. One that could as well be an obstacle list does not. */
export async function startsAsTracks(pieces: AsyncIterable<Uint8Array>): Promise<boolean> {
  const { value: lines = [] } = await batchesOfLines(pieces)
    .next()
    .catch(() => ({ value: undefined }));
  const layout = unlessThrown(() => findLayout(lines));
  if (!layout) return false;
  const { frame, time, id, bodies } = layout.columns;
  if (columnsNamed(layout.header ?? []).includes("radius") && frame < 0) return false;
  return bodies.length > 2 || frame >= 0 || (time >= 0 && (id >= 0 || bodies.length > 1));
}

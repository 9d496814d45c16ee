/** Recognizes the columns of a track file by their names. */

import { SceneError, show } from "../../ecs/errors.ts";
import { lengthUnitNamed } from "../units.ts";

/** The cells that hold one individual's place and velocity. A velocity that the file lacks is at -1. */
export interface Body {
  /** What a wide file calls the individual: "3" for x3, "fish 1" for fish1_x. */
  label: string;
  x: number;
  y: number;
  vx: number;
  vy: number;
}

/** The cell that each is in, or -1. */
export interface Columns {
  frame: number;
  time: number;
  id: number;
  species: number;
  /** One for a long file, and one for each individual of a wide one. */
  bodies: Body[];
  secondsPerUnit: number;
  /** What the name of x says that lengths are in. */
  unit?: string;
}

const COUNTER = "(id|idx|index|number|num|no|nr)?";
const WHO = "person|pers|pedestrian|ped|individual|animal|fish|agent|particle|subject|object|identity";

/** The best name first: beside a `track_id`, a plain `id` numbers the rows. */
const NAMES = {
  frame: [`(frames?|fr)${COUNTER}`, "(time)?step"],
  time: ["time|t", "timestamps?|seconds?|secs?|s|ms|milliseconds|elapsed(time)?"],
  id: [`(track|trajectory|traj)${COUNTER}`, "id", `(${WHO})s?${COUNTER}`, "name|label|tag"],
  species: ["species"],
};

const FILLER = /^(pos|position|coord|coordinates?|cent(er|re|roid)|loc|location|px|pixels?|mm|cm|m)$/;
const VELOCITY = /^(v|vel|velocity|speed)$/;
/** What has an x and a y, and is no individual. */
const OTHER_VECTOR = /^(acc|accel|acceleration|force|heading|dir|direction|delta|sd|std|error|err)$/;
const SECONDS: Record<string, number> = {
  ms: 1e-3,
  msec: 1e-3,
  milliseconds: 1e-3,
  us: 1e-6,
  ns: 1e-9,
  min: 60,
  minutes: 60,
  h: 3600,
};

interface Name {
  words: string[];
  /** From "x (cm)", "x/cm" or "x_cm". */
  unit: string;
}

function parseName(cell: string): Name {
  const [name, ...rest] = cell.slice(0, 80).split(/[([/]/);
  const words =
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .replace(/\b(pos|vel|v)([xy])(?!\p{L})/gu, "$1 $2")
      .replace(/\b([xy])(pos|vel|coord)/g, "$1 $2")
      .match(/\p{L}+|\d+/gu) ?? [];
  const last = words.at(-1) ?? "";
  const endsInUnit = words.length > 1 && /^(mm|cm|m|px|[mun]?s|m?sec|(milli)?seconds|min)$/.test(last);
  const unit = /\p{L}+/u.exec(rest.join(" "))?.[0].toLowerCase().replace(/[µμ]/, "u");
  return { words: endsInUnit ? words.slice(0, -1) : words, unit: unit ?? (endsInUnit ? last : "") };
}

function findBodies(names: readonly Name[]): { bodies: Body[]; twice?: number } {
  const bodies = new Map<string, Body>();
  let twice: number | undefined;
  for (const [index, { words }] of names.entries()) {
    const axes = words.filter((word) => word === "x" || word === "y");
    if (axes.length !== 1 || words.some((word) => OTHER_VECTOR.test(word))) continue;
    const others = words.filter((word) => word !== axes[0] && !FILLER.test(word));
    const label = others.filter((word) => !VELOCITY.test(word)).join(" ");
    const key = others.some((word) => VELOCITY.test(word)) ? (`v${axes[0]}` as const) : axes[0];
    const body = bodies.get(label) ?? { label, x: -1, y: -1, vx: -1, vy: -1 };
    if (body[key] >= 0) twice ??= index;
    bodies.set(label, { ...body, [key]: index });
  }
  return { bodies: [...bodies.values()].filter(({ x, y }) => x >= 0 && y >= 0), twice };
}

export function namesPlaces(cells: readonly string[]): boolean {
  return findBodies(cells.map(parseName)).bodies.length > 0;
}

export function findColumns(cells: readonly string[]): Columns {
  const names = cells.map(parseName);
  const refuseTwice = (index: number): never => {
    throw new SceneError(`can be read two ways: ${show(cells[index])} names the same as an earlier column`);
  };
  const joined = names.map(({ words }) => words.join(""));
  const [frame, time, id, species] = Object.values(NAMES).map((patterns) => {
    const places = patterns.map((pattern) =>
      joined.findIndex((name) => new RegExp(`^(${pattern})$`).test(name)),
    );
    const place = places.find((each) => each >= 0) ?? -1;
    const again = place < 0 ? -1 : cells.indexOf(cells[place], place + 1);
    return again < 0 ? place : refuseTwice(again);
  });
  const { bodies: all, twice } = findBodies(names);
  if (twice !== undefined) refuseTwice(twice);
  if (all.length === 0) throw new SceneError("names no x and y");
  const plain = all.filter(({ label }) => label === "");
  const bodies = id >= 0 && plain.length > 0 ? plain : all;
  if (id >= 0 && bodies.length > 1)
    throw new SceneError(
      `can be read two ways: ${show(cells[id])} tells individuals apart, and so do ${show(cells[bodies[0].x])} and ${show(cells[bodies[1].x])}`,
    );
  const timeUnit = time < 0 ? "" : names[time].unit || joined[time];
  return {
    frame,
    time,
    id,
    species,
    bodies,
    secondsPerUnit: Object.hasOwn(SECONDS, timeUnit) ? SECONDS[timeUnit] : 1,
    unit: lengthUnitNamed(names[bodies[0].x].unit),
  };
}

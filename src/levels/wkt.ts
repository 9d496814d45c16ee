import { wktToGeoJSON } from "betterknown";
import type { Points } from "../ecs/declaration.ts";
import { fromSource, messageOf, SceneError, show } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { boundsOf, orient, type Ring } from "../math/polygon.ts";
import { checkPointCount } from "../scenes/check-entities.ts";
import { atLine, lineAt } from "../scenes/text.ts";
import { ringsOf, subtract } from "./clipping.ts";
import { checkLevel, type Level } from "./level.ts";

/** Floor plans: the walkable area as well-known text, in metres with y up. */

type Geometry = NonNullable<ReturnType<typeof wktToGeoJSON>>;

/** Corners are kept to a micrometre. */
const SCALE = 1e6;
/** How far the solid reaches beyond the plan, as a share of its longer side. */
const RIM = 0.02;

const KINDS = "POINT|LINESTRING|POLYGON|MULTIPOINT|MULTILINESTRING|MULTIPOLYGON|GEOMETRYCOLLECTION";
export const WKT_START = new RegExp(`\\b(${KINDS})\\s*(ZM|Z|M)?\\s*(\\(|EMPTY)`, "i");

/** Each is an outline and then its holes. */
export function readPolygons(text: string): Points[][] {
  return splitGeometries(text).flatMap(({ line, source }) =>
    fromSource(`line ${line}`, () => polygonsIn(parse(source))),
  );
}

export function readWkt(text: string): Level {
  const polygons = readPolygons(text);
  checkPointCount(
    "obstacles",
    polygons.map(([points, ...holes]) => ({ points, holes })),
  );
  if (polygons.length === 0) throw new SceneError("has no polygon, and so no walkable area");
  const { x: left, y: bottom, width, height } = boundsOf(polygons.flatMap(([outline]) => outline));
  const round = (value: number): number => Math.round(value * SCALE) / SCALE;
  const plan = { x: left, y: round(bottom + height) };
  const level = checkLevel({
    world: { width: round(width), height: round(height), border: "bounce", unit: "m", plan },
    obstacles: [],
    zones: [],
    targets: [],
  });
  const walkable = polygons.flatMap((rings) => {
    const [outline, ...holes] = rings.map((ring): Ring => ring.map(([x, y]) => [x - plan.x, plan.y - y]));
    return subtract(
      [outline],
      holes.flatMap((hole) => orient([hole])),
      SCALE,
    );
  });
  if (walkable.length === 0) throw new SceneError("its polygons have no area");
  const rim = RIM * Math.max(width, height);
  const frame: Ring = [
    [-rim, -rim],
    [width + rim, -rim],
    [width + rim, height + rim],
    [-rim, height + rim],
  ];
  return checkLevel({ ...level, obstacles: subtract([frame], ringsOf(walkable), SCALE) });
}

/** A file may hold several, one after another, with lines of comment between. */
function splitGeometries(whole: string): { line: number; source: string }[] {
  const text = whole.replace(/^[ \t]*(#|--|\/\/).*/gm, "");
  const pieces: { line: number; source: string }[] = [];
  let [depth, start, line] = [0, 0, 1];
  const take = (end: number): void => {
    const piece = text.slice(start, end);
    const lead = (/^[\s"';,]*(SRID=\d+;\s*)?/i.exec(piece) as RegExpExecArray)[0].length;
    if (lead < piece.length)
      pieces.push({ line: line + lineAt(piece, lead) - 1, source: piece.slice(lead).replace(/\s+/g, " ") });
    line += lineAt(piece, piece.length) - 1;
    start = end;
  };
  for (const { 0: mark, index } of text.matchAll(/[()]|\bEMPTY\b/gi)) {
    depth += mark === "(" ? 1 : mark === ")" ? -1 : 0;
    if (depth < 0) throw atLine(lineAt(text, index), "has a ) that closes nothing");
    if (depth > LIMITS.nesting)
      throw atLine(lineAt(text, index), `is nested deeper than the limit of ${LIMITS.nesting}`);
    if (depth === 0) take(index + mark.length);
  }
  if (depth > 0) throw new SceneError(`is cut short: it ends with ${depth} ( still open`);
  take(text.length);
  return pieces;
}

/** The parser passes over what it does not know, so the words and the points are checked here first. Heights are dropped. */
function parse(source: string): Geometry | null {
  const word = new RegExp(`^(${KINDS})?\\s*(ZM|Z|M)?\\s*(EMPTY)?$`, "i");
  const isNumber = (text: string): boolean =>
    /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) && Math.abs(Number(text)) <= LIMITS.magnitude;
  const plain = source.replace(/[^(),]+/g, (part) => {
    const text = part.trim();
    if (word.test(text)) return text.toUpperCase().replace(/\s*(ZM|Z|M)(?=\s*(EMPTY)?$)/, "");
    const numbers = text.split(" ");
    if (numbers.length >= 2 && numbers.length <= 4 && numbers.every(isNumber))
      return numbers.slice(0, 2).map(Number).join(" ");
    throw new SceneError(
      /^[-+.\d]/.test(text)
        ? `${show(text)} is not a point. Write x and y with decimal points, and a space between.`
        : `${show(text)} is not well-known text that Parvi reads. Start a line of comment with #.`,
    );
  });
  try {
    return wktToGeoJSON(plain);
  } catch (error) {
    throw new SceneError(`is not valid well-known text: ${messageOf(error).slice(0, 80)}`);
  }
}

function polygonsIn(geometry: Geometry | null): Points[][] {
  if (!geometry) return [];
  if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(polygonsIn);
  if (geometry.type !== "Polygon" && geometry.type !== "MultiPolygon")
    throw new SceneError(`an area is made of polygons, and this is a ${geometry.type}`);
  const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
  if (polygons.flat().some((ring) => !Array.isArray(ring) || ring.length < 3))
    throw new SceneError("a ring needs at least 3 points");
  return polygons.filter((rings) => rings.length > 0) as Points[][];
}

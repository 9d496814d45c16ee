import { readFileSync } from "node:fs";
import fc from "fast-check";
import "../src/index.ts";
import { createEngine } from "../src/simulation/create.ts";
import { runnersFor } from "./runners.ts";

export const KERNELS = ["simd", "scalar"];

export const { start, run } = runnersFor(createEngine);

/** Calls `look` with the saved agents after each step. */
export async function watch(scene, steps, look, options) {
  const engine = await start(scene, options);
  for (let step = 1; step <= steps; step++) {
    await engine.step();
    look(engine.snapshot().agents, step);
  }
  return engine.snapshot().agents;
}

/** One species in an open world. */
export function solo(species, rest) {
  return { world: { width: 1000, height: 1000, border: "open" }, species: { boid: species }, ...rest };
}

export const speed = ({ vx, vy }) => Math.hypot(vx, vy);
export const distance = (first, second) => Math.hypot(first.x - second.x, first.y - second.y);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function shortestOffset(offset, period) {
  return [offset, offset - period, offset + period].sort((a, b) => Math.abs(a) - Math.abs(b))[0];
}

/** From a point to the surface of an obstacle. */
export function gapTo(point, { x, y, x2 = x, y2 = y, radius }) {
  const squared = (x2 - x) ** 2 + (y2 - y) ** 2;
  const along = squared && ((point.x - x) * (x2 - x) + (point.y - y) * (y2 - y)) / squared;
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(point.x - x - share * (x2 - x), point.y - y - share * (y2 - y)) - radius;
}

export const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export function wallsAround(corners, radius) {
  return corners.map(([x, y], index) => {
    const [x2, y2] = corners[(index + 1) % corners.length];
    return { x, y, x2, y2, radius };
  });
}

export function isInside({ x, y }, corners) {
  let inside = false;
  corners.forEach(([x1, y1], index) => {
    const [x2, y2] = corners[(index + 1) % corners.length];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)) inside = !inside;
  });
  return inside;
}

export function isFinite4({ x, y, vx, vy }) {
  return [x, y, vx, vy].every(Number.isFinite);
}

export function fixture(path) {
  return readFileSync(new URL(`fixtures/${path}`, import.meta.url));
}

function utf32(text, write) {
  const codes = Array.from(text, (character) => character.codePointAt(0));
  const bytes = Buffer.alloc(4 * codes.length);
  for (const [index, code] of codes.entries()) bytes[write](code, 4 * index);
  return bytes;
}

export const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE with a mark": (text) => utf32(`\uFEFF${text}`, "writeUInt32LE"),
  "UTF-32BE": (text) => utf32(text, "writeUInt32BE"),
};

/** A file with a few stretches cut out or overwritten. */
export function damaged(bytes) {
  const junk = fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.stringMatching(/^[-0-9e.,;:"[\]{}/*\n]{0,3}$/));
  const wound = fc.tuple(fc.noBias(fc.nat(bytes.length)), fc.constantFrom(0, 1, 1, 2, 40, 1e6), junk);
  return fc
    .array(wound, { minLength: 1, maxLength: 2 })
    .map((wounds) =>
      wounds.reduce(
        (file, [at, cut, patch]) =>
          Buffer.concat([file.subarray(0, at), Buffer.from(patch), file.subarray(at + cut)]),
        bytes,
      ),
    );
}

/** Seeded numbers between two bounds. */
export function dice(seed) {
  let state = 7919 * seed + 104_729;
  return (low = 0, high = 1) => {
    state = (state * 48_271) % 2_147_483_647;
    return low + ((high - low) * state) / 2_147_483_647;
  };
}

/** A concave polygon whose corners go once around a point, either way. */
export function star(roll, x, y, size) {
  const count = Math.floor(roll(4, 10));
  const way = roll() < 0.5 ? 1 : -1;
  return Array.from({ length: count }, (_, index) => {
    const [angle, reach] = [(way * 2 * Math.PI * (index + roll(0, 0.6))) / count, size * roll(0.35, 1)];
    return [Math.fround(x + reach * Math.cos(angle)), Math.fround(y + reach * Math.sin(angle))];
  });
}

export const isInPolygon = (point, { points, holes = [] }) =>
  isInside(point, points) && !holes.some((hole) => isInside(point, hole));

/** As `gapTo`, for an obstacle of any shape. It is below 0 inside. */
export function clearance(point, obstacle) {
  if (!obstacle.points) return gapTo(point, obstacle);
  const edges = [obstacle.points, ...(obstacle.holes ?? [])].flatMap((ring) => wallsAround(ring, 0));
  const gap = Math.min(...edges.map((edge) => gapTo(point, edge)));
  return (isInPolygon(point, obstacle) ? -gap : gap) - (obstacle.radius ?? 0);
}

/** A list that fills with a simulation's events of these types. */
export function listen(simulation, ...types) {
  const events = [];
  for (const type of types) simulation.on(type, (event) => events.push({ type, ...event }));
  return events;
}

export const ROOM = { width: 600, height: 400, border: "bounce" };
export const WALKER = { radius: 5, maxSpeed: 100, maxForce: 3000, behaviors: { navigate: {} } };

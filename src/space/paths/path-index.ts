/** The paths' segments, measured and sorted into a tree of boxes, in a form that any thread can read. */

import { entitiesById } from "../../ecs/by-id.ts";
import type { Entities } from "../../ecs/entities.ts";
import { NONE } from "../../ecs/kinds.ts";
import { length } from "../../math/plane.ts";
import type { WorldStores } from "../stores.ts";
import { listPaths, type Polyline } from "./paths.ts";

export interface Segment {
  /** Its path's place in `tracks`, and its own in that path's `segments`. */
  readonly track: number;
  readonly place: number;
  readonly middleX: number;
  readonly middleY: number;
  /** A unit vector, or zero on a path that is all one point. */
  readonly directionX: number;
  readonly directionY: number;
  readonly length: number;
  /** How far along the path it starts. */
  readonly start: number;
  /** The corner at its end: the length of the change in direction, from 0 to 2. */
  bend: number;
  /** The place of the next segment that ends in a sharper corner, or NONE. */
  sharper: number;
}

/** A path without its repeated points. */
export interface Track extends Omit<Polyline, "points"> {
  readonly segments: readonly Segment[];
  readonly length: number;
  readonly sharpestBend: number;
  /** The segment at each of as many even steps along it as it has segments. */
  readonly segmentLookup: Int32Array;
}

/** A box around one segment, or around two smaller boxes. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly segment: Segment | null;
  readonly halves: readonly [Box, Box] | null;
}

export interface PathIndex {
  readonly count: number;
  /** In ascending order, as are the tracks. */
  readonly ids: Int32Array;
  readonly tracks: readonly Track[];
  readonly widestRadius: number;
  readonly root: Box | null;
}

const NO_IDS = new Int32Array(0);
export const NO_PATHS: PathIndex = {
  count: 0,
  ids: NO_IDS,
  tracks: [],
  widestRadius: 0,
  root: null,
};

export function indexPaths(world: WorldStores & Entities): PathIndex {
  const { count, ids } = entitiesById(world, "paths");
  if (count === 0) return NO_PATHS;
  const tracks = listPaths(world).map(measure);
  const widestRadius = Math.max(...tracks.map(({ radius }) => radius));
  const root = enclose(tracks.flatMap(({ segments }) => segments.map(boxAround)));
  return { count, ids: ids.slice(), tracks, widestRadius, root };
}

function measure({ points, radius, loop, species }: Polyline, track: number): Track {
  const corners = (loop ? [...points, points[0]] : points).filter(
    ([x, y], index, all) => index === 0 || length(x - all[index - 1][0], y - all[index - 1][1]) > 0,
  );
  const isPoint = corners.length === 1;
  let total = 0;
  const segments = (isPoint ? corners : corners.slice(1)).map(([x, y], place): Segment => {
    const [fromX, fromY] = corners[place];
    const extent = length(x - fromX, y - fromY);
    const start = total;
    total += extent;
    return {
      track,
      place,
      middleX: (fromX + x) / 2,
      middleY: (fromY + y) / 2,
      directionX: (x - fromX) / (extent || 1),
      directionY: (y - fromY) / (extent || 1),
      length: extent,
      start,
      bend: 0,
      sharper: NONE,
    };
  });
  const loops = loop && !isPoint;
  measureCorners(segments, loops);
  let place = 0;
  const segmentLookup = Int32Array.from(segments, (_, step) => {
    while (segments[place + 1]?.start < (step * total) / segments.length) place++;
    return place;
  });
  const sharpestBend = segments.reduce((most, { bend }) => Math.max(most, bend), 0);
  return { radius, loop: loops, species, segments, length: total, sharpestBend, segmentLookup };
}

function measureCorners(segments: readonly Segment[], loop: boolean): void {
  for (const segment of loop ? segments : segments.slice(0, -1)) {
    const next = segments[(segment.place + 1) % segments.length];
    segment.bend = length(next.directionX - segment.directionX, next.directionY - segment.directionY);
  }
  const waiting: Segment[] = [];
  for (const segment of loop ? [...segments, ...segments] : segments) {
    while (waiting.length > 0 && waiting[waiting.length - 1].bend < segment.bend)
      (waiting.pop() as Segment).sharper = segment.place;
    waiting.push(segment);
  }
}

function boxAround(segment: Segment): Box {
  const halfWidth = Math.abs(segment.directionX * segment.length) / 2;
  const halfHeight = Math.abs(segment.directionY * segment.length) / 2;
  return { x: segment.middleX, y: segment.middleY, halfWidth, halfHeight, segment, halves: null };
}

/** Halves the boxes across their longer side, over and over. */
function enclose(boxes: Box[]): Box {
  if (boxes.length === 1) return boxes[0];
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, halfWidth, halfHeight } of boxes) {
    left = Math.min(left, x - halfWidth);
    right = Math.max(right, x + halfWidth);
    top = Math.min(top, y - halfHeight);
    bottom = Math.max(bottom, y + halfHeight);
  }
  const halfWidth = (right - left) / 2;
  const halfHeight = (bottom - top) / 2;
  const axis = halfWidth > halfHeight ? "x" : "y";
  boxes.sort((first, second) => first[axis] - second[axis]);
  const half = boxes.length >> 1;
  const halves = [enclose(boxes.slice(0, half)), enclose(boxes.slice(half))] as const;
  return { x: left + halfWidth, y: top + halfHeight, halfWidth, halfHeight, segment: null, halves };
}

import { checkLevel, type Level } from "../levels/level.ts";
import { extentOf, onPlan, placementOf, shareInside, type WorldGeometry } from "./placement.ts";
import { type Recording, roughly } from "./recording.ts";
import { metresIn } from "./units.ts";

/** A world for a recording that comes with no floor plan. */

const MARGIN = 0.05;
/** Tracks that span less than this share of a world are in another unit. */
const MIN_SPAN = 0.02;

/** Whether it can be watched in a world: most of it lies inside, and it is more than a speck there. */
export function suits(recording: Recording, world: WorldGeometry): boolean {
  const { left, top, right, bottom } = extentOf(recording, placementOf(recording, world));
  const span = Math.max((right - left) / world.width, (bottom - top) / world.height);
  return (
    shareInside(recording, world) >= (world.plan ? 0.5 : 0.95) && (span >= MIN_SPAN || Boolean(world.plan))
  );
}

/** An empty level around the tracks. A video's pixels keep their places, and anything else is a plan whose y runs up. */
export function fittedLevel(recording: Recording): Level {
  const metres = metresIn(recording.unit);
  const { left, top, right, bottom } = extentOf(recording, onPlan(undefined, metres));
  const margin = MARGIN * Math.max(right - left, bottom - top) || 1;
  const isInMetres = metres !== undefined || (recording.format === "pedpy" && !recording.unit);
  const isPlan = recording.format !== "parvi" && (isInMetres || Math.min(left, top) < -margin);
  const [x, y] = isPlan ? [left - margin, top - margin] : [0, 0];
  const [width, height] = [right + margin - x, bottom + margin - y].map(roughly);
  const world = {
    width,
    height,
    ...(isInMetres && { unit: "m" }),
    ...(isPlan && { plan: { x, y: y + height } }),
  };
  return checkLevel({ world: { ...world, border: "bounce" }, obstacles: [], zones: [], targets: [] });
}

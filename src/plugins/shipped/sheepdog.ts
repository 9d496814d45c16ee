/** The shepherd of Strömbom and others (2014). The `sheepdog` preset runs on this. */
import { lengthParameter, positive } from "../../ecs/parameters.ts";
import type { Neighbor } from "../../world/neighbor-view.ts";
import { defineBehavior } from "../library.ts";

/** It stops this many spacings short of any sheep, so as not to split the flock. */
const NEAREST_APPROACH = 3;

export function defineSheepdog(): void {
  defineBehavior({
    name: "herd",
    summary: "Fetches stray prey back to their flock, and drives the flock to its target.",
    method:
      "Strömbom's rule, over the N prey that it sees outside `pen`. If one is further than `spacing` · N^(2/3) from their center, it " +
      "steers for the point `spacing` behind the furthest. Otherwise it steers for the point `spacing` · √N behind the " +
      "center, as seen from its target. It stops within 3 · `spacing` of any, and when none is left.",
    weight: 8,
    parameters: {
      spacing: positive(lengthParameter(12, [1, 40], "How far apart the prey keep.")),
      pen: lengthParameter(100, 400, "Prey this near the target are home."),
    },
    steer(dog, { spacing, pen }, force) {
      const goal = dog.target();
      if (!goal) return;
      const flock = dog.prey().filter((sheep) => between(sheep, goal) > pen);
      const isTooClose = flock.some(({ distance }) => distance < NEAREST_APPROACH * spacing);
      if (isTooClose || flock.length === 0) return force.match(0, 0);

      const center = { dx: 0, dy: 0 };
      for (const { dx, dy } of flock) {
        center.dx += dx / flock.length;
        center.dy += dy / flock.length;
      }
      const stray = furthestFrom(center, flock);
      // r > N^(2/3), cubed: plain arithmetic gives the same bits in every JavaScript engine.
      const spread = between(stray, center) / spacing;
      const isScattered = spread * spread * spread > flock.length * flock.length;
      const { dx, dy } = isScattered
        ? behind(stray, center, spacing)
        : behind(center, goal, spacing * Math.sqrt(flock.length));
      force.steer(dx, dy);
    },
  });
}

/** A place, as an offset from the dog. */
type Place = Pick<Neighbor, "dx" | "dy">;

function between(first: Place, second: Place): number {
  const dx = first.dx - second.dx;
  const dy = first.dy - second.dy;
  return Math.sqrt(dx * dx + dy * dy);
}

function furthestFrom(place: Place, flock: readonly Place[]): Place {
  return flock.reduce((best, sheep) => (between(sheep, place) > between(best, place) ? sheep : best));
}

/** Where to stand to push whatever is at `place` toward `goal`. */
function behind(place: Place, goal: Place, gap: number): Place {
  const scale = gap / (between(place, goal) || 1);
  return { dx: place.dx + (place.dx - goal.dx) * scale, dy: place.dy + (place.dy - goal.dy) * scale };
}

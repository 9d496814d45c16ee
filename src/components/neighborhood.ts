import { derived } from "../ecs/component.ts";

/** d is the offset to a neighbor and r its length. The kernel finds a sum's columns by their order. */
export const Neighborhood = derived({
  name: "Neighborhood",
  summary: "Sums over the agents that it sees.",
  columns({ floats }) {
    const offsets = () => ({ count: floats(), offsetX: floats(), offsetY: floats() });
    // Closeness is the sum of d / r². The nearest one's entity is meaningless when the count is 0.
    const closeness = () => ({ closenessX: floats(), closenessY: floats() });
    const strangers = () => ({ ...offsets(), ...closeness(), nearestSquared: floats(), nearest: floats() });
    return {
      flock: { ...offsets(), velocityX: floats(), velocityY: floats() },
      /** Flockmates within the separation radius: offsets scaled by the rule, and how many have r = 0. */
      crowd: { ...offsets(), coincident: floats() },
      headings: { count: floats(), x: floats(), y: floats() },
      ahead: offsets(),
      prey: strangers(),
      predators: strangers(),
    };
  },
});

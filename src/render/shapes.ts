/** GLSL for birds and fish. Lengths are in the agent's size, with x forward; an edge is positive inside. */

/** Every beat's length in steps divides this, so the clock can start over unseen. */
export const BEAT_CYCLE = 120;

/** Below this size in device pixels an outline cannot be made out, and a dart that moves stands in. */
export const MIN_OUTLINED = 2.4;

export const OUTLINES = `
float birdEdge(vec2 at, float span, float sweep) {
  float across = abs(at.y);
  float share = across / span;
  float wing = 0.5 * (1.0 - share * share) - abs(at.x - 0.35 + sweep * share * share);
  float along = (at.x - 0.2) / 1.25;
  float body = 0.33 * (1.0 - along * along) - across;
  float tail = min(0.08 - 0.4 * (at.x + 0.55) - across, at.x + 1.3 + 0.3 * across);
  return max(0.75 * wing, max(body, tail));
}

float fishEdge(vec2 at, float swing) {
  float behind = max(0.9 - at.x, 0.0);
  float across = abs(at.y - swing * behind * behind);
  float along = (at.x - 0.35) / 1.45;
  float body = 0.6 * (1.0 - along * along) - across;
  float tail = min(0.8 * (-0.75 * (at.x + 0.8) - across), at.x + 1.45 + 0.45 * across);
  return max(0.9 * body, tail);
}`;

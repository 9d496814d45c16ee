/** A lesson as a scene holds it. */

/** The page's tools, as `page.tool` and a lesson name them. */
export const TOOL_NAMES = [
  "agent",
  "select",
  "obstacle",
  "wall",
  "rectangle",
  "polygon",
  "target",
  "path",
  "emitter",
  "erase",
  "lure",
  "pan",
] as const;

export interface PinnedControl {
  /** As for an experiment's `vary`, `view.NAME` for an overlay or the coloring, or `obstacles.ID` for whether that is there. */
  path: string;
  label: string;
  /** The ends of its slider, in the label's terms. */
  from?: number;
  to?: number;
  /** With `scale` it is a handle of the scenery, which gets `origin + scale * value`. */
  origin?: number;
  scale?: number;
}

export interface PinnedChart {
  /** As for `page.chart`. */
  figure: string;
  label: string;
}

export interface Lesson {
  question: string;
  controls: PinnedControl[];
  charts: PinnedChart[];
  tools: (typeof TOOL_NAMES)[number][];
  /** Whether it offers `page.experiment`, and the editor of rules. */
  experiment: boolean;
  rules: boolean;
}

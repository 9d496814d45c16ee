import type uPlot from "uplot";
import { themeColor } from "../state/theme.ts";

export interface ChartMark {
  time: number;
  label: string;
}

const LABEL_ROWS = 3;

/** An upright line for each mark. The latest get their labels first, and one with no room goes without. */
export function drawMarks(plot: uPlot, marks: readonly ChartMark[], fontPixels: number): void {
  const { ctx: context, bbox } = plot;
  const size = fontPixels * devicePixelRatio;
  const freeUpTo = Array<number>(LABEL_ROWS).fill(Infinity);
  context.save();
  Object.assign(context, { font: `${size}px system-ui, sans-serif`, textAlign: "left", textBaseline: "top" });
  for (const { time, label } of marks.toReversed()) {
    const x = plot.valToPos(time, "x", true);
    if (x < bbox.left || x > bbox.left + bbox.width + size) continue;
    context.fillStyle = themeColor("--warning");
    context.fillRect(x, bbox.top, Math.max(devicePixelRatio, 1), bbox.height);
    const width = context.measureText(label).width + size / 2;
    const left = x + width > bbox.left + bbox.width ? x - width : x;
    const row = freeUpTo.findIndex((end) => left + width <= end);
    if (row < 0) continue;
    freeUpTo[row] = left;
    const place = [left + size / 4, bbox.top + 1.2 * size * row] as const;
    Object.assign(context, { strokeStyle: themeColor("--card"), lineWidth: size / 3, lineJoin: "round" });
    context.setLineDash([]);
    context.strokeText(label, ...place);
    context.fillText(label, ...place);
  }
  context.restore();
}

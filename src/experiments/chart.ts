/** A plain line chart as SVG text: a dot for each point, and a line through the means, with their standard errors. */

export interface Series {
  label: string;
  /** A "line" or a "faint" one has no dots, as for samples of one run. */
  style?: "line" | "faint";
  /** A point with a mark gets it as `data-mark`. */
  points: [x: number, y: number, mark?: number][];
  /** The x of each run that gave no value. */
  leftOut?: number[];
}

export interface Chart {
  series: Series[];
  xLabel: string;
  yLabel: string;
  /** Names for x = 0, 1, 2 and so on. */
  categories?: string[];
  logarithmic?: boolean;
  /** Values that the x axis has room for, whether or not there are points at them. */
  xRange?: number[];
  /** A line under the legend. */
  note?: string;
  /** Upright lines, each with its name. */
  events?: readonly { x: number; label: string }[];
}

const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const PLOT = { left: 72, top: 20, width: 620, height: 340 };
const LEGEND_TOP = PLOT.top + PLOT.height + 68;
const LINE_HEIGHT = 20;

interface Axis {
  ticks: [value: number, label: string][];
  /** From 0 to 1. */
  place(value: number): number;
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

function makeAxis(values: number[], logarithmic?: boolean, categories?: string[]): Axis {
  if (categories)
    return { ticks: [...categories.entries()], place: (value) => (value + 0.5) / categories.length };
  const scale = logarithmic ? Math.log10 : (value: number): number => value;
  const least = values.reduce((low, value) => Math.min(low, scale(value)), scale(values[0] ?? 1));
  const most = values.reduce((high, value) => Math.max(high, scale(value)), least);
  const rough = (most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) || 1) / 6;
  const step = logarithmic ? 1 : roundStep(rough);
  const first = Math.floor(least / step + 1e-9);
  const count = Math.max(Math.ceil(most / step - 1e-9) - first, 1);
  const ticks = Array.from({ length: count + 1 }, (_, index): Axis["ticks"][number] => {
    const value = logarithmic ? 10 ** (first + index) : (first + index) * step;
    return [value, value.toLocaleString("en-US", { maximumSignificantDigits: 10 })];
  });
  return { ticks, place: (value) => (scale(value) / step - first) / count };
}

function text(x: number, y: number, content: string, attributes: string): string {
  const escaped = content
    .replace(/\p{Cc}/gu, " ")
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

/** The error is 0 for a single point. */
export function meansOf(
  points: Series["points"],
): { x: number; mean: number; error: number; count: number }[] {
  const groups = new Map<number, Series["points"]>();
  for (const point of points) groups.get(point[0])?.push(point) ?? groups.set(point[0], [point]);
  return [...groups]
    .sort(([first], [second]) => first - second)
    .map(([x, group]) => {
      const count = group.length;
      const mean = group.reduce((sum, [, y]) => sum + y, 0) / count;
      const squares = group.reduce((sum, [, y]) => sum + (y - mean) ** 2, 0);

      return { x, mean, error: count > 1 ? Math.sqrt(squares / (count - 1) / count) : 0, count };
    });
}

function markOf(mark: number | undefined): string {
  return mark === undefined ? "" : ` data-mark="${mark}"`;
}

export function drawChart({
  series,
  xLabel,
  yLabel,
  categories,
  logarithmic,
  xRange = [],
  note,
  events = [],
}: Chart): string {
  const coordinates = (axis: 0 | 1): number[] =>
    series.flatMap(({ points }) => points.map((point) => point[axis]));
  const leftOutAt = [...new Set(series.flatMap(({ leftOut = [] }) => leftOut))];
  const across = makeAxis([...xRange, ...coordinates(0), ...leftOutAt], logarithmic, categories);
  const up = makeAxis(coordinates(1), logarithmic);
  const { left, top, width, height } = PLOT;
  const toX = (value: number): number => Math.round(10 * (left + across.place(value) * width)) / 10;
  const toY = (value: number): number => Math.round(10 * (top + (1 - up.place(value)) * height)) / 10;
  const centered = 'text-anchor="middle"';
  const parts = [
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...across.ticks.flatMap(([value, label]) => [
      `<path d="M${toX(value)} ${top}v${height}" stroke="#e4e7eb"/>`,
      text(toX(value), top + height + 18, label, centered),
    ]),
    ...up.ticks.flatMap(([value, label]) => [
      `<path d="M${left} ${toY(value)}h${width}" stroke="#e4e7eb"/>`,
      text(left - 8, toY(value) + 4, label, 'text-anchor="end"'),
    ]),
    text(left + width / 2, top + height + 42, xLabel, centered),
    text(-top - height / 2, 18, yLabel, `${centered} transform="rotate(-90)"`),
    ...events.flatMap(({ x, label }) => [
      `<path d="M${toX(x)} ${top}v${height}" stroke="#777" stroke-dasharray="2 3"/>`,
      text(-top - 4, toX(x) - 4, label, 'text-anchor="end" transform="rotate(-90)" font-size="11"'),
    ]),
    ...series.flatMap(({ label, points: own, style }, index) => {
      const color = COLORS[index % COLORS.length];
      const stroke = `fill="none" stroke="${color}" stroke-width="2"${style === "faint" ? ' stroke-opacity="0.3"' : ""}${index < COLORS.length ? "" : ' stroke-dasharray="5 3"'}`;
      const legendY = LEGEND_TOP + index * LINE_HEIGHT;
      const means = meansOf(own);
      return [
        `<polyline points="${means.map(({ x, mean }) => `${toX(x)},${toY(mean)}`).join(" ")}" ${stroke}/>`,
        ...means.flatMap(({ x, mean, error, count }) => {
          const [low, high] = [toY(mean - error), toY(mean + error)];
          const bar = `M${toX(x) - 6} ${low}h12M${toX(x)} ${low}V${high}M${toX(x) - 6} ${high}h12`;
          return count > 1
            ? `<path class="error-bar" d="${bar}" fill="none" stroke="${color}" stroke-width="1.5"/>`
            : [];
        }),
        ...(style ? [] : own).map(
          ([x, y, mark]) =>
            `<circle cx="${toX(x)}" cy="${toY(y)}" r="3" fill="${color}" fill-opacity="0.6"${markOf(mark)}/>`,
        ),
        `<path d="M${left} ${legendY - 4}h22" ${stroke}/>`,
        text(left + 30, legendY, label, 'text-anchor="start"'),
      ];
    }),
  ];
  for (const x of leftOutAt) {
    const counts = series.flatMap(({ leftOut = [] }, index) => {
      const count = leftOut.filter((each) => each === x).length;
      return count > 0 ? `<tspan fill="${COLORS[index % COLORS.length]}">×${count}</tspan>` : [];
    });
    parts.push(
      `<text x="${toX(x)}" y="${top - 6}" ${centered} font-weight="bold">${counts.join(" ")}</text>`,
    );
  }
  const hasErrors = series.some(({ points }) => meansOf(points).some(({ count }) => count > 1));
  const notes = [
    hasErrors && "A dot is a run, the line is their mean, and a bar is one standard error each way.",
    note,
    leftOutAt.length > 0 && "A number after × at the top says how many runs were left out at that value.",
  ].filter((each) => typeof each === "string");
  for (const [index, each] of notes.entries())
    parts.push(text(left, LEGEND_TOP + (series.length + index) * LINE_HEIGHT, each, ""));
  const [fullWidth, fullHeight] = [
    left + width + 40,
    LEGEND_TOP + (series.length + notes.length) * LINE_HEIGHT,
  ];
  const size = `width="${fullWidth}" height="${fullHeight}" viewBox="0 0 ${fullWidth} ${fullHeight}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#222">\n<title>Chart</title>\n${parts.join("\n")}\n</svg>\n`;
}

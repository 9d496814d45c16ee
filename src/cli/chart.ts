/** A plain line chart as SVG text: a dot for each point, and a line through the means. */

export interface Series {
  label: string;
  points: [x: number, y: number][];
}

export interface Chart {
  series: Series[];
  xLabel: string;
  yLabel: string;
  /** Names for x = 0, 1, 2 and so on. */
  categories?: string[];
  logarithmic?: boolean;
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

function makeAxis(values: number[], logarithmic?: boolean, categories?: string[]): Axis {
  if (categories)
    return { ticks: [...categories.entries()], place: (value) => (value + 0.5) / categories.length };
  const scale = logarithmic ? Math.log10 : (value: number): number => value;
  const least = values.reduce((low, value) => Math.min(low, scale(value)), scale(values[0] ?? 1));
  const most = values.reduce((high, value) => Math.max(high, scale(value)), least);
  const rough = (most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = logarithmic ? 1 : power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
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

function meansOf(points: Series["points"]): Series["points"] {
  const groups = new Map<number, number[]>();
  for (const [x, y] of points) groups.get(x)?.push(y) ?? groups.set(x, [y]);
  return [...groups]
    .sort(([first], [second]) => first - second)
    .map(([x, ys]) => [x, ys.reduce((sum, y) => sum + y) / ys.length]);
}

export function drawChart({ series, xLabel, yLabel, categories, logarithmic }: Chart): string {
  const coordinates = (axis: 0 | 1): number[] =>
    series.flatMap(({ points }) => points.map((point) => point[axis]));
  const across = makeAxis(coordinates(0), logarithmic, categories);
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
    ...series.flatMap(({ label, points: own }, index) => {
      const color = COLORS[index % COLORS.length];
      const stroke = `fill="none" stroke="${color}" stroke-width="2"${index < COLORS.length ? "" : ' stroke-dasharray="5 3"'}`;
      const legendY = LEGEND_TOP + index * LINE_HEIGHT;
      const means = meansOf(own).map(([x, y]) => `${toX(x)},${toY(y)}`);
      return [
        `<polyline points="${means.join(" ")}" ${stroke}/>`,
        ...own.map(
          ([x, y]) => `<circle cx="${toX(x)}" cy="${toY(y)}" r="3" fill="${color}" fill-opacity="0.6"/>`,
        ),
        `<path d="M${left} ${legendY - 4}h22" ${stroke}/>`,
        text(left + 30, legendY, label, 'text-anchor="start"'),
      ];
    }),
  ];
  const size = `width="${left + width + 40}" height="${LEGEND_TOP + series.length * LINE_HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#222">\n<title>Chart</title>\n${parts.join("\n")}\n</svg>\n`;
}

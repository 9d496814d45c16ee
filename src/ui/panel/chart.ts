import type { GUI } from "lil-gui";
import { Maximize2 } from "lucide";
import uPlot from "uplot";
import { readableColor } from "../../render/colors.ts";
import { button, element, iconButton, readable, showDialog } from "../dom.ts";
import { currentTheme, themeColor } from "../state/theme.ts";
import { type ChartMark, drawMarks } from "./chart-marks.ts";
import { widened } from "./chart-range.ts";
import { Row } from "./controls.ts";

const HEIGHT = 130;
/** The last two digits of a hex color. */
const FAINT_ALPHA = "59";
/** The least span of an axis, as a share of its values. Up the side, ticks of three digits must differ. */
const MIN_SHARE = { x: 1e-6, y: 0.05 };

export interface ChartSpec {
  title: string;
  /** Colors are "#rgb" or "#rrggbb", and are shaded as the theme needs. */
  lines: { label: string; color: string; isDashed?: boolean; isFaint?: boolean }[];
  /** The x values, then each line's. Undefined while nothing has changed. */
  read(): uPlot.AlignedData | undefined;
  /** Of the data that was last read. */
  marks?(): readonly ChartMark[];
  /** For a chart against time that can be exported. */
  export?: { yLabel: string; save(file: Promise<BlobPart>, ending: string): void };
  isLogarithmic?: boolean;
  isFromZero?: boolean;
  range?: [low: number, high: number];
  height?: number;
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** A uPlot chart as a row of the panel. It is made when it is first seen, because only then has it a width. */
export class ChartRow extends Row {
  private plot: uPlot | undefined;
  private theme = currentTheme();
  private large: { dialog: HTMLDialogElement; holder: HTMLElement; plot: uPlot } | undefined;

  constructor(
    folder: GUI,
    private readonly spec: ChartSpec,
  ) {
    super(folder, "chart", [element("p", {}, spec.title)]);
    const enlarge = iconButton(Maximize2, `Enlarge the chart of ${spec.title}`, () => this.enlarge());
    enlarge.title = spec.export ? "Enlarge or export" : "Enlarge";
    this.$widget.prepend(enlarge);
  }

  /** Shows it in a dialog too, where it has a legend and gives the values under the pointer. */
  private enlarge(): void {
    const { spec } = this;
    const holder = element("div");
    const dialog = showDialog({ className: "large-chart", label: spec.title }, holder);
    if (spec.export) holder.after(this.exportButtons(spec.export));
    const plot = new uPlot({ ...largeSize(holder), ...optionsFor(spec, true) }, this.plot?.data, holder);
    this.large = { dialog, holder, plot };
    dialog.onclose = () => {
      this.large?.plot.destroy();
      this.large = undefined;
    };
  }

  private exportButtons({ yLabel, save }: NonNullable<ChartSpec["export"]>): HTMLElement {
    const { spec } = this;
    const write = async (format: "CSV" | "SVG" | "PNG"): Promise<BlobPart> => {
      const data = { yLabel, lines: spec.lines, table: this.plot?.data ?? [[]], marks: spec.marks?.() };
      return (await import("./chart-export.ts")).WRITERS[format](data);
    };
    const buttons = (["CSV", "SVG", "PNG"] as const).map((format) =>
      button(format, () => save(write(format), `.${format.toLowerCase()}`)),
    );
    return element("div", { className: "chart-exports" }, "Export as", ...buttons);
  }

  override updateDisplay(): this {
    const { spec } = this;
    const width = this.$widget.clientWidth;
    if (width === 0) return this;
    const size = { width, height: spec.height ?? HEIGHT };
    const data = spec.read();
    const empty: uPlot.AlignedData = [[], ...spec.lines.map(() => [])];
    if (this.theme !== currentTheme()) this.recolor();
    this.plot ??= new uPlot({ ...size, ...optionsFor(spec) }, empty, this.$widget);
    if (this.plot.width !== width) this.plot.setSize(size);
    if (data) for (const plot of [this.plot, this.large?.plot]) plot?.setData(data);
    const edits = (spec.marks?.() ?? []).map(({ time, label }) => `${label} at ${readable(time)} s`);
    const ariaLabel = edits.length > 0 ? `${spec.title}. Edits: ${edits.join(", ")}` : spec.title;
    if (spec.marks) Object.assign(this.plot.root, { role: "img", ariaLabel });
    const { large } = this;
    if (large && large.plot.width !== large.holder.clientWidth) large.plot.setSize(largeSize(large.holder));
    return this;
  }

  /** uPlot takes the legend's colors only once, so each plot is made anew. */
  private recolor(): void {
    this.theme = currentTheme();
    const remade = (old: uPlot, holder: HTMLElement, isLarge: boolean): uPlot => {
      const { width, height, data } = old;
      old.destroy();
      return new uPlot({ width, height, ...optionsFor(this.spec, isLarge) }, data, holder);
    };
    this.plot &&= remade(this.plot, this.$widget, false);
    if (this.large) this.large.plot = remade(this.large.plot, this.large.holder, true);
  }

  override destroy(): void {
    this.plot?.destroy();
    this.large?.dialog.close();
    super.destroy();
  }
}

function largeSize(holder: HTMLElement): { width: number; height: number } {
  return { width: holder.clientWidth, height: Math.round(0.6 * innerHeight) };
}

function optionsFor(
  { lines, isLogarithmic, isFromZero, range, marks, export: exported }: ChartSpec,
  isLarge = false,
): Omit<uPlot.Options, "width" | "height"> {
  const isDecade = (value: number): boolean =>
    Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  const axis: uPlot.Axis = {
    stroke: themeColor("--faint"),
    font: `${isLarge ? 12 : 10}px system-ui, sans-serif`,
    gap: 3,
    grid: { stroke: themeColor("--grid"), width: 1 },
    ticks: { show: false },
    values: (_, values) => values.map((value) => (value === null ? "" : compact.format(value))),
    ...(isLogarithmic && { filter: (_, values) => values.map((value) => (isDecade(value) ? value : null)) }),
  };
  const distr = isLogarithmic ? 3 : 1;
  const across: uPlot.Range.Function = (_, least, most) => widened(least, most, MIN_SHARE.x);
  const up: uPlot.Range.Function = (_, least, most) =>
    uPlot.rangeNum(...widened(isFromZero ? 0 : least, most, MIN_SHARE.y), 0.1, true);
  const value = (_: uPlot, shown: number): string => readable(shown);
  const points = { show: Boolean(isLogarithmic), size: 4 };
  const titled = (label?: string): uPlot.Axis =>
    isLarge && exported ? { label, labelSize: 20, labelFont: "13px system-ui, sans-serif" } : {};
  const dash = (_: uPlot, series: number): string => (lines[series - 1].isDashed ? "dashed" : "solid");
  return {
    padding: [8, 12, 0, 0],
    hooks: { draw: marks ? [(plot) => drawMarks(plot, marks(), isLarge ? 13 : 10)] : [] },
    legend: { show: isLarge || Boolean(isLogarithmic), live: isLarge, markers: { dash } },
    cursor: { show: isLarge, drag: { x: false, y: false } },
    scales: isLogarithmic
      ? { x: { time: false, distr }, y: { distr } }
      : { x: { time: false, range: across }, y: { range: range ?? up } },
    axes: [
      { ...axis, ...titled("seconds"), size: 20 },
      { ...axis, ...titled(exported?.yLabel), size: isLarge ? 46 : 36, space: isLarge ? 44 : 22 },
    ],
    series: [
      { label: "at", value },
      ...lines.map(({ label, color, isDashed, isFaint }) => ({
        label,
        stroke: readableColor(color, currentTheme()) + (isFaint ? FAINT_ALPHA : ""),
        ...(isDashed && { dash: [5, 3] }),
        width: 1.5,
        points,
        value,
      })),
    ],
  };
}

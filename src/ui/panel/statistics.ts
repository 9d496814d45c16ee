import type { Controller, GUI } from "lil-gui";
import uPlot from "uplot";
import { averagedFields, CUSTOM, customComponents } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf, isHeld } from "../../ecs/entities.ts";
import { inWords } from "../../ecs/parameters.ts";
import { readableColor } from "../../render/colors.ts";
import { valueAt } from "../../scenes/paths.ts";
import type { PinnedChart } from "../../settings/lesson.ts";
import { FIGURES, ZONE_FIGURES } from "../../settings/settings.ts";
import { zoneNames } from "../../simulation/edits/rename.ts";
import { renamedFigure } from "../../simulation/edits/rename-in-page.ts";
import { EXACT_NEAREST_UP_TO } from "../../simulation/reports/motion-figures.ts";
import { flatFigures, type SpeciesStats, type Stats } from "../../simulation/reports/statistics.ts";
import { element, readable, setText } from "../dom.ts";
import { download, fileName } from "../files/download.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { ChartRow } from "./chart.ts";
import { addButtons, addLiveFolder, addNote, addOption, addProperty, Row } from "./controls.ts";
import { speciesSignature } from "./scene.ts";

type Figure = (typeof FIGURES)[number];

const LABELS = Object.fromEntries(
  FIGURES.map((figure) => [figure, figure.replace("Mean", ", mean").replace("Sd", ", deviation")]),
);

const MAX_ZONES_LISTED = 24;
/** In simulated seconds. */
const SPANS: Record<string, number> = {
  "1 minute": 60,
  "5 minutes": 300,
  "20 minutes": 1200,
  "whole run": Number.MAX_VALUE,
};
/** A scene whose steps are long in its own units opens on a span that holds at least this many. */
const MIN_STEPS_SHOWN = 1200;

/** The labels of the figures that this scene has, by the names that `flatFigures` gives them. */
export function listFigures(sandbox: Sandbox): Map<string, string> {
  const { world, settings } = sandbox;
  const states = settings.species.flatMap((species) => Object.keys(species.states ?? {}));
  const fields = customComponents(world)
    .filter(
      (each) =>
        isHeld(world, each) || settings.species.some((species) => valueAt(species, each.name.split("."))),
    )
    .flatMap(averagedFields)
    .map(({ place }) => place.slice(1));
  return new Map([
    ...Object.entries(LABELS),
    ...states.map((state) => [`states.${state}`, `in ${state}`] as const),
    ...fields.map((place) => [CUSTOM + place.join("."), `${place.map(inWords).join(" ")}, mean`] as const),
    ...zoneNames(sandbox.world)
      .slice(0, MAX_ZONES_LISTED)
      .flatMap((zone) =>
        ZONE_FIGURES.map(
          (figure) => [`zones.${zone}.${figure}`, `${zone}: ${figure.replace("Mean", ", mean")}`] as const,
        ),
      ),
  ]);
}

export function addStatisticsFolder(gui: GUI, page: Page): void {
  const { sandbox, statsLog, scenes, tracks } = page;
  /** With no figure chosen, the most telling one is charted. */
  const choice = { figure: undefined as string | undefined, span: SPANS["1 minute"] };
  const signature = (): unknown => [chartSignature(page), speciesSignature(page), choice, usualFigure(page)];
  statsLog.onRename.add((rename) => {
    choice.figure &&= renamedFigure(choice.figure, rename);
  });
  const statistics = addLiveFolder(gui, "Statistics", signature, (folder) => {
    const figures = listFigures(sandbox);
    const charted = choice.figure && figures.has(choice.figure) ? choice.figure : usualFigure(page);
    const label = figures.get(charted) ?? charted;
    const choose = (wanted: string): void => {
      choice.figure = [...figures].find(([, each]) => each === wanted)?.[0] ?? charted;
    };
    addChart(folder, page, charted, label, choice.span);
    addOption(folder, "chart", "The figure to chart.", () => label, choose, [...figures.values()]);
    addProperty(folder, choice, "span", "over the last", "How much simulated time the charts show.", SPANS);
    addTable(folder, page, figures);
    addNote(folder, () =>
      !folder._closed &&
      Object.values(statsLog.latest()?.species ?? {}).some((stats) => stats.distanceEstimated)
        ? "≈ is estimated from a sample of pairs."
        : "",
    );
    if (charted !== "polarization") addChart(folder, page, "polarization", LABELS.polarization, choice.span);
    const save = (): void =>
      download(
        [statsLog.asCsv((samples) => tracks.replay?.beside(samples) ?? samples)],
        fileName(sandbox, "-statistics.csv"),
      );
    addButtons(folder, ["Export statistics as CSV", save]);
  }).close();
  tracks.onOpen.add(() => statistics.open());
  scenes.onOpen.add(() => {
    const { chart } = sandbox.settings.page;
    Object.assign(choice, { figure: chart, span: spanFor(sandbox, chart !== undefined) });
    if (chart !== undefined) statistics.open();
  });
}

/** The seconds that a chart opens on. One that the scene asks for shows more. */
export function spanFor({ settings }: Sandbox, isAskedFor: boolean): number {
  const least = Math.max(SPANS[isAskedFor ? "5 minutes" : "1 minute"], MIN_STEPS_SHOWN * settings.world.dt);
  return Object.values(SPANS).find((span) => span >= least) ?? least;
}

function usualFigure({ sandbox, tracks }: Page): string {
  const { world, settings } = sandbox;
  const zones = [...entitiesById(world, "zones").entities];
  const area = zones.find((zone) => !world.Zone.exit[zone]);
  if (tracks.replay && area !== undefined) return `zones.${world.Zone.name[area]}.density`;
  const doComeOrGo =
    countOf(world, "emitters") > 0 ||
    settings.world.border === "kill" ||
    zones.some((zone) => world.Zone.exit[zone]) ||
    settings.species.some(
      (species) =>
        species.catch?.prey === "remove" ||
        Object.values(species.behaviors).some(({ enabled, removeWithin }) => enabled && removeWithin),
    );
  return doComeOrGo ? "count" : "speedMean";
}

/** Each sample is charted many times over. */
const flattened = new WeakMap<SpeciesStats, Map<string, number | null>>();

function figureOf(stats: SpeciesStats | undefined, figure: string): number | null {
  if (!stats) return null;
  if (Object.hasOwn(LABELS, figure)) return stats[figure as Figure];
  if (!flattened.has(stats)) flattened.set(stats, flatFigures(stats));
  return flattened.get(stats)?.get(figure) ?? null;
}

function statsOf(stats: Stats | undefined, species: string): SpeciesStats | undefined {
  return stats && Object.hasOwn(stats.species, species) ? stats.species[species] : undefined;
}

interface Group {
  name: string;
  label: string;
  color: string;
  isRecorded: boolean;
}

/** The model's species, and then the recording's. */
function listGroups({ sandbox, tracks }: Page): Group[] {
  return [
    ...sandbox.settings.species.map(({ name, color }) => ({ name, label: name, color, isRecorded: false })),
    ...(tracks.replay?.species ?? []).map((species) => ({ ...species, isRecorded: true })),
  ];
}

function addTable(folder: GUI, page: Page, labels: Map<string, string>): void {
  const { statsLog, tracks } = page;
  const species = listGroups(page);
  const heads = species.map(({ label, color }) => {
    const head = element("th", { scope: "col", title: label }, label);
    head.style.color = `light-dark(${readableColor(color, "light", 5)}, ${readableColor(color, "dark", 5)})`;
    return head;
  });
  const table = element("table", {}, element("tr", {}, element("td"), ...heads));
  const rows = [...labels].map(([figure, label]) => {
    const cells = species.map(() => element("td"));
    table.append(element("tr", {}, element("th", { scope: "row", title: label }, label), ...cells));
    return { figure, cells };
  });
  new Row(folder, "table", [table], () => {
    const latest = statsLog.latest();
    const recorded = latest && tracks.replay?.statsAt([latest.time]).stats[0];
    for (const { figure, cells } of rows)
      for (const [column, { name, isRecorded }] of species.entries())
        setText(cells[column], cellText(statsOf(isRecorded ? recorded : latest, name), figure));
  });
}

function cellText(stats: SpeciesStats | undefined, figure: string): string {
  const value = figureOf(stats, figure);
  const text = typeof value === "number" && value < 1 && value > 0 ? value.toFixed(3) : readable(value);
  const isEstimate =
    figure === "nearestMean"
      ? (stats?.count ?? 0) > EXACT_NEAREST_UP_TO
      : stats?.distanceEstimated && figure.startsWith("distance");
  return isEstimate ? `≈${text}` : text;
}

const charts = new WeakMap<Controller, PinnedChart>();

/** Undefined unless the row is the chart of a figure. */
export function chartedBy(row: Controller): PinnedChart | undefined {
  return charts.get(row);
}

/** Changes when a chart must be made anew. */
export function chartSignature({ sandbox, statsLog, tracks }: Page): unknown {
  statsLog.update();
  const colors = sandbox.settings.species.map(({ color }) => color);
  return [colors, [...listFigures(sandbox)], tracks.version, statsLog.previous.length > 0];
}

export function addChart(
  folder: GUI,
  page: Page,
  figure: string,
  label: string,
  seconds: number,
  height?: number,
): void {
  const { sandbox, statsLog, tracks } = page;
  if (!listFigures(sandbox).has(figure)) return;
  const groups = listGroups(page);
  const earlier = statsLog.previous.length > 0 ? groups.filter(({ isRecorded }) => !isRecorded) : [];
  const column = (samples: readonly (Stats | undefined)[], { name }: Group): (number | null)[] =>
    samples.map((stats) => figureOf(statsOf(stats, name), figure));
  const timesOf = (samples: Stats[]): number[] => samples.map(({ time }) => time);
  let shown: unknown[] = [];
  const row = new ChartRow(folder, {
    title: `${label} against seconds`,
    height,
    lines: [
      ...groups.map(({ label, color, isRecorded }) => ({ label, color, isDashed: isRecorded })),
      ...earlier.map(({ label, color }) => ({ label: `${label}, previous run`, color, isFaint: true })),
    ],
    range: figure === "polarization" || figure === "milling" ? [0, 1] : undefined,
    isFromZero: figure === "count" || /^(states|zones)\./.test(figure),
    read(): uPlot.AlignedData | undefined {
      const from = sandbox.world.time - seconds;
      const samples = statsLog.past().filter(({ time }) => time >= from);
      const sources = [samples.at(-1), statsLog.marks, statsLog.previous];
      if (sources.every((each, index) => each === shown[index])) return undefined;
      const times = timesOf(samples);
      const { stats: recorded = [], isWhole = true } = tracks.replay?.statsAt(times) ?? {};
      shown = isWhole ? sources : [];
      const present: uPlot.AlignedData = [
        times,
        ...groups.map((group) => column(group.isRecorded ? recorded : samples, group)),
      ];
      if (earlier.length === 0) return present;
      // The previous run goes on ahead of this one, as far as the span allows.
      const to = Math.max(from, statsLog.previous[0]?.time ?? 0) + seconds;
      const before = statsLog.previous.filter(({ time }) => time >= from && time <= to);
      return uPlot.join([present, [timesOf(before), ...earlier.map((group) => column(before, group))]]);
    },
    marks: () => statsLog.marks.filter(({ time }) => time >= sandbox.world.time - seconds),
    export: {
      yLabel: label,
      save: (file, ending) =>
        void file.then((part) => download([part], fileName(sandbox, `-chart${ending}`)), sandbox.toasts.fail),
    },
  });
  charts.set(row, { figure, label });
}
